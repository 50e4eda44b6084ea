#include "base/text.h"
#include "mesh/cell_geometry.h"
#include "mesh/mesh_limits.h"
#include "mesh/readers/common/skipped_input.h"
#include "mesh/readers/gmsh/gmsh_process.h"
#include "mesh/readers/mesh_readers.h"
#include "mesh/readers/step/step_regions.h"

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

void group_each_face(int dimension) {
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

GmshMesh mesh_parts(const GmshSession &session, const std::string &text,
                    const TemporaryFolder &folder, std::optional<double> cell_size,
                    const SourceLocation &where) {
  if (const auto error = import_step_regions(text, session, folder))
    throw InputError(where, "Gmsh cannot read the STEP file: " + *error + '.');
  const int dimension = gmsh::model::getDimension();
  if (dimension < 2)
    throw InputError(where,
                     "The STEP file holds no solid and no face. Export the parts as solids.");
  const double size = choose_cell_size(dimension, cell_size, where);
  const auto error = session.first_error_of([&] {
    group_each_face(dimension);
    gmsh::option::setNumber("Mesh.MeshSizeMax", size);
    gmsh::option::setNumber("Mesh.MeshSizeMin", least_size_share * size);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromCurvature", cells_around_circle);
    gmsh::option::setNumber("Mesh.ElementOrder", 2);
    gmsh::option::setNumber("Mesh.HighOrderOptimize", 1);
    gmsh::model::mesh::generate(dimension);
  });
  if (error)
    throw InputError(where, "Gmsh cannot mesh the parts; try another 'Cell size': " + *error + '.');
  GmshMesh read = extract_gmsh_mesh(true, where);
  if (dimension == 3)
    session.first_error_of([&] { read.free_faces = find_free_step_faces(text, folder); });
  return read;
}

std::vector<std::string> describe_sheets(const std::string &text, const std::string &file,
                                         const std::vector<Coordinates> &free_faces) {
  SkippedInput skipped;
  for (const StepBody &body : find_step_bodies(text))
    if (const std::string &name = body.name.empty() ? body.part : body.name; !body.is_solid)
      skipped.add(SkippedInput::sheet, name.empty() ? "a sheet" : in_quotes(name),
                  {file, body.entity.line});

  // A solid whose shell is not closed is read as a sheet.
  if (!free_faces.empty() && !skipped.has(SkippedInput::sheet))
    skipped.add(SkippedInput::sheet, "the face around " + point_text(free_faces.front(), 3),
                {file});
  return skipped.notices();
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
  const auto mesh = [&](const GmshSession &session) {
    return mesh_parts(session, bytes.substr(start), folder, cell_size, where);
  };
  GmshMesh meshed = run_gmsh(where, "Try another 'Cell size', or export the assembly again.", mesh);
  FileMesh read{std::move(meshed.mesh), [where](unsigned int) { return SourceLocation(where); }};
  if (read.mesh.dimension == 3)
    read.facts.notices = describe_sheets(bytes, where.file, meshed.free_faces);
  return read;
}

} // namespace tertium
