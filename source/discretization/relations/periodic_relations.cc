#include "base/parallel/collective.h"
#include "discretization/geometry.h"
#include "discretization/relations/relation_sources.h"

#include <deal.II/numerics/rtree.h>

namespace tertium {
namespace {

/// Nodes match if they lie within this share of the model's size, which allows for rounded files.
constexpr double match_tolerance = 1e-6;

struct SideNode {
  Point3 position;
  std::array<GlobalDof, n_fields> dofs{};
  bool has_auxiliary = false;
};

/// The nodes of one side, which rank 0 gets from all.
class PeriodicSide {
public:
  PeriodicSide(const Space &space, const Place &place)
      : space(space), place(place), selection(space, place) {
    std::vector<bool> has_auxiliary(space.nodes.size());
    for (const unsigned int index : selection.faces)
      if (const Cell &cell = space.cells[space.faces[index].cell];
          cell.n_components > space.dimension + 1)
        for (const unsigned int a : space.reference(space.faces[index]).nodes)
          has_auxiliary[space.node_index(cell, a)] = true;
    for (const unsigned int index : selection.nodes) {
      const Node &node = space.nodes[index];
      SideNode &record = nodes.emplace_back(SideNode{node.position, {}, has_auxiliary[index]});
      for (const Field field : all_fields)
        if (field != auxiliary_field || record.has_auxiliary)
          record.dofs[field] = space.partition->local_to_global(node.dofs[field]);
    }
    nodes = gather_items(space.communicator, nodes, false);

    std::vector<Point3> positions;
    std::vector<std::pair<Point3, unsigned int>> entries;
    for (const SideNode &node : nodes) {
      positions.push_back(node.position);
      entries.emplace_back(node.position, entries.size());
    }
    centre = from_first_rank(space.communicator,
                             nodes.empty() ? Point3() : dealii::BoundingBox<3>(positions).center());
    tree = dealii::pack_rtree(entries);
  }

  /// The node that matches @p node of the side @p other. Throws InputError if there is none.
  const SideNode &partner_of(const SideNode &node, const PeriodicSide &other) const {
    const Point3 wanted = node.position + (centre - other.centre);
    std::vector<std::pair<Point3, unsigned int>> nearest;
    tree.query(boost::geometry::index::nearest(wanted, 1), std::back_inserter(nearest));
    if (nearest[0].first.distance(wanted) > match_tolerance * space.model.extent)
      throw InputError(place.where,
                       "The node of " + other.place.title + " at " +
                           point_text(node.position, space.dimension) + " has no partner on " +
                           place.title + ", at " + point_text(wanted, space.dimension) +
                           ". Periodic faces must be shifted copies of each other, with the same "
                           "mesh; in Gmsh, use Periodic Curve or Periodic Surface.");
    return nodes[nearest[0].second];
  }

  /// Adds this rank's faces of a medium whose partners on the side @p other are a solid's.
  void add_walls(const PeriodicSide &other, std::set<unsigned int> &walls) const {
    const auto is_medium = [&](unsigned int face) { return is_of_medium(face); };
    if (!dealii::Utilities::MPI::logical_or(
            std::any_of(selection.faces.begin(), selection.faces.end(), is_medium),
            space.communicator))
      return;
    std::vector<Point3> solid_faces;
    for (const unsigned int face : other.selection.faces)
      if (!is_of_medium(face))
        solid_faces.push_back(centre_of(face) + (centre - other.centre));
    const auto partners = dealii::pack_rtree(gather_items(space.communicator, solid_faces, true));
    for (const unsigned int face : selection.faces) {
      std::vector<Point3> nearest;
      partners.query(boost::geometry::index::nearest(centre_of(face), 1),
                     std::back_inserter(nearest));
      if (is_of_medium(face) && !nearest.empty() &&
          nearest[0].distance(centre_of(face)) <= match_tolerance * space.model.extent)
        walls.insert(face);
    }
  }

  std::vector<SideNode> nodes;
  Point3 centre;

private:
  bool is_of_medium(unsigned int face) const {
    return space.model.domains[space.cells[space.faces[face].cell].domain].is_medium();
  }

  Point3 centre_of(unsigned int index) const {
    const Face &face = space.faces[index];
    return CellPositions(space, space.cells[face.cell]).position(space.reference(face).centre, 0);
  }

  const Space &space;
  const Place &place;
  const Selection selection;
  dealii::RTree<std::pair<Point3, unsigned int>> tree;
};

std::vector<Relation> relations_between(const Space &space, unsigned int pair,
                                        const PeriodicSide &leading,
                                        const PeriodicSide &following) {
  for (const SideNode &node : leading.nodes)
    following.partner_of(node, leading);
  const Vector3 period = following.centre - leading.centre;
  std::vector<Relation> relations;
  for (const SideNode &node : following.nodes) {
    const SideNode &partner = leading.partner_of(node, following);
    for (const Field field : all_fields) {
      if (field == auxiliary_field && !(node.has_auxiliary && partner.has_auxiliary))
        continue;
      for (unsigned int k = 0; k < space.field_width(field); ++k)
        relations.push_back({{Relation::periodic, pair, node.position, period},
                             {{node.dofs[field] + k, 1}, {partner.dofs[field] + k, -1}}});
    }
  }
  return relations;
}

} // namespace

std::vector<Relation> periodic_relations(const Space &space, unsigned int pair,
                                         std::set<unsigned int> &walls) {
  const std::array<Place, 2> &places = space.model.periodicity.pairs[pair];
  const PeriodicSide leading(space, places[0]);
  const PeriodicSide following(space, places[1]);
  if (following.centre.distance(leading.centre) <= match_tolerance * space.model.extent)
    throw InputError(places[0].where, places[0].title + " and " + places[1].title +
                                          " lie in the same place. A pair must be opposite faces.");

  leading.add_walls(following, walls);
  following.add_walls(leading, walls);
  std::vector<Relation> relations;
  on_first_rank(space.communicator,
                [&] { relations = relations_between(space, pair, leading, following); });
  return relations;
}

} // namespace tertium
