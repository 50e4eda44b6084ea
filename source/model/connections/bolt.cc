#include "model/connections/bolt.h"

#include "base/text.h"
#include "mesh/cell_geometry.h"
#include "mesh/mesh_cut.h"
#include "mesh/mesh_tools.h"
#include "mesh/separate_bodies.h"
#include "model/model.h"

#include <deal.II/base/symmetric_tensor.h>

namespace tertium {
namespace {

/// The cells of a bolt's regions. With none, those of all solids.
class Shank {
public:
  Shank(const Model &model, const std::vector<unsigned int> &regions)
      : mesh(model.whole_mesh->mesh) {
    const std::vector<bool> is_named = model.outline.pieces_in(regions);
    for (const unsigned int piece : model.whole_mesh->pieces)
      has.push_back((regions.empty() || is_named[piece]) && model.is_solid(piece));
  }

  /// The number of the connected part of it that each cell is in.
  std::vector<unsigned int> bodies() const {
    WholeMesh alone{{mesh.dimension, mesh.nodes, {}, {}, {}}, {}};
    for (unsigned int cell = 0; cell < has.size(); ++cell)
      if (has[cell])
        alone.mesh.cells.push_back(mesh.cells[cell]);
    const std::vector<unsigned int> of_pieces =
        number_bodies(alone.survey(), [](unsigned int) { return true; });
    std::vector<unsigned int> numbers(has.size(), no_index);
    for (unsigned int cell = 0, own = 0; cell < has.size(); ++cell)
      if (has[cell])
        numbers[cell] = of_pieces[alone.pieces[own++]];
    return numbers;
  }

  Point3 centre_of(unsigned int cell) const {
    const unsigned int n_vertices = vertex_count(mesh.cells[cell].shape);
    Point3 centre;
    for (unsigned int v = 0; v < n_vertices; ++v)
      centre += point_at(mesh.nodes[mesh.cells[cell].nodes[v]]) / n_vertices;
    return centre;
  }

  /// The centroid, and the second moments about it over the volume.
  std::pair<Point3, dealii::SymmetricTensor<2, 3>> moments() const {
    std::vector<std::pair<Point3, double>> points;
    for (unsigned int index = 0; index < has.size(); ++index)
      if (has[index])
        add_points(mesh.cells[index], points);
    double volume = 0;
    Point3 centroid;
    for (const auto &[place, weight] : points) {
      volume += weight;
      centroid += weight * place;
    }
    centroid /= volume;
    Matrix3 second;
    for (const auto &[place, weight] : points)
      second += weight / volume * outer_product(place - centroid, place - centroid);
    return {centroid, symmetrize(second)};
  }

  /// The least and the greatest coordinate along an @p axis, from a @p point.
  std::pair<double, double> reach(const Point3 &point, const Vector3 &axis) const {
    double low = std::numeric_limits<double>::infinity(), high = -low;
    for (unsigned int cell = 0; cell < has.size(); ++cell)
      for (std::size_t a = 0; has[cell] && a < mesh.cells[cell].nodes.size(); ++a) {
        const double along = (point_at(mesh.nodes[mesh.cells[cell].nodes[a]]) - point) * axis;
        low = std::min(low, along);
        high = std::max(high, along);
      }
    return {low, high};
  }

  std::vector<bool> has; ///< By cell of the mesh.

private:
  /// The Gauss points of second order, which lie between the centre and the vertices.
  void add_points(const MeshCell &cell, std::vector<std::pair<Point3, double>> &points) const {
    const ShapeFacts &facts = shape_table(cell.shape);
    const double share = 1 / std::sqrt(facts.is_simplex ? facts.dimension + 2.0 : 3.0);
    const double size = !facts.is_simplex ? 1 : facts.dimension == 2 ? 0.5 : 1.0 / 6;
    const CellGeometry geometry(mesh, cell);
    for (unsigned int v = 0; v < facts.n_vertices; ++v) {
      Coordinates reference = facts.centre();
      for (unsigned int i = 0; i < 3; ++i)
        reference[i] += share * (facts.node_points[v][i] - reference[i]);
      const ShapeValues basis(cell.shape, cell.nodes.size(), reference);
      const auto [x, y, z] = geometry.position(basis);
      points.emplace_back(Point3(x, y, z),
                          size / facts.n_vertices * determinant(geometry.tangents(basis)));
    }
  }

  const Mesh &mesh;
};

void place_plane(const Shank &shank, const Model &model, Bolt &bolt) {
  constexpr double least_slenderness = 1.1;
  const auto [centroid, second] = shank.moments();
  if (bolt.axis.norm() == 0) {
    const auto axes = eigenvectors(second);
    if (!model.is_axisymmetric() && axes[0].first < std::pow(least_slenderness, 2) * axes[1].first)
      throw InputError(bolt.where, bolt.title + " has no long axis. Give its 'Axis'.");
    bolt.axis = model.is_axisymmetric() ? identity_matrix()[1] : axes[0].second;
    bolt.axis *= bolt.axis[0] + bolt.axis[1] + bolt.axis[2] < 0 ? -1 : 1;
  }
  const auto [low, high] = shank.reach(centroid, bolt.axis);
  bolt.length = high - low;
  if (!bolt.has_point)
    bolt.point = centroid + (low + high) / 2 * bolt.axis;
}

void check_cut(const Shank &shank, const std::vector<InnerFace> &faces, const Model &model,
               const Bolt &bolt) {
  const auto in_shank = [&](const InnerFace &face) {
    return face[shank.has[face[0].cell] ? 0 : 1];
  };
  const std::string plane =
      "The plane of " + bolt.title + " through " + point_text(bolt.point, model.dimension());
  if (std::none_of(faces.begin(), faces.end(), [&](const InnerFace &face) {
        return shank.has[face[0].cell] && shank.has[face[1].cell];
      })) {
    const auto [low, high] = shank.reach(bolt.point, bolt.axis);
    throw InputError(bolt.where,
                     plane + formatted(" cuts nothing: its regions reach from %.6g to %.6g along "
                                       "the axis from there. Put its 'Point' into the shank, with "
                                       "at least one cell on either side.",
                                       low, high));
  }
  const std::vector<unsigned int> bodies = shank.bodies();
  for (const InnerFace &face : faces)
    if (bodies[in_shank(face).cell] != bodies[in_shank(faces[0]).cell])
      throw InputError(bolt.where, plane +
                                       " cuts several separate pieces of its regions. Give each "
                                       "bolt a region and a Bolt section of its own.");
}

Point3 centre_of_face(const Mesh &mesh, const std::vector<unsigned int> &vertices) {
  Point3 centre;
  for (const unsigned int vertex : vertices)
    centre += point_at(mesh.nodes[vertex]) / static_cast<double>(vertices.size());
  return centre;
}

std::set<FaceKey> named_faces(const Mesh &mesh, const FaceTable &table, const Bolt &bolt) {
  std::set<FaceKey> named;
  for (const unsigned int group : bolt.face_groups)
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces) {
      const auto [first, end] = table.find(face);
      if (end - first != 2)
        throw InputError(bolt.where, bolt.title + " has a face on the outside, at " +
                                         point_text(centre_of_face(mesh, face), mesh.dimension) +
                                         ". Name faces that run through its shank.");
      named.insert(first->key);
    }
  return named;
}

/// The cut follows the named faces, or else those between the cells whose centres lie on either
/// side of the plane.
void cut_at_plane(const Shank &shank, Model &model, Bolt &bolt) {
  Mesh &mesh = model.whole_mesh->mesh;
  const std::vector<unsigned int> &pieces = model.whole_mesh->pieces;
  MeshCut cut(mesh, [&](unsigned int cell) { return model.is_solid(pieces[cell]); });
  const std::set<FaceKey> named = named_faces(mesh, cut.table, bolt);
  const auto side_of = [&](const CellFace &face) {
    constexpr double roundoff = 1e-9;
    const Point3 from = named.empty()
                            ? bolt.point
                            : centre_of_face(mesh, face_vertices(mesh.cells[face.cell], face.face));
    return (shank.centre_of(face.cell) - from) * bolt.axis > roundoff * bolt.length ? 1 : 0;
  };
  const std::vector<InnerFace> faces = cut.select([&](const InnerFace &face) {
    return (shank.has[face[0].cell] || shank.has[face[1].cell]) &&
           (named.empty() || named.count(face[0].key) > 0) && side_of(face[0]) != side_of(face[1]);
  });
  if (faces.size() < named.size())
    throw InputError(bolt.where,
                     bolt.title +
                         " has 'Faces' that run along its 'Axis'. Give an axis across them.");
  check_cut(shank, faces, model, bolt);
  cut.apply(faces, {});

  std::array<FaceGroup, 2> sides;
  std::array<std::set<unsigned int>, 2> nodes;
  for (const InnerFace &face : faces)
    for (const CellFace &own : face) {
      const std::vector<unsigned int> vertices = face_vertices(mesh.cells[own.cell], own.face);
      sides[side_of(own)].faces.push_back(vertices);
      nodes[side_of(own)].insert(vertices.begin(), vertices.end());
      bolt.modulus =
          std::max(bolt.modulus,
                   model.domains[model.piece_domains[pieces[own.cell]]].material.moduli.young());
    }
  for (const unsigned int node : nodes[0])
    if (nodes[1].count(node) > 0)
      throw InputError(bolt.where,
                       bolt.title + " shares nodes with another part in its plane, as at " +
                           point_text(mesh.nodes[node], mesh.dimension) +
                           ", so it cannot be shortened there. Put its 'Point' where the shank is "
                           "free, or list all of the shank under 'Regions'.");
  for (unsigned int side = 0; side < 2; ++side) {
    bolt.sides[side] = mesh.face_groups.size();
    mesh.face_groups.push_back(std::move(sides[side]));
  }
}

} // namespace

void BoltKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Regions", regions, "The names or numbers of the regions of its shank.");
  prm.add_parameter("Faces", faces,
                    "Instead, face groups that run through the shank. They need an Axis.");
  prm.add_parameter("Point", point,
                    "A point of the plane in which it is shortened. Left out, its middle.");
  prm.add_parameter("Axis", axis, "The normal of that plane. Left out, its long axis.");
  add_load(prm, "Preload", bolt.preload,
           "Its force at the end of each load step in which it is tightened. It may depend on t.");
  add_load(prm, "Shortening", bolt.shortening,
           "By how much it is shorter than it is drawn, where that is given instead.");
}

void BoltKeys::finish_parameters() {
  if (split_list(regions).empty() == split_list(faces).empty())
    throw ParameterError(
        "Regions", faces.empty() ? "'Regions' is missing. List the regions of the bolt's shank."
                                 : "A Bolt takes 'Regions' or 'Faces', not both.");
  if (!faces.empty() && (axis.empty() || !point.empty()))
    throw ParameterError("Faces", "A Bolt with 'Faces' needs an 'Axis', and no 'Point'.");
  if ((!bolt.preload && !bolt.shortening) || bolt.preload.varies_in_space())
    throw ParameterError("Preload", "A Bolt needs a 'Preload': its force, as a number or a formula "
                                    "in t alone.");
  if (bolt.shortening.varies_in_space())
    throw ParameterError("Shortening", "'Shortening' can only depend on t.");
  bolt.has_point = !point.empty();
  if (bolt.has_point)
    bolt.point = point_of(point, dimension);
  if (!axis.empty())
    bolt.axis = direction_of(axis, dimension, "Axis");
}

DuringKeys tightening_keys(Bolt &bolt, std::vector<std::string> load_steps) {
  return {bolt.tightened_in, std::move(load_steps), "Tightened in",
          "Those load steps. In all others it keeps its length. Left out, the first."};
}

DuringKeys shortening_keys(Bolt &bolt, std::vector<std::string> load_steps) {
  return {bolt.shortened_in, std::move(load_steps), "Shortened in",
          "The load steps in which that is given. Left out, the first."};
}

void read_bolts(const Section &root, Model &model) {
  for (const Section &section : root.named_subsections("Bolt")) {
    Bolt &bolt = model.bolts.emplace_back();
    BoltKeys keys(bolt, model.dimension());
    DuringKeys tightening = tightening_keys(bolt, load_step_names(root));
    DuringKeys shortening = shortening_keys(bolt, load_step_names(root));
    section.read({&keys, &tightening, &shortening});
    keys.locate_loads(section);
    for (During *during : {&bolt.tightened_in, &bolt.shortened_in})
      if (during->steps.empty())
        during->steps = {0};
    if (bolt.preload && bolt.shortening && bolt.tightened_in.meets(bolt.shortened_in))
      throw InputError(section.where("Shortening"),
                       "A Bolt cannot have both a 'Preload' and a 'Shortening' in one load step. "
                       "Keep them apart with 'Tightened in' and 'Shortened in'.");
    bolt.is_tightened = bool(bolt.preload);
    bolt.is_shortened = !bolt.preload;
    bolt.name = section.name();
    bolt.title = "Bolt " + in_quotes(bolt.name);
    bolt.where = section.where(keys.point.empty() ? "Regions" : "Point");
    if (model.triangulation)
      throw InputError(section.where(), "A Bolt cuts the mesh, which cannot be done to a program's "
                                        "own triangulation. Pass a Mesh instead.");
    if (!keys.faces.empty()) {
      bolt.face_groups = find_face_groups(model.outline, keys.faces, section.where("Faces"));
      continue;
    }
    bolt.regions = find_regions(model.outline, keys.regions, section.where("Regions"));
    if (std::none_of(bolt.regions.begin(), bolt.regions.end(),
                     [&](unsigned int region) { return model.has_solid_in(region); }))
      throw InputError(section.where("Regions"),
                       bolt.title + " lies in a medium. List regions of solids.");
  }
}

void cut_shank(Bolt &bolt, Model &model) {
  const Shank shank(model, bolt.regions);
  place_plane(shank, model, bolt);
  cut_at_plane(shank, model, bolt);
}

} // namespace tertium
