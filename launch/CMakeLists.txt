# The ROS package quarry. In a checkout it is in launch/, because colcon would not look
# under it for quarry_msgs. In the source archive it is at the top, beside the Go that it builds.
cmake_minimum_required(VERSION 3.16)
project(quarry C)

find_package(ament_cmake REQUIRED)

get_filename_component(checkout "${CMAKE_CURRENT_SOURCE_DIR}" REALPATH)
if(NOT EXISTS "${checkout}/go.mod")
  get_filename_component(checkout "${checkout}" DIRECTORY)
endif()
set(program "${CMAKE_CURRENT_BINARY_DIR}/quarry")

set(settings CGO_ENABLED=1 GOWORK=off)
if(EXISTS "${checkout}/vendor/modules.txt")
  # The archive downloads nothing, and a build farm has no home for Go's cache.
  list(APPEND settings GOPROXY=off GOFLAGS=-mod=vendor "GOCACHE=${CMAKE_CURRENT_BINARY_DIR}/go-cache")
endif()

# rosdep's Go may be too old, and a newer one need not be on PATH. -DGO=PATH names one.
file(GLOB debian_gos /usr/lib/go-*/bin/go)
execute_process(
  COMMAND "${CMAKE_COMMAND}" -E env ${settings} bash "${checkout}/scripts/find-go.sh" ${GO} go /usr/local/go/bin/go /snap/bin/go ${debian_gos}
  OUTPUT_VARIABLE go OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_VARIABLE remedy RESULT_VARIABLE failed)
if(failed)
  string(REPLACE "\n" "\n " remedy " ${remedy}") # CMake keeps a line whole if it is indented
  message(FATAL_ERROR "${remedy}")
endif()

# ROS's own Cyclone DDS comes first, if it has one. Ubuntu 22.04's has the same
# soname and another layout, so the program must load the copy it was built for.
find_path(CYCLONEDDS_HEADERS dds/dds.h HINTS ENV AMENT_PREFIX_PATH PATH_SUFFIXES include include/CycloneDDS)
find_library(CYCLONEDDS_LIBRARY ddsc HINTS ENV AMENT_PREFIX_PATH PATH_SUFFIXES "lib/${CMAKE_LIBRARY_ARCHITECTURE}" lib)
if(NOT CYCLONEDDS_HEADERS OR NOT CYCLONEDDS_LIBRARY)
  message(FATAL_ERROR "quarry needs Cyclone DDS: install ros-$ENV{ROS_DISTRO}-cyclonedds or cyclonedds-dev")
endif()
get_filename_component(libraries "${CYCLONEDDS_LIBRARY}" DIRECTORY)

if(NOT libraries IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
  list(APPEND settings "CGO_CPPFLAGS='-I${CYCLONEDDS_HEADERS}'" "CGO_LDFLAGS='-L${libraries}'")
endif()

# Go knows what is out of date.
add_custom_target(program ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${settings} "${go}" build -buildvcs=false -o "${program}"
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
file(GLOB launch_files CONFIGURE_DEPENDS "${checkout}/launch/*.py" "${checkout}/launch/*.rviz")
install(FILES ${launch_files} DESTINATION share/quarry/launch)
install(DIRECTORY "${checkout}/config/games" "${checkout}/config/robots" DESTINATION share/quarry/config)

ament_package()
