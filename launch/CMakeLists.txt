# The ROS package quarry. It is not at the top of the checkout, because colcon
# would then not look further down for quarry_msgs.
cmake_minimum_required(VERSION 3.16)
project(quarry C)

find_package(ament_cmake REQUIRED)

get_filename_component(checkout "${CMAKE_CURRENT_SOURCE_DIR}" REALPATH)
get_filename_component(checkout "${checkout}" DIRECTORY)
set(program "${CMAKE_CURRENT_BINARY_DIR}/quarry")

find_program(GO go PATHS /usr/local/go/bin)
if(NOT GO)
  message(FATAL_ERROR "quarry needs Go to build, and go is not on PATH: see docs/tutorials/install.md")
endif()

# ROS's own Cyclone DDS comes first, if it has one. Ubuntu 22.04's has the same
# soname and another layout, so the program must load the copy it was built for.
find_path(CYCLONEDDS_HEADERS dds/dds.h HINTS ENV AMENT_PREFIX_PATH PATH_SUFFIXES include include/CycloneDDS)
find_library(CYCLONEDDS_LIBRARY ddsc HINTS ENV AMENT_PREFIX_PATH PATH_SUFFIXES "lib/${CMAKE_LIBRARY_ARCHITECTURE}" lib)
if(NOT CYCLONEDDS_HEADERS OR NOT CYCLONEDDS_LIBRARY)
  message(FATAL_ERROR "quarry needs Cyclone DDS: install ros-$ENV{ROS_DISTRO}-cyclonedds or cyclonedds-dev")
endif()
get_filename_component(libraries "${CYCLONEDDS_LIBRARY}" DIRECTORY)

set(cgo CGO_ENABLED=1)
if(NOT libraries IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
  list(APPEND cgo "CGO_CPPFLAGS='-I${CYCLONEDDS_HEADERS}'" "CGO_LDFLAGS='-L${libraries}'")
endif()

# Go knows what is out of date.
add_custom_target(program ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${cgo} "${GO}" build -buildvcs=false -o "${program}"
          "-ldflags=-extldflags '-Wl,--disable-new-dtags,-rpath,${libraries}'" ./cmd/quarry
  WORKING_DIRECTORY "${checkout}"
  VERBATIM)

# The shell finds the program in bin, and ros2 run in lib/quarry.
install(PROGRAMS "${program}" DESTINATION bin)
install(CODE [[
  set(directory "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/lib/quarry")
  file(MAKE_DIRECTORY "${directory}")
  file(CREATE_LINK ../../bin/quarry "${directory}/quarry" SYMBOLIC)
]])
file(GLOB launch_files CONFIGURE_DEPENDS *.py *.rviz)
install(FILES ${launch_files} DESTINATION share/quarry/launch)
install(DIRECTORY "${checkout}/config/games" "${checkout}/config/robots" DESTINATION share/quarry/config)

ament_package()
