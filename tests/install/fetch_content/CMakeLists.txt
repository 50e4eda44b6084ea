cmake_minimum_required(VERSION 3.18)
project(fetch_tertium CXX)

include(FetchContent)
FetchContent_Declare(Tertium GIT_REPOSITORY ${TERTIUM_URL} GIT_TAG main)
FetchContent_MakeAvailable(Tertium)

add_executable(evaluate evaluate.cc)
target_link_libraries(evaluate PRIVATE Tertium::tertium)
