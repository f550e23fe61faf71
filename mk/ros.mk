# Real ROS 2 peers, with quarry_msgs and quarry_rcl built for each, and the
# network namespaces that packets are dropped between.
ROS_PACKAGES := g++ cmake ninja-build python3-dev libssl-dev libtinyxml2-dev
TEST_PACKAGES += $(ROS_PACKAGES) iproute2 nftables
TEST_PYTHON_ENVS += rosbags
TEST_SETUP += ros-jazzy ros-kilted nav2-action workspace

# Builds packages for the distribution $(1), into the prefix $(2).
build_ros = scripts/build-ros-packages.sh "$(call python_env,$(1))" "$(QUARRY_CACHE)/ros/$(2)" $(3)

.PHONY: ros-packages nav2-action workspace
ros-packages: lint-packages
	@$(call install_packages,$(ROS_PACKAGES))

# PyPI has no tf2_msgs.
ros-%: ros-packages python-env-%
	@$(call build_ros,$*,$*,msgs/quarry_msgs msgs/standard/tf2_msgs)
	@$(call build_ros,$*,$*-rcl,quarry_rcl)

# It has a prefix of its own, so that it hides no real nav2_msgs.
nav2-action: ros-jazzy
	@$(call build_ros,jazzy,jazzy-nav2,internal/testkit/testpeer/testdata/nav2_msgs)

workspace: ros-jazzy
	@scripts/build-workspace.sh "$(call python_env,jazzy)" "$(QUARRY_CACHE)/workspace"
