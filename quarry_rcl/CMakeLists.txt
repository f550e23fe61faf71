cmake_minimum_required(VERSION 3.18)
project(quarry_rcl C CXX) # rcl's own dependencies ask for a C++ compiler

find_package(ament_cmake REQUIRED)
find_package(rcl REQUIRED)
find_package(rosidl_typesupport_introspection_c REQUIRED)

add_library(quarry_rcl MODULE src/graph.c src/node.c src/port.c src/types.c)
set_target_properties(quarry_rcl PROPERTIES C_VISIBILITY_PRESET hidden)
target_compile_options(quarry_rcl PRIVATE -Wall)
target_compile_definitions(quarry_rcl PRIVATE BUILT_DISTRO="$ENV{ROS_DISTRO}" BUILT_RCL="${rcl_VERSION}")
target_link_libraries(quarry_rcl PRIVATE
  rosidl_typesupport_introspection_c::rosidl_typesupport_introspection_c ${CMAKE_DL_LIBS})

if(NOT EXISTS "${rcl_DIR}/../../../pyvenv.cfg")
  target_link_libraries(quarry_rcl PRIVATE rcl::rcl)
else()
  # ROS from Python wheels. Its targets name files of the machine that built them,
  # and its librcl takes symbols from the interpreter that usually loads it.
  find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Embed)
  target_include_directories(quarry_rcl SYSTEM PRIVATE $<TARGET_PROPERTY:rcl::rcl,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_options(quarry_rcl PRIVATE LINKER:--no-as-needed)
  target_link_libraries(quarry_rcl PRIVATE $<TARGET_FILE:rcl::rcl> Python3::Python)
  set_target_properties(quarry_rcl PROPERTIES INSTALL_RPATH "${Python3_LIBRARY_DIRS}")
endif()

install(TARGETS quarry_rcl DESTINATION lib)
ament_package()
