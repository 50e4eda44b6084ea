#include "simulation/describe_mesh.h"

#include "contact/search/body_contacts.h"
#include "mesh/cell_geometry.h"
#include "mesh/face_table.h"
#include "mesh/mesh_tools.h"
#include "mesh/separate_bodies.h"
#include "simulation/describe_faces.h"

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>
#include <tuple>

namespace tertium {
namespace {

/// Gauss points on a reference cell or on one of its faces.
struct MeasureRule {
  /// @p face is no_index for the cell itself.
  MeasureRule(CellShape shape, std::size_t n_nodes, unsigned int face, unsigned int order) {
    const ShapeFacts &table = shape_table(shape);
    Coordinates origin{};
    if (face != no_index) {
      const LocalNodes &corners = table.faces[face];
      origin = table.node_points[corners[0]];
      for (unsigned int d = 0; d < table.dimension; ++d) {
        axes[0][d] = table.node_points[corners[1]][d] - origin[d];
        axes[1][d] = table.node_points[corners.back()][d] - origin[d];
      }
      if (table.dimension == 2)
        axes[1] = {0, 0, 1};
    }
    add_points(shape, n_nodes, origin, table.dimension - (face == no_index ? 0 : 1), order);
  }

  Tangents axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}; ///< The first two span a face.
  std::vector<std::pair<ShapeValues, double>> points;

private:
  /// A simplex is a box whose axes each cover what the ones before have left.
  void add_points(CellShape shape, std::size_t n_nodes, const Coordinates &origin,
                  unsigned int n_axes, unsigned int order) {
    const dealii::QGauss<1> gauss(order);
    for (unsigned int index = 0; index < std::pow(order, n_axes); ++index) {
      Coordinates point = origin;
      double weight = 1;
      double left = 1;
      for (unsigned int axis = 0, digits = index; axis < n_axes; ++axis, digits /= order) {
        const double distance = left * gauss.point(digits % order)[0];
        weight *= left * gauss.weight(digits % order);
        for (unsigned int d = 0; d < 3; ++d)
          point[d] += distance * axes[axis][d];
        left -= shape_table(shape).is_simplex ? distance : 0;
      }
      points.emplace_back(ShapeValues(shape, n_nodes, point), weight);
    }
  }
};

class Measurer {
public:
  explicit Measurer(const Mesh &mesh) : mesh(mesh) {}

  /// Three points per axis integrate the Jacobian of any second-order cell exactly.
  double cell(const MeshCell &cell) {
    const CellGeometry geometry(mesh, cell);
    double sum = 0;
    for (const auto &[basis, weight] : rule(cell, no_index, 3).points)
      sum += weight * determinant(geometry.tangents(basis));
    return std::abs(sum);
  }

  /// The integrand is no polynomial unless the face is flat, which two cheap rules tell.
  double face(const CellFace &side) {
    const double rough = face(side, 3);
    return std::abs(face(side, 2) - rough) <= 1e-13 * rough ? rough : face(side, 16);
  }

private:
  double face(const CellFace &side, unsigned int order) {
    const CellGeometry geometry(mesh, mesh.cells[side.cell]);
    const MeasureRule &gauss = rule(mesh.cells[side.cell], side.face, order);
    double sum = 0;
    for (const auto &[basis, weight] : gauss.points) {
      const Tangents tangents = geometry.tangents(basis);
      std::array<Coordinates, 2> in_face{};
      for (unsigned int a = 0; a < 2; ++a)
        for (unsigned int d = 0; d < 3; ++d)
          in_face[a][d] = dot(gauss.axes[a], {tangents[0][d], tangents[1][d], tangents[2][d]});
      sum += weight * length(cross(in_face[0], in_face[1]));
    }
    return sum;
  }

  const MeasureRule &rule(const MeshCell &cell, unsigned int face, unsigned int order) {
    const std::size_t n_nodes = cell.nodes.size();
    return rules.try_emplace({cell.shape, n_nodes, face, order}, cell.shape, n_nodes, face, order)
        .first->second;
  }

  const Mesh &mesh;
  std::map<std::tuple<CellShape, std::size_t, unsigned int, unsigned int>, MeasureRule> rules;
};

std::string counted(std::size_t count, const std::string &one, const std::string &many) {
  return std::to_string(count) + ' ' + (count == 1 ? one : many);
}

template <typename Group>
std::string group_heading(const Group &group) {
  const bool has_both = !group.name.empty() && group.number >= 0;
  const std::string name = label(group);
  return "  " + (name.find(',') == std::string::npos ? name : '"' + name + '"') +
         (has_both ? " (" + std::to_string(group.number) + "): " : ": ");
}

void print_cell_counts(const Mesh &mesh, std::ostream &text) {
  std::map<std::pair<CellShape, bool>, std::size_t> counts;
  for (const MeshCell &cell : mesh.cells)
    ++counts[{cell.shape, cell.nodes.size() > vertex_count(cell.shape)}];
  text << "Cells:\n";
  for (const auto &[kind, count] : counts)
    text << "  " << counted(count, shape_table(kind.first).name, shape_table(kind.first).plural)
         << (kind.second ? " of second order\n" : "\n");
}

void print_bounding_box(const Mesh &mesh, std::ostream &text) {
  Extent box{mesh.nodes.at(0), mesh.nodes.at(0)};
  for (const Coordinates &node : mesh.nodes)
    box.add(node);
  text << "Bounding box: " << point_text(box.low, mesh.dimension) << " to "
       << point_text(box.high, mesh.dimension) << '\n';
}

/// Their shapes and places go to @p shapes.
void print_face_groups(const Mesh &mesh, Measurer &measurer, std::ostream &text,
                       std::ostream &shapes) {
  const FaceTable table = FaceTable::for_groups(mesh);
  text << "Face groups:\n";
  shapes << "Shapes of the face groups:\n";
  for (const FaceGroup &group : mesh.face_groups) {
    long double sum = 0;
    std::size_t interior = 0;
    for (const std::vector<unsigned int> &face : group.faces)
      if (const auto [begin, end] = table.find(face); begin != end) {
        sum += measurer.face(*begin);
        interior += end - begin > 1 ? 1 : 0;
      }
    text << group_heading(group) << counted(group.faces.size(), "face", "faces")
         << (interior > 0 ? " (" + std::to_string(interior) + " interior)" : "")
         << (mesh.dimension == 2 ? ", length " : ", area ") << sum << '\n';
    if (!group.faces.empty())
      shapes << group_heading(group) << describe_faces(mesh, table, group)
             << (mesh.dimension == 2 ? "; length " : "; area ") << sum << '\n';
  }
}

void print_bodies(const Mesh &mesh, std::ostream &text) {
  WholeMesh whole{mesh, {}};
  const MeshOutline outline = whole.survey();
  const std::vector<unsigned int> bodies =
      number_bodies(outline, [](unsigned int) { return true; });
  std::vector<std::size_t> sizes(*std::max_element(bodies.begin(), bodies.end()) + 1);
  for (const unsigned int piece : whole.pieces)
    ++sizes[bodies[piece]];
  if (sizes.size() == 1)
    return;
  std::vector<std::string> regions(sizes.size());
  for (const RegionOutline &region : outline.regions) {
    std::set<unsigned int> its_bodies;
    for (const unsigned int piece : region.pieces)
      its_bodies.insert(bodies[piece]);
    for (const unsigned int body : its_bodies)
      regions[body] += (regions[body].empty() ? "" : ", ") + label(region);
  }
  text << "Separate bodies: " << sizes.size() << '\n';
  for (std::size_t body = 0; body < sizes.size(); ++body)
    text << "  Body " << body + 1 << ": " << counted(sizes[body], "cell", "cells") << " in "
         << regions[body] << '\n';
  for (const BodyContact &contact :
       find_body_contacts(whole, bodies, [](unsigned int, unsigned int) { return true; }))
    text << "  Bodies " << contact.bodies[0] + 1 << " and " << contact.bodies[1] + 1 << ' '
         << contact_text(contact, mesh.dimension) << '\n';
}

} // namespace

std::string describe_mesh(const Mesh &mesh) {
  std::ostringstream text;
  text.precision(10);
  text << "Dimension: " << mesh.dimension << "\nNodes: " << mesh.nodes.size() << '\n';
  print_bounding_box(mesh, text);
  print_cell_counts(mesh, text);

  Measurer measurer(mesh);
  std::vector<double> measures;
  measures.reserve(mesh.cells.size());
  long double total = 0;
  for (const MeshCell &cell : mesh.cells)
    total += measures.emplace_back(measurer.cell(cell));
  const char *measure_name = mesh.dimension == 2 ? "area" : "volume";
  text << "Regions:\n";
  for (const Region &region : mesh.regions) {
    long double sum = 0;
    for (const unsigned int cell : region.cells)
      sum += measures[cell];
    text << group_heading(region) << counted(region.cells.size(), "cell", "cells") << ", "
         << measure_name << ' ' << sum << '\n';
  }
  std::ostringstream shapes;
  print_face_groups(mesh, measurer, text, shapes);
  text << "Total " << measure_name << ": " << total << '\n';
  print_bodies(mesh, text);
  return text.str() + shapes.str();
}

} // namespace tertium
