cmake_minimum_required(VERSION 3.18)
project(mooney_rivlin CXX)
find_package(Tertium REQUIRED)

add_library(mooney_rivlin MODULE mooney_rivlin.cc)
target_link_libraries(mooney_rivlin PRIVATE Tertium::tertium)
