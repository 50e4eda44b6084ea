# How Tertium's own code is compiled.

if(TERTIUM_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(TERTIUM_CCACHE_PROGRAM ccache)
  if(TERTIUM_CCACHE_PROGRAM)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${TERTIUM_CCACHE_PROGRAM})
  endif()
endif()

function(tertium_set_up_target target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_STANDARD 17
                                             CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include
                                               ${PROJECT_SOURCE_DIR}/source)
  target_include_directories(${target} SYSTEM PRIVATE ${tertium_private_includes})
  target_compile_definitions(${target} PRIVATE TERTIUM_VERSION="${PROJECT_VERSION}")
  # In a unity build, GCC takes each source file for a header and frets about its local types.
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra $<$<BOOL:${TERTIUM_WERROR}>:-Werror>
                      $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage -fno-semantic-interposition>)
  target_link_libraries(${target} PRIVATE tertium_deal_ii)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
endfunction()

# Makes an object library tertium_FOLDER_PART of each FOLDER/PART that has sources, and lists all
# their objects in the variable named by `objects_variable`. The remaining arguments are libraries
# whose usage requirements the parts need.
function(tertium_add_parts folder objects_variable)
  set(root ${PROJECT_SOURCE_DIR}/${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*.cc)
  list(FILTER sources INCLUDE REGEX "/")
  list(FILTER sources EXCLUDE REGEX "^(install|faults)/") # These are built on their own.
  list(TRANSFORM sources REPLACE "/.*" "" OUTPUT_VARIABLE parts)
  list(REMOVE_DUPLICATES parts)
  if(TERTIUM_JOIN_PARTS)
    set(parts all)
  endif()

  set(objects "")
  foreach(part IN LISTS parts)
    set(target tertium_${folder}_${part})
    set(part_sources ${sources})
    if(NOT TERTIUM_JOIN_PARTS)
      list(FILTER part_sources INCLUDE REGEX "^${part}/")
    endif()
    list(TRANSFORM part_sources PREPEND ${root}/)
    add_library(${target} OBJECT ${part_sources})
    tertium_set_up_target(${target})
    target_link_libraries(${target} PRIVATE ${ARGN})

    # Parsing deal.II dominates, so one unit is cheapest; the largest part gets two, for two cores.
    list(LENGTH part_sources batch_size)
    if(TERTIUM_JOIN_PARTS OR target STREQUAL "tertium_source_contact")
      math(EXPR batch_size "(${batch_size} + 1) / 2")
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${TERTIUM_UNITY_BUILD}
                                               UNITY_BUILD_BATCH_SIZE ${batch_size})
    list(APPEND objects $<TARGET_OBJECTS:${target}>)
  endforeach()
  set(${objects_variable} ${objects} PARENT_SCOPE)
endfunction()
