# Checks what deal.II and the system provide. Defines
#   tertium_flavor             DEBUG or RELEASE: the deal.II library in use
#   tertium_deal_ii            a target with all that code which includes deal.II needs
#   tertium_private_includes   and tertium_private_libraries: what only Tertium's own code needs

set(lacking "")
foreach(feature IN ITEMS WITH_MPI WITH_P4EST WITH_TRILINOS WITH_METIS)
  if(NOT DEAL_II_${feature})
    string(APPEND lacking "\n  deal.II at ${DEAL_II_PATH} was built without DEAL_II_${feature}")
  endif()
endforeach()

string(TOUPPER "${CMAKE_BUILD_TYPE}" tertium_flavor)
if(NOT tertium_flavor STREQUAL "DEBUG")
  set(tertium_flavor RELEASE)
endif()
if(NOT tertium_flavor IN_LIST DEAL_II_BUILD_TYPES)
  string(APPEND lacking "\n  deal.II at ${DEAL_II_PATH} has no ${tertium_flavor} library; "
                        "choose another CMAKE_BUILD_TYPE")
else()
  include(${CMAKE_CURRENT_LIST_DIR}/deal_ii_usage.cmake)
endif()

# Look first where deal.II's own dependencies are, so that no process gets two copies of one.
set(library_hints "")
foreach(library IN LISTS deal_ii_libraries)
  get_filename_component(folder "${library}" DIRECTORY)
  list(APPEND library_hints ${folder})
endforeach()
list(REMOVE_DUPLICATES library_hints)
list(TRANSFORM library_hints APPEND /../include OUTPUT_VARIABLE include_hints)

set(tertium_private_libraries ${CMAKE_DL_LIBS})
foreach(name IN ITEMS gmsh muparser metis dmumps smumps mumps_common z)
  string(TOUPPER TERTIUM_${name}_LIBRARY variable)
  find_library(${variable} ${name} HINTS ${library_hints})
  list(APPEND tertium_private_libraries ${${variable}})
  if(NOT ${variable})
    string(APPEND lacking "\n  the library ${name} was not found; set ${variable}")
  endif()
endforeach()

set(tertium_private_includes "")
foreach(name IN ITEMS gmsh muParser metis dmumps_c zlib)
  string(TOUPPER TERTIUM_${name}_INCLUDE_DIR variable)
  find_path(${variable} ${name}.h HINTS ${deal_ii_includes} ${include_hints})
  list(APPEND tertium_private_includes ${${variable}})
  if(NOT ${variable})
    string(APPEND lacking "\n  the header ${name}.h was not found; set ${variable}")
  endif()
endforeach()

if(DEAL_II_WITH_TRILINOS)
  foreach(name IN ITEMS epetra amesos ml sacado teuchoscore)
    if(NOT deal_ii_libraries MATCHES "lib(trilinos_)?${name}\\.")
      string(APPEND lacking "\n  deal.II does not link Trilinos' library ${name}; "
                            "Trilinos must have it, and be older than version 17")
    endif()
  endforeach()
endif()

if(lacking)
  message(FATAL_ERROR "Tertium cannot be built, because${lacking}\nSee doc/reference/installing.md.")
endif()

# Of deal.II's flags, keep those that must agree between it and its users. Its warning and
# optimization flags would only slow the build down.
separate_arguments(deal_ii_flags UNIX_COMMAND
                   "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_${tertium_flavor}}")
list(FILTER deal_ii_flags INCLUDE REGEX "^-(m.+|x[A-Z].+|D.+|pthread|[fq]openmp.*|std.+)$")
list(FILTER deal_ii_flags EXCLUDE REGEX "_FORTIFY_SOURCE|^-std=.*(14|1y|17|1z)$")
list(TRANSFORM deal_ii_flags REPLACE "^.+$" "$<$<COMPILE_LANGUAGE:CXX>:\\0>")
separate_arguments(deal_ii_link_flags UNIX_COMMAND "${DEAL_II_LINKER_FLAGS}")
list(FILTER deal_ii_link_flags INCLUDE REGEX
     "^-(fuse-ld=.+|pthread|[fq]openmp|stdlib=.+|L.+|Wl,-rpath[,=].+)$")

# deal.II names the linker that it was built with, which need not be installed.
include(CheckLinkerFlag)
check_linker_flag(CXX "${deal_ii_link_flags}" TERTIUM_HAS_DEAL_II_LINKER)
if(NOT TERTIUM_HAS_DEAL_II_LINKER)
  list(FILTER deal_ii_link_flags EXCLUDE REGEX "^-fuse-ld=")
endif()

add_library(tertium_deal_ii INTERFACE)
set_target_properties(tertium_deal_ii PROPERTIES EXPORT_NAME deal_ii)
target_include_directories(tertium_deal_ii SYSTEM INTERFACE ${deal_ii_includes})
target_compile_features(tertium_deal_ii INTERFACE cxx_std_17)
target_compile_definitions(
  tertium_deal_ii
  INTERFACE ${deal_ii_definitions}
            BOOST_BIND_GLOBAL_PLACEHOLDERS # Or Boost 1.74 warns about its own headers.
            OMPI_SKIP_MPICXX) # MPI's obsolete C++ bindings would be compiled into every file.
# With no build type, a plugin's automatic differentiation would run unoptimized.
target_compile_options(tertium_deal_ii INTERFACE ${deal_ii_flags} $<$<CONFIG:>:-O2>)
target_link_options(tertium_deal_ii INTERFACE ${deal_ii_link_flags})

# Of the shared libraries, keep those that Tertium and deal.II's inline code call. With all of
# them, each link takes several times as long. PETSc's headers turn MPI calls into macros of theirs.
string(JOIN "|" called "deal.*" tbb "boost_.*" "mpi(ch|cxx|_cxx)?" p4est sc z pthread "petsc.*"
       "(lapack|blas|openblas|mkl).*" "epetra(ext)?" amesos ml aztecoo ifpack "teuchos.*" sacado
       "kokkos(core|containers)")
foreach(library IN LISTS deal_ii_libraries)
  if(library MATCHES "/lib(trilinos_)?(${called})\\.[^/]*$" OR NOT library MATCHES "\\.so[.0-9]*$")
    target_link_libraries(tertium_deal_ii INTERFACE ${library})
  endif()
endforeach()
