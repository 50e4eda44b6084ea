cmake_minimum_required(VERSION 3.18)
project(foundation CXX)
find_package(Tertium REQUIRED)

add_library(foundation MODULE foundation.cc)
target_link_libraries(foundation PRIVATE Tertium::tertium)
