cmake_minimum_required(VERSION 3.18)
project(outside_plugins CXX)
find_package(Tertium REQUIRED)

add_library(plugin_objects OBJECT plugins.cc)
set_target_properties(plugin_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(plugin_objects PUBLIC Tertium::tertium)

add_library(plugins MODULE)
target_link_libraries(plugins PRIVATE plugin_objects)

add_library(fields MODULE fields.cc)
target_link_libraries(fields PRIVATE Tertium::tertium)

add_executable(own_tertium own_tertium.cc)
target_link_libraries(own_tertium PRIVATE plugin_objects)
