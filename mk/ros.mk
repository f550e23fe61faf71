# Real ROS 2 peers, with quarry_msgs built for each by the real rosidl
# generators, and the network namespaces that packets are dropped between.
TEST_PACKAGES += cmake ninja-build python3-dev iproute2 nftables
TEST_PYTHON_ENVS += rosbags
TEST_SETUP += ros-messages-jazzy ros-messages-kilted

# PyPI has no tf2_msgs.
ros-messages-kilted: MORE_MESSAGES := msgs/standard/tf2_msgs

ros-messages-%: test-packages python-env-%
	@scripts/build-ros-messages.sh "$(call python_env,$*)" "$(QUARRY_CACHE)/ros/$*" msgs/quarry_msgs $(MORE_MESSAGES)
