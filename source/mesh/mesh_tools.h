#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>

#include <filesystem>
#include <string>
#include <vector>

namespace tertium {

/// Reads a .msh, .geo or .inp file and prepares it. Throws InputError.
Mesh read_mesh_file(const std::filesystem::path &file);

/// Makes any mesh fit for use, or throws InputError at @p where: drops unused nodes and repeated
/// cells, turns cells the right way, gives ungrouped cells a region, and names the faces on the
/// bounding box x_min ... z_max where those names are free. Calling it twice changes nothing.
void prepare_mesh(Mesh &mesh, const SourceLocation &where);

/// The text of --describe-mesh.
std::string describe_mesh(const Mesh &mesh);

/// The indices of the regions in a comma-separated @p list of names or numbers. Throws InputError.
std::vector<unsigned int> find_regions(const Mesh &mesh, const std::string &list,
                                       const SourceLocation &where);

/// The same for face groups.
std::vector<unsigned int> find_face_groups(const Mesh &mesh, const std::string &list,
                                           const SourceLocation &where);

/// A region's name, or else its number.
std::string label(const Region &region);

unsigned int vertex_count(CellShape shape);

} // namespace tertium
