<?xml version="1.0"?>
<package format="3">
  <name>quarry_rcl</name>
  <version>0.1.0</version>
  <description>The library through which quarry's nodes use this distribution's rcl and middleware.</description>
  <maintainer email="quarry@example.invalid">The quarry project</maintainer>
  <license>Apache-2.0</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <depend>rcl</depend>
  <depend>rosidl_typesupport_introspection_c</depend>

  <!-- The library loads each type's support by name. nav2_msgs comes with Nav2. -->
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>quarry_msgs</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>tf2_msgs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
