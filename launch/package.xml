<?xml version="1.0"?>
<package format="3">
  <name>quarry</name>
  <version>0.1.0</version>
  <description>One robot hunts another, provably almost as well as can be done: the solver, the nodes and their launch files.</description>
  <maintainer email="quarry@example.invalid">The quarry project</maintainer>
  <license>Apache-2.0</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>golang-go</buildtool_depend>
  <buildtool_depend>pkg-config</buildtool_depend>
  <depend>coinor-libclp-dev</depend>
  <depend>cyclonedds</depend>

  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>quarry_msgs</exec_depend>
  <exec_depend>quarry_rcl</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <!-- Gazebo and RViz are left out, so that rosdep does not put them on a robot. -->

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
