cmake_minimum_required(VERSION 3.18)
project(step_2 CXX)
find_package(Tertium REQUIRED)

add_executable(step_2 step_2.cc)
target_link_libraries(step_2 PRIVATE Tertium::tertium)
