# OpenMPI must accept root and more ranks than cores, without spinning on a core that another test
# needs. Keeping to shared memory spares each start the search for network hardware.
set(test_environment
    OMPI_ALLOW_RUN_AS_ROOT=1
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_hwloc_base_binding_policy=none
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe # OpenMPI 5 has other names for these two.
    PRTE_MCA_hwloc_default_binding_policy=none
    OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader
    OMPI_MCA_ess_singleton_isolated=1
    OPENBLAS_NUM_THREADS=1
    OMP_NUM_THREADS=1
    PYTHONDONTWRITEBYTECODE=1)

# Runs that share OpenMPI's session folder remove it under each other, so each test gets its own. The
# path must be short enough for a socket.
function(set_test_environment name)
  string(MD5 hash "${PROJECT_BINARY_DIR}/${name}")
  string(SUBSTRING ${hash} 0 8 hash)
  set_property(TEST ${name} PROPERTY ENVIRONMENT ${test_environment} ${ARGN}
                                     OMPI_MCA_orte_tmpdir_base=/tmp/tertium-mpi-${hash})
endfunction()

option(TERTIUM_REQUIRE_TESTS "Fail if a tool that some tests need is missing" OFF)
function(leave_out_tests message)
  if(TERTIUM_REQUIRE_TESTS)
    message(FATAL_ERROR "${message}")
  endif()
  message(STATUS "${message}")
endfunction()

find_package(GTest CONFIG QUIET)
if(TARGET GTest::gmock)
  tertium_add_parts(tests test_objects GTest::gmock tertium_test_settings)
  add_library(tertium_test_settings INTERFACE)
  target_include_directories(tertium_test_settings INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(tertium_test_settings
                             INTERFACE TERTIUM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Tests take far longer to optimize than to run. Hiding their copies of inline functions leaves
  # the library with its optimized ones.
  target_compile_options(tertium_test_settings INTERFACE -O0 -fvisibility-inlines-hidden)
  # GoogleMock has a function Assert, so it must come before deal.II's macro of that name.
  target_compile_options(tertium_test_settings INTERFACE "SHELL:-include gmock/gmock.h")

  add_executable(tertium_tests main.cc ${test_objects})
  tertium_set_up_target(tertium_tests)
  target_link_libraries(tertium_tests PRIVATE tertium_library tertium_test_settings GTest::gmock
                                              ${tertium_private_libraries})

  add_test(NAME unit COMMAND tertium_tests --gtest_brief=1)
  add_test(NAME unit_on_3_ranks
           COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 3 ${DEAL_II_MPIEXEC_PREFLAGS}
                   $<TARGET_FILE:tertium_tests> --gtest_brief=1
                   --gtest_filter=Parallel*:*/Parallel*)
  set_tests_properties(unit unit_on_3_ranks PROPERTIES LABELS quick TIMEOUT 900)
  # Its ranks wait for each other so often that a test beside it slows it severalfold.
  set_tests_properties(unit_on_3_ranks PROPERTIES PROCESSORS 2)
  set_test_environment(unit)
  set_test_environment(unit_on_3_ranks)
else()
  leave_out_tests("GoogleTest with GoogleMock was not found, so the C++ tests are left out")
endif()

function(add_pytest name script marks)
  add_test(NAME ${name} ${ARGN}
           COMMAND ${TERTIUM_PYTHON} -m pytest -q -p no:cacheprovider -m ${marks} --basetemp
                   ${CMAKE_CURRENT_BINARY_DIR}/${name} ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1800)
  set_test_environment(${name} TERTIUM=$<TARGET_FILE:tertium_program>
                       TERTIUM_BUILD_DIR=${PROJECT_BINARY_DIR})
endfunction()

# Debian's modules belong to /usr/bin/python3, whichever python3 comes first on the PATH.
find_program(TERTIUM_PYTHON python3 HINTS /usr/bin)
execute_process(COMMAND ${TERTIUM_PYTHON} -c "import pytest" RESULT_VARIABLE pytest_failure
                OUTPUT_QUIET ERROR_QUIET)
if(pytest_failure)
  leave_out_tests("pytest was not found (TERTIUM_PYTHON), so the tests of the program are left out")
elseif(TARGET tertium_program)
  add_library(failing_allocation MODULE faults/failing_allocation.cc)

  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "/test_(.*)\\.py$" ".\\1" name ${script})
    add_pytest(${name} ${script} "not long")
    file(STRINGS ${script} long_marks REGEX "mark\\.long")
    if(long_marks)
      add_pytest(${name}.long ${script} long CONFIGURATIONS long)
      set_tests_properties(${name}.long PROPERTIES LABELS long)
    endif()
    if(name MATCHES "examples|untuned|outside") # The longest go first, or one core idles at the end.
      set_tests_properties(${name} PROPERTIES COST 100)
    endif()
    if(name MATCHES "\\.quick")
      set_tests_properties(${name} PROPERTIES LABELS quick)
    endif()
  endforeach()
  # It solves hundreds of problems, two at a time, and limits the time of each by itself.
  set_tests_properties(sweep.sweep.long PROPERTIES TIMEOUT 14400 PROCESSORS 2)
endif()

# Never built by default: it puts the examples in compile_commands.json for editors and the linter.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/contrib/*/*.cc install/*/*.cc)
list(FILTER examples EXCLUDE REGEX "/contrib/studies/[^/]*$") # These have targets of their own.
if(examples)
  add_library(tertium_examples OBJECT EXCLUDE_FROM_ALL ${examples})
  tertium_set_up_target(tertium_examples)
endif()
