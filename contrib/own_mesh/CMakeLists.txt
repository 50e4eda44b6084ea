cmake_minimum_required(VERSION 3.18)
project(own_mesh CXX)
find_package(Tertium REQUIRED)

add_executable(own_mesh own_mesh.cc)
target_link_libraries(own_mesh PRIVATE Tertium::tertium)
