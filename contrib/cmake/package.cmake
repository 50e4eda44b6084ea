# The Debian package that `cpack` builds.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME tertium)
set(CPACK_PACKAGE_VENDOR "Tertium developers")
set(CPACK_PACKAGE_CONTACT "Tertium developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A parallel finite element program for contact and heat transfer at large strain,
with its library, headers, CMake package, examples and plotting tool.")

# dpkg-shlibdeps finds what the binaries load. The others serve the CMake package, whose headers
# must be those of the deal.II that was built against, then mpirun and tertium-plot.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
math(EXPR next_minor "${DEAL_II_VERSION_MINOR} + 1")
string(
  JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
  "libdeal.ii-dev (>= ${DEAL_II_VERSION})"
  "libdeal.ii-dev (<< ${DEAL_II_VERSION_MAJOR}.${next_minor})"
  mpi-default-bin
  libjs-three python3 python3-jinja2 python3-matplotlib python3-meshio python3-numpy python3-pil)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas0, cmake, g++, make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, paraview")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # Also has ldconfig run on installation.

include(CPack)
