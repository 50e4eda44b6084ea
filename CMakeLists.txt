cmake_minimum_required(VERSION 3.18)

# deal.II comes before project(), so that its compiler can be the default.
find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "Tertium needs deal.II; 9.4 and 9.6 are tested. Pass -DDEAL_II_DIR=PREFIX, "
                      "or on Debian run contrib/build, which installs it.")
endif()

set(tertium_is_top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(tertium_is_top_level ON)
  if(NOT DEFINED ENV{CXX} AND EXISTS "${DEAL_II_CXX_COMPILER}")
    set(CMAKE_CXX_COMPILER "${DEAL_II_CXX_COMPILER}" CACHE FILEPATH "The C++ compiler")
  endif()
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, or Debug to use Debug deal.II")
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -g0" CACHE STRING "Compiler flags of a Release build")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

project(
  Tertium
  VERSION 0.1.0
  DESCRIPTION "Thermo-mechanical contact through a third medium"
  LANGUAGES CXX)

option(TERTIUM_UNITY_BUILD "Compile each part as one or two translation units" ON)
option(TERTIUM_JOIN_PARTS "Take all parts as one, which suits the linter and unoptimized builds" OFF)
option(TERTIUM_WERROR "Treat compiler warnings as errors" OFF)
option(TERTIUM_SINGLE_COLUMNS "Speed up MUMPS's calls of a shared BLAS for one column" ON)
option(TERTIUM_CCACHE "Compile through ccache if it is installed" ON)

include(GNUInstallDirs)
include(contrib/cmake/dependencies.cmake)
include(contrib/cmake/compile_parts.cmake)

tertium_add_parts(source objects)
# GCC clears a point's tensors by an instruction that takes longer to start than memset to finish.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mstringop-strategy=libcall TERTIUM_HAS_STRINGOP_STRATEGY)
foreach(part IN ITEMS contact discretization material solver terms all)
  if(TARGET tertium_source_${part} AND NOT tertium_flavor STREQUAL "DEBUG")
    target_compile_options(tertium_source_${part} PRIVATE -O3 -fno-math-errno)
    if(TERTIUM_HAS_STRINGOP_STRATEGY AND NOT TERTIUM_JOIN_PARTS) # clang-tidy does not know it.
      target_compile_options(tertium_source_${part} PRIVATE -mstringop-strategy=libcall)
    endif()
  endif()
endforeach()

add_library(tertium_library SHARED ${objects})
add_library(Tertium::tertium ALIAS tertium_library)
set_target_properties(
  tertium_library
  PROPERTIES OUTPUT_NAME tertium
             EXPORT_NAME tertium
             VERSION ${PROJECT_VERSION}
             SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(
  tertium_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(tertium_library PUBLIC tertium_deal_ii PRIVATE ${tertium_private_libraries})
target_link_options(tertium_library PRIVATE LINKER:--as-needed)

add_executable(tertium_program source/main.cc source/lone_barrier.cc)
# Its routines would take the place of those of a static BLAS, which they need.
if(TERTIUM_SINGLE_COLUMNS AND NOT deal_ii_libraries MATCHES "(blas|blis|mkl)[^/;]*\\.a(;|$)")
  target_sources(tertium_program PRIVATE source/single_columns.cc)
endif()
add_executable(Tertium::program ALIAS tertium_program)
set_target_properties(tertium_program PROPERTIES OUTPUT_NAME tertium EXPORT_NAME program)
target_link_options(tertium_program PRIVATE LINKER:--export-dynamic)
tertium_set_up_target(tertium_program)
target_link_libraries(tertium_program PRIVATE tertium_library ${CMAKE_DL_LIBS})

include(contrib/cmake/install.cmake)

if(tertium_is_top_level)
  include(contrib/cmake/package.cmake)

  # For contrib/benchmark.
  add_executable(tertium_kernels EXCLUDE_FROM_ALL contrib/studies/kernels.cc)
  tertium_set_up_target(tertium_kernels)
  target_link_libraries(tertium_kernels PRIVATE tertium_library)

  option(BUILD_TESTING "Build the tests" ON)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
