"""Print, as JSON, what onnxruntime makes of 10,000 points with each network named.

exported_test.go makes the same points. An answer is null where the two best
scores are too close for float32 to tell apart.
"""

import json
import sys
from pathlib import Path

import numpy as np
import onnxruntime

POINTS = 10_000
TIE = 1e-4


def points(inputs: int) -> np.ndarray:
    steps = np.sqrt([2.0, 3.0, 5.0, 7.0])[:inputs]
    return (3 * np.modf(np.arange(1, POINTS + 1)[:, None] * steps)[0]).astype(np.float32)


def answers(path: Path) -> list[str | None]:
    session = onnxruntime.InferenceSession(path, providers=["CPUExecutionProvider"])
    ports = sorted(session.get_inputs(), key=lambda port: port.name)  # x, and then y
    kind = np.float64 if ports[0].type == "tensor(double)" else np.float32
    rows = points(sum(port.shape[-1] for port in ports)).astype(kind)
    shape = [1] * (len(ports[0].shape) - 1) + [-1]
    feeds = ({port.name: row.reshape(len(ports), *shape)[i] for i, port in enumerate(ports)} for row in rows)
    return [answer(session.run(None, feed)) for feed in feeds]


def answer(outputs: list) -> str | None:
    label, scores = None, None
    for output in outputs:
        if isinstance(output, list):
            scores = np.array(list(output[0].values()))
        elif output.dtype.kind == "f":
            scores = output.ravel()
        else:
            label = output.ravel()[0]
    if scores is not None:
        if len(scores) == 1:
            scores = np.array([1 - scores[0], scores[0]])
        second, best = np.sort(scores)[-2:]
        if best - second < TIE:
            return None
    return str(np.argmax(scores) if label is None else label)


if __name__ == "__main__":
    json.dump({Path(name).name: answers(Path(name)) for name in sys.argv[1:]}, sys.stdout)
