# Real ROS 2 peers, and the network namespaces that packets are dropped between.
TEST_PACKAGES += iproute2 nftables
TEST_PYTHON_ENVS += jazzy kilted
