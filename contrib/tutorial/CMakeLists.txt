cmake_minimum_required(VERSION 3.18)
project(tutorial CXX)
find_package(Tertium REQUIRED)

add_executable(step_1 step_1.cc)
target_link_libraries(step_1 PRIVATE Tertium::tertium)
