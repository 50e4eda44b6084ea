cmake_minimum_required(VERSION 3.18)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
endif()
project(Tertium VERSION 0.1.0 LANGUAGES C CXX)

find_package(deal.II 9.4 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS source/*/*.cc)
add_library(tertium_library SHARED ${sources})
target_include_directories(tertium_library PUBLIC include PRIVATE source)
deal_ii_setup_target(tertium_library)
