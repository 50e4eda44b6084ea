#pragma once

#include "mesh/mesh_tools.h"

namespace tertium {

/// A mesh as a file gives it, before prepare_mesh(). A quadratic cell has no_index in place of
/// the nodes that it lacks, and a cell may be collapsed.
struct FileMesh {
  Mesh mesh;
  CellLocator locate;
  MeshFileFacts facts{};
};

FileMesh read_msh(const std::filesystem::path &file);
FileMesh read_geo(const std::filesystem::path &file, const GeometryParameters &parameters);
FileMesh read_inp(const std::filesystem::path &file);
FileMesh read_nastran(const std::filesystem::path &file);
FileMesh read_unv(const std::filesystem::path &file);
FileMesh read_vtk(const std::filesystem::path &file);
FileMesh read_step(const std::filesystem::path &file, std::optional<double> cell_size);

/// Makes what one of those has @p read from a @p file fit for use. Throws InputError.
void complete_mesh(FileMesh &read, const std::filesystem::path &file);

/// A mesh that Gmsh reads without our check, as a file with this @p extension.
FileMesh read_with_gmsh(const std::filesystem::path &file, const std::string &bytes,
                        const std::string &extension);

/// The contents of a mesh file that follows @p bytes_so_far in other files of the same mesh. Throws
/// InputError if that is over the size limit or too much for the memory.
std::string read_mesh_bytes(const std::filesystem::path &file, std::uintmax_t bytes_so_far = 0);

/// Ends the messages about unsupported cells.
constexpr const char *supported_cells =
    "Tertium takes triangles, quadrilaterals, tetrahedra, wedges and hexahedra of order 1 or 2.";

} // namespace tertium
