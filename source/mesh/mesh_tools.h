#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>

#include "mesh/mesh_outline.h"
#include "mesh/plane_geometry.h"

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tertium {

/// Values for the constants of a .geo file, by name.
using GeometryParameters = std::map<std::string, double>;

/// Reads a mesh file, a Gmsh script or a STEP file and prepares it. Throws InputError.
Mesh read_mesh_file(const std::filesystem::path &file, const GeometryParameters &parameters = {},
                    std::optional<double> cell_size = {}, MeshFileFacts *facts = nullptr);

/// Makes any mesh fit for use, or throws InputError at @p where: drops unused nodes and repeated
/// cells, turns cells the right way, gives ungrouped cells a region, and names the faces on the
/// bounding box x_min ... z_max where those names are free. Calling it twice changes nothing.
void prepare_mesh(Mesh &mesh, const SourceLocation &where);

/// Where the cell with this index into Mesh::cells was defined.
using CellLocator = std::function<SourceLocation(unsigned int cell)>;

/// The same, reporting a bad cell where @p locate says.
void prepare_mesh(Mesh &mesh, const SourceLocation &where, const CellLocator &locate);

/// Throws InputError if @p cells is over the limit, or @p bytes_per_rank is more than this rank's
/// share of physical memory or than its control group or ulimit allows. Not collective.
void check_mesh_fits(double cells, double bytes_per_rank, const SourceLocation &where);

/// The indices of the regions in a comma-separated @p list of names or numbers. Throws InputError.
std::vector<unsigned int> find_regions(const MeshOutline &mesh, const std::string &list,
                                       const SourceLocation &where);

/// The same for face groups.
std::vector<unsigned int> find_face_groups(const MeshOutline &mesh, const std::string &list,
                                           const SourceLocation &where);

/// The name of a region or a face group, or else its number.
template <typename Group>
std::string label(const Group &group) {
  return group.name.empty() ? std::to_string(group.number) : group.name;
}

unsigned int vertex_count(CellShape shape);

bool has_simplices(const Mesh &mesh);

} // namespace tertium
