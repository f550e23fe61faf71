# onnxruntime checks the networks that quarry writes.
TEST_PYTHON_ENVS += onnxruntime
