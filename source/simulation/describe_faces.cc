#include "simulation/describe_faces.h"

#include "base/text.h"
#include "contact/search/box_tree.h"
#include "contact/skin/skin.h"
#include "mesh/mesh_tools.h"
#include "model/loads/load.h"

#include <deal.II/base/symmetric_tensor.h>

#include <set>

namespace tertium {
namespace {

/// Nodes lie on a plane or on a round surface to these shares of its size.
constexpr double plane_tolerance = 1e-6;
constexpr double round_tolerance = 2e-3;

/// Normals lie on a cone if their part along its axis varies by less than this.
constexpr double cone_tolerance = 0.02;

/// The faces of a group, as their nodes and as samples with their areas.
class GroupShape {
public:
  GroupShape(const Mesh &mesh, const FaceTable &table, const FaceGroup &group)
      : dimension(mesh.dimension) {
    for (const std::vector<unsigned int> &vertices : group.faces) {
      const auto [first, end] = table.find(vertices);
      for (auto side = first; side != end; ++side)
        cells.insert(side->cell);
      add_face(mesh, *first);
    }
    centre /= area;
    box = Box(std::vector<Point3>(nodes.begin(), nodes.end()));
    size = box.get_boundary_points().first.distance(box.get_boundary_points().second);
  }

  std::string kind() const {
    const Vector3 &normal = samples[0].normal;
    const auto is_off_plane = [&](const Vector3 &node) {
      return std::abs((node - nodes[0]) * normal) > plane_tolerance * size;
    };
    if (std::none_of(nodes.begin(), nodes.end(), is_off_plane))
      return (dimension == 2 ? "line with normal " : "plane with normal ") + text_of(normal, 1);
    if (const auto round = fit_round(Vector3({0, 0, dimension == 2 ? 1.0 : 0.0})))
      return (dimension == 2 ? "circle" : "sphere") + *round;
    Vector3 mean;
    for (const Sample &sample : samples)
      mean += sample.area / area * sample.normal;
    if (dimension == 3) {
      const Vector3 along = least_spread(Vector3()).second;
      if (const auto round = fit_round(along))
        return "cylinder along " + text_of(along, 1) + *round;
      if (const auto [spread, axis] = least_spread(mean); spread < cone_tolerance && is_smooth())
        return "cone along " + text_of(axis, 1);
    }
    return "other shape";
  }

  /// Rounded to the digits that count against a @p scale.
  std::string text_of(Vector3 vector, double scale) const {
    const double unit = std::pow(10, std::ceil(std::log10(scale)) - 4);
    for (unsigned int i = 0; i < 3; ++i)
      vector[i] = std::round(vector[i] / unit) * unit + 0.0;
    return point_text(Point3(vector), dimension);
  }

  std::set<unsigned int> cells;
  Vector3 centre;
  Box box;
  double size = 0;

private:
  struct Sample {
    Vector3 position, normal;
    double area;
  };

  void add_face(const Mesh &mesh, const CellFace &side) {
    const MeshCell &cell = mesh.cells[side.cell];
    SkinFace face;
    face.n_vertices = shape_table(cell.shape).faces[side.face].size();
    for (const unsigned int local : nodes_of_face(cell.shape, cell.nodes.size(), side.face)) {
      const auto [x, y, z] = mesh.nodes[cell.nodes[local]];
      face.nodes.push_back(nodes.size());
      nodes.push_back(Vector3({x, y, z}));
    }

    // The points of a rule of second order.
    const bool is_triangle = face.n_vertices == 3;
    const double middle = is_triangle ? 1.0 / 3 : 0.5;
    const double share = is_triangle ? 0.5 : 1 / std::sqrt(3.0);
    for (unsigned int v = 0; v < face.n_vertices; ++v) {
      const auto [s, t] = face_node_point(face.n_vertices, v);
      const FaceSample at(face, nodes,
                          {middle + share * (s - middle), middle + share * (t - middle)});
      samples.push_back(
          {at.position, at.normal, at.jacobian / (is_triangle ? 6 : face.n_vertices)});
      area += samples.back().area;
      centre += samples.back().area * at.position;
    }
  }

  /// The direction in which the normals differ least from a @p mean, and by how much.
  std::pair<double, Vector3> least_spread(const Vector3 &mean) const {
    Matrix3 second;
    for (const Sample &sample : samples)
      second += sample.area / area * outer_product(sample.normal - mean, sample.normal - mean);
    const auto [square, axis] = eigenvectors(symmetrize(second))[2];
    return {std::sqrt(std::abs(square)), axis[0] + axis[1] + axis[2] < 0 ? -axis : axis};
  }

  /// The normals of two or three planes lie on a cone too.
  bool is_smooth() const {
    constexpr std::size_t most_planes = 4;
    Positions distinct;
    for (auto sample = samples.begin(); sample != samples.end() && distinct.size() <= most_planes;
         ++sample)
      if (std::none_of(distinct.begin(), distinct.end(), [&](const Vector3 &known) {
            return (known - sample->normal).norm() < round_tolerance;
          }))
        distinct.push_back(sample->normal);
    return distinct.size() > most_planes;
  }

  /// The radius and centre of the sphere that the nodes lie on, as seen along an @p axis unless
  /// that is zero. The fit is Kasa's.
  std::optional<std::string> fit_round(const Vector3 &axis) const {
    constexpr double least_cosine = 0.9;
    const auto across = [&](const Vector3 &vector) { return vector - (vector * axis) * axis; };
    Vector3 mean, moment;
    for (const Vector3 &node : nodes)
      mean += node / static_cast<double>(nodes.size());
    Matrix3 second = size * size * outer_product(axis, axis);
    for (const Vector3 &node : nodes) {
      second += outer_product(across(node - mean), across(node - mean));
      moment += across(node - mean).norm_square() / 2 * across(node - mean);
    }
    const Vector3 middle = mean + invert(second) * moment + ((centre - mean) * axis) * axis;
    double radius = 0;
    for (const Vector3 &node : nodes)
      radius += across(node - middle).norm() / static_cast<double>(nodes.size());
    const auto is_on_it = [&](const Vector3 &node) {
      return std::abs(across(node - middle).norm() - radius) <
             round_tolerance * std::min(radius, size);
    };
    const auto outwards = [&](const Sample &sample) {
      return across(sample.position - middle) * sample.normal / radius;
    };
    if (!std::all_of(nodes.begin(), nodes.end(), is_on_it) ||
        std::any_of(samples.begin(), samples.end(),
                    [&](const Sample &own) { return std::abs(outwards(own)) < least_cosine; }))
      return std::nullopt;
    return formatted(" of radius %.5g around %s, %s", radius, text_of(middle, size),
                     outwards(samples[0]) < 0 ? "concave" : "convex");
  }

  const unsigned int dimension;
  Positions nodes;
  std::vector<Sample> samples;
  double area = 0;
};

} // namespace

std::string describe_faces(const Mesh &mesh, const FaceTable &table, const FaceGroup &group) {
  const GroupShape shape(mesh, table, group);
  std::string parts;
  for (const Region &region : mesh.regions)
    if (std::any_of(shape.cells.begin(), shape.cells.end(), [&](unsigned int cell) {
          return std::binary_search(region.cells.begin(), region.cells.end(), cell);
        }))
      parts += (parts.empty() ? "" : ", ") + label(region);
  const auto &[low, high] = shape.box.get_boundary_points();
  return formatted("%s; in %s; centre %s; from %s to %s", shape.kind(), parts,
                   shape.text_of(shape.centre, shape.size), shape.text_of(low, shape.size),
                   shape.text_of(high, shape.size));
}

} // namespace tertium
