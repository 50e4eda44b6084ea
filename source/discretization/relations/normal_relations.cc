#include "discretization/geometry.h"
#include "discretization/relations/relation_sources.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <set>

namespace tertium {
namespace {

/// Faces that meet at less than this angle are one smooth surface, as on a circle of 12 segments.
/// At a sharper edge the node is held along both normals.
constexpr double feature_angle = 35 * M_PI / 180;

/// One face at a node.
struct NormalFacet {
  Vector3 area; ///< Its normal, times its weight in the node's.
  unsigned int boundary = 0;
  bool is_also_fixed = false; ///< Along an axis.
};

bool is_smooth(const Vector3 &a, const Vector3 &b) {
  return a * b > std::cos(feature_angle) * a.norm() * b.norm();
}

/// With linear cells, it is the node's share of the area, so that an even pressure is borne
/// exactly. A quadratic vertex may have no share, but knows its own normal.
Vector3 facet_area(const Space &space, const Face &face, unsigned int a) {
  const Cell &cell = space.cells[face.cell];
  const ReferenceFace &reference = space.reference(face);
  const CellPositions positions(space, cell);
  const bool is_linear = space.model.degree == 1;
  Vector3 area;
  for (unsigned int q = 0; q < reference.quadrature.size(); ++q)
    area += (is_linear ? reference.quadrature.at(q, 0)[a] : 1) * positions.section(reference, q) *
            std::max(positions.depth(reference.quadrature, q),
                     space.model.depth_at(space.model.axis_tolerance()));
  if (is_linear)
    return area;
  const Matrix3 map = positions.jacobian(cell.element->at_nodes, a);
  const Vector3 normal = cross_product_3d(map * reference.tangents[0], map * reference.tangents[1]);
  return area.norm() / normal.norm() * normal;
}

/// The smooth pieces of surface at a node.
std::vector<Relation> smooth_pieces(const std::vector<NormalFacet> &facets) {
  boost::disjoint_sets_with_storage<> sets(facets.size());
  for (std::size_t k = 0; k < facets.size(); ++k)
    for (std::size_t l = 0; l < k; ++l)
      if (is_smooth(facets[k].area, facets[l].area))
        sets.union_set(k, l);
  std::vector<Relation> pieces;
  for (std::size_t root = 0; root < facets.size(); ++root) {
    if (sets.find_set(root) != root)
      continue;
    Relation &piece = pieces.emplace_back();
    piece.kind = Relation::normal;
    piece.is_strict = false;
    Vector3 unweighted;
    for (std::size_t k = 0; k < facets.size(); ++k)
      if (sets.find_set(k) == root) {
        piece.direction += facets[k].area;
        unweighted += facets[k].area / facets[k].area.norm();
        piece.source = std::max(piece.source, facets[k].boundary);
        piece.is_strict = piece.is_strict || facets[k].is_also_fixed;
      }
    piece.direction /= piece.direction.norm();
    piece.uncertainty = (piece.direction - unweighted / unweighted.norm()).norm();
  }
  return pieces;
}

/// The facets at each owned node of @p faces, which map to their boundaries.
std::map<unsigned int, std::vector<NormalFacet>>
facets_at_nodes(const Space &space, const std::map<unsigned int, unsigned int> &faces,
                const std::map<unsigned int, unsigned int> &fixed_faces) {
  std::map<unsigned int, std::vector<NormalFacet>> facets;
  for (const auto &[index, boundary] : faces) {
    const Face &face = space.faces[index];
    for (const unsigned int a : space.reference(face).nodes)
      if (const unsigned int node = space.node_index(space.cells[face.cell], a);
          space.owns(space.nodes[node]))
        facets[node].push_back(
            {facet_area(space, face, a), boundary, fixed_faces.count(index) > 0});
  }
  return facets;
}

/// Whether a face that is held along the axes goes on smoothly from @p piece. Holding the node
/// along both normals would keep it from sliding.
bool continues_into_support(const Space &space, const Node &node, const Relation &piece,
                            const std::vector<NormalFacet> &supports,
                            const std::vector<bool> &is_fixed) {
  Vector3 loose = piece.direction;
  for (unsigned int i = 0; i < space.dimension; ++i)
    loose[i] *= is_fixed[space.dof(node, i)] ? 0 : 1;
  return !piece.is_strict && loose.norm() < std::sin(feature_angle) &&
         std::any_of(supports.begin(), supports.end(), [&](const NormalFacet &facet) {
           return is_smooth(facet.area, piece.direction);
         });
}

} // namespace

std::vector<Relation> normal_relations(const Space &space, const std::vector<Selection> &selections,
                                       const std::vector<bool> &is_fixed) {
  std::map<unsigned int, unsigned int> guided_faces;
  std::map<unsigned int, unsigned int> fixed_faces;
  for (unsigned int index = 0; index < selections.size(); ++index) {
    const Boundary &boundary = space.model.boundaries[index];
    const bool fixes = std::any_of(&boundary.prescribed[0], &boundary.prescribed[space.dimension],
                                   [](const Load &load) { return bool(load); });
    for (const unsigned int face : selections[index].faces) {
      if (boundary.normal_displacement)
        guided_faces[face] = index;
      if (fixes)
        fixed_faces[face] = index;
    }
  }
  if (guided_faces.empty())
    fixed_faces.clear();
  std::set<GlobalDof> hanging;
  for (const Relation &relation : space.hanging)
    hanging.insert(relation.terms.front().first);

  auto supports = facets_at_nodes(space, fixed_faces, {});
  std::vector<Relation> relations;
  for (const auto &[index, facets] : facets_at_nodes(space, guided_faces, fixed_faces))
    for (Relation &piece : smooth_pieces(facets)) {
      const Node &node = space.nodes[index];
      if (hanging.count(space.global_dof(node, 0)) > 0 ||
          continues_into_support(space, node, piece, supports[index], is_fixed))
        continue;
      piece.position = node.position;
      for (unsigned int i = 0; i < space.dimension; ++i)
        piece.terms.emplace_back(space.global_dof(node, i), piece.direction[i]);
      relations.push_back(piece);
    }
  return sorted(gather_relations(space.communicator, relations));
}

} // namespace tertium
