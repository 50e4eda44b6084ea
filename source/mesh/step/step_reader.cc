#include "base/text.h"
#include "mesh/gmsh/gmsh_process.h"
#include "mesh/mesh_limits.h"
#include "mesh/mesh_readers.h"

#include <gmsh.h>

#include <cmath>

namespace tertium {
namespace {

/// With no `Cell size`, the diagonal of the bounding box has this many cells.
constexpr double cells_along_diagonal = 20;

/// A full circle gets at least this many cells, unless that makes them smaller than the second
/// value times the cell size.
constexpr double cells_around_circle = 12;
constexpr double least_size_share = 0.1;

/// Gmsh's tetrahedra have about this volume, over the cube of the cell size.
constexpr double volume_per_cell = 0.2;

/// The last part of the path that Gmsh gives a shape, if that is a name and not a translator's
/// label.
std::string part_name(int dimension, int tag) {
  std::string path;
  gmsh::model::getEntityName(dimension, tag, path);
  for (std::string rest = decode_text(path); !rest.empty();) {
    const std::size_t slash = rest.rfind('/');
    std::string name = trimmed(rest.substr(slash + 1));
    const std::string plain = folded(name);
    if (!name.empty() && plain != "shapes" && plain != "solid" && plain != "compound" &&
        plain.rfind("open cascade", 0) != 0 &&
        name.find_first_not_of("0123456789") != std::string::npos)
      return name;
    rest.resize(slash == std::string::npos ? 0 : slash);
  }
  return "";
}

/// Each part is a region, and each of its faces a group. Parts of one name share a further region.
void name_groups(int dimension) {
  gmsh::vectorpair parts;
  gmsh::model::getEntities(parts, dimension);
  std::map<std::string, std::vector<int>> by_name;
  int last = 0;
  for (const auto &part : parts) {
    last = std::max(last, gmsh::model::addPhysicalGroup(dimension, {part.second}, part.second));
    by_name[part_name(dimension, part.second)].push_back(part.second);
  }
  by_name.erase("");
  for (const auto &[name, tags] : by_name)
    gmsh::model::setPhysicalName(
        dimension,
        tags.size() == 1 ? tags[0] : gmsh::model::addPhysicalGroup(dimension, tags, ++last), name);
  gmsh::vectorpair faces;
  gmsh::model::getEntities(faces, dimension - 1);
  for (const auto &face : faces)
    gmsh::model::addPhysicalGroup(dimension - 1, {face.second}, face.second);
}

double choose_cell_size(int dimension, std::optional<double> given, const SourceLocation &where) {
  std::array<double, 3> low{};
  std::array<double, 3> high{};
  gmsh::model::getBoundingBox(-1, -1, low[0], low[1], low[2], high[0], high[1], high[2]);
  const double size = given.value_or(
      std::hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]) / cells_along_diagonal);
  gmsh::vectorpair parts;
  gmsh::model::getEntities(parts, dimension);
  double cells = 0;
  for (const auto &part : parts) {
    double measure = 0;
    gmsh::model::occ::getMass(dimension, part.second, measure);
    cells += measure / (volume_per_cell * std::pow(size, dimension));
  }
  if (const auto problem = mesh_size_problem(cells, cells * bytes_per_mesh_cell))
    throw InputError(where, formatted("A 'Cell size' of %g is too small for these parts. ", size) +
                                *problem);
  return size;
}

GmshMesh mesh_parts(const GmshSession &session, const std::filesystem::path &copy,
                    std::optional<double> cell_size, const SourceLocation &where) {
  const auto call = [&](const char *task, const std::function<void()> &calls) {
    if (const auto error = session.first_error_of(calls))
      throw InputError(where, formatted("Gmsh cannot %s: %s.", task, *error));
  };
  call("read the STEP file", [&] {
    gmsh::vectorpair shapes;
    gmsh::model::occ::importShapes(copy.string(), shapes, true, "step");
    gmsh::model::occ::synchronize();
  });
  const int dimension = gmsh::model::getDimension();
  if (dimension < 2)
    throw InputError(where,
                     "The STEP file holds no solid and no face. Export the parts as solids.");
  const double size = choose_cell_size(dimension, cell_size, where);
  call("mesh the parts; try another 'Cell size'", [&] {
    name_groups(dimension);
    gmsh::option::setNumber("Mesh.MeshSizeMax", size);
    gmsh::option::setNumber("Mesh.MeshSizeMin", least_size_share * size);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromCurvature", cells_around_circle);
    gmsh::option::setNumber("Mesh.ElementOrder", 2);
    gmsh::option::setNumber("Mesh.HighOrderOptimize", 1);
    gmsh::model::mesh::generate(dimension);
  });
  return extract_gmsh_mesh(true, where);
}

} // namespace

FileMesh read_step(const std::filesystem::path &file, std::optional<double> cell_size) {
  const SourceLocation where{file.string()};
  const std::string bytes = read_mesh_bytes(file);
  const std::size_t start = bytes.find("ISO-10303-21");
  if (start == std::string::npos || bytes.find("END-ISO-10303-21") == std::string::npos)
    throw InputError(where, "This is no complete STEP file, which runs from 'ISO-10303-21;' to "
                            "'END-ISO-10303-21;'. Export the assembly again.");
  const TemporaryFolder folder;
  const std::filesystem::path copy = folder.write("parts.step", bytes.substr(start));

  const auto mesh = [&](const GmshSession &session) {
    return mesh_parts(session, copy, cell_size, where);
  };
  return {run_gmsh(where, "Try another 'Cell size', or export the assembly again.", mesh).mesh,
          [where](unsigned int) { return SourceLocation(where); }};
}

} // namespace tertium
