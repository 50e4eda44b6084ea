#include "connections/bolt/bolt_cut.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "contact/search/box_tree.h"
#include "discretization/constraints/selection.h"
#include "discretization/constraints/unknown_flags.h"
#include "discretization/geometry.h"

namespace tertium {
namespace {

/// One iteration shortens a bolt by this share of its length at the most.
constexpr double longest_shortening = 0.1;

/// Supports may turn the axis by up to 25°. That of a part of a bolt with a head leans a little.
constexpr double least_free_cosine = 0.9;

OuterFaces faces_in_group(const Space &space, unsigned int group) {
  return {space,
          [group](const Face &face) {
            return std::count(face.groups.begin(), face.groups.end(), group) > 0;
          },
          true};
}

/// Those of the faces with a `Displacement normal` that have one of these unknowns of θ.
std::vector<Vector3> normals_of_guides(const Space &space, const std::set<GlobalDof> &nodes) {
  std::vector<Vector3> normals;
  for (const Boundary &boundary : space.model.boundaries)
    for (const unsigned int index :
         boundary.normal_displacement ? Selection(space, boundary).faces : Selection().faces) {
      const Cell &cell = space.cells[space.faces[index].cell];
      const ReferenceFace &face = space.reference(space.faces[index]);
      if (std::any_of(face.nodes.begin(), face.nodes.end(), [&](unsigned int a) {
            return nodes.count(dofs_of(space, space.node(cell, a)).temperature) > 0;
          }))
        normals.push_back(CellPositions(space, cell).section(face, 0));
    }
  return gather_items(space.communicator, normals, true);
}

} // namespace

BoltCut::BoltCut(const Space &space, const Bolt &bolt)
    : Mechanism(space, bolt.title, bolt.where), bolt(bolt), free_directions(identity_matrix()),
      axis(bolt.axis) {
  const std::array<OuterFaces, 2> sides{faces_in_group(space, bolt.sides[0]),
                                        faces_in_group(space, bolt.sides[1])};
  std::vector<FaceId> faces;
  std::vector<GlobalDof> nodes;
  for (const OuterFaces &side : sides) {
    for (const OuterFaces::Origin &origin : side.origins) {
      faces.push_back(origin.id);
      joints.emplace(sides[0].origins[0].piece, origin.piece);
    }
    for (const NodeDofs &dofs : side.dofs)
      nodes.push_back(dofs.temperature);
  }
  const bool is_first = dealii::Utilities::MPI::this_mpi_process(space.communicator) == 0;
  hide(space, is_first ? faces : std::vector<FaceId>(),
       is_first ? nodes : std::vector<GlobalDof>());
  pair_nodes(sides);

  // The cell in the middle of the cut tells how the axis has turned.
  const OuterFaces &below = sides[0];
  const Box box(std::vector<Point3>(below.nodes.begin(), below.nodes.end()));
  const auto remoteness = [&](const Vector3 &point) { return (point - box.center()).norm(); };
  const auto middle =
      std::min_element(below.faces.begin(), below.faces.end(), [&](const auto &a, const auto &b) {
        return remoteness(below.nodes[a.nodes[0]]) < remoteness(below.nodes[b.nodes[0]]);
      });
  const OuterFaces::Origin &origin = below.origins[middle - below.faces.begin()];
  Positions points{origin.inner_position};
  sums.terms = {{origin.inner_dofs.displacement, {}}};
  for (unsigned int v = 0; v < middle->n_vertices; ++v) {
    points.push_back(below.nodes[middle->nodes[v]]);
    sums.terms.push_back({below.dofs[middle->nodes[v]].displacement, {}});
  }
  cell_size = middle->depth;
  const std::vector<double> weights =
      weights_for_vector(space.dimension, points, cell_size * bolt.axis);
  for (std::size_t k = 0; k < weights.size(); ++k)
    sums.terms[k].weights[1] = weights[k];
  std::iter_swap(pairs.begin(), std::find_if(pairs.begin(), pairs.end(), [&](const Pair &pair) {
                   return pair.is_across && (pair.position - points[1]).norm() < 1e-3 * cell_size;
                 }));
  sums.terms.push_back({pairs[0].copy.displacement, {1}});
  sums.terms.push_back({pairs[0].original.displacement, {-1}});

  n_constraints = space.dimension;
  if (bolt.is_tightened)
    coordinates = {{longest_shortening * bolt.length, true}};
  const auto &[low, high] = box.get_boundary_points();
  choose_penalty(bolt.modulus, low.distance(high), box.center());
}

void BoltCut::pair_nodes(const std::array<OuterFaces, 2> &sides) {
  const OuterFaces &below = sides[0];
  const double tolerance = 1e-9 * space.model.extent;
  std::vector<Box> boxes;
  for (const Vector3 &node : below.nodes)
    boxes.push_back(box_around({node}));
  const BoxTree tree(boxes);
  for (const OuterFaces &side : sides)
    for (std::size_t node = 0; node < side.nodes.size(); ++node) {
      const Vector3 &position = side.nodes[node];
      const auto any = [](unsigned int) { return true; };
      const double distance = tree.nearest(position, 1, any).front().first;
      const unsigned int first = tree.meeting(box_around({position}, distance + tolerance)).front();
      if (side.dofs[node].temperature != below.dofs[first].temperature)
        pairs.push_back({Point3(position), side.dofs[node], below.dofs[first], &side != &below});
    }
}

void BoltCut::heed_supports(const std::vector<bool> &is_taken) {
  std::vector<Vector3> held = normals_of_guides(space, seam);
  std::vector<GlobalDof> dofs;
  for (const Pair &pair : pairs)
    for (unsigned int i = 0; i < space.dimension; ++i)
      dofs.insert(dofs.end(), {pair.copy.displacement + i, pair.original.displacement + i});
  const std::set<GlobalDof> taken = flagged_among(space.partition, is_taken, dofs);
  const std::size_t n_normals = held.size();
  for (std::size_t k = 0; k < dofs.size(); k += 2) {
    const unsigned int i = k / 2 % space.dimension;

    // A slanting guide takes the component that is nearest to its normal.
    const auto explains = [i](const Vector3 &normal) {
      return std::abs(normal[i]) > normal.norm() / 2;
    };
    if (taken.count(dofs[k]) > 0 && taken.count(dofs[k + 1]) > 0 &&
        std::none_of(held.data(), held.data() + n_normals, explains))
      held.push_back(identity_matrix()[i]);
  }

  constexpr double least_new_share = 0.1;
  for (const Vector3 &direction : held)
    if (const Vector3 rest = free_directions * direction;
        rest.norm() > least_new_share * direction.norm())
      free_directions -= outer_product(rest, rest) / rest.norm_square();
  if ((free_directions * bolt.axis).norm() < least_free_cosine)
    throw InputError(where, title + " cannot be shortened, since a Boundary holds its plane along "
                                    "the axis. Put its 'Point' where the shank is free.");
}

std::vector<Relation> BoltCut::relations(const std::vector<bool> &is_taken) {
  if (space.model.mechanical)
    heed_supports(is_taken);
  std::vector<Relation> all;
  const unsigned int dimension = space.dimension;
  for (const Pair &pair : pairs)
    for (unsigned int c = 0; c <= dimension; ++c) {
      const bool has_offset = pair.is_across && c < dimension;
      if (!space.partition->in_local_range(pair.copy.temperature) || !space.solves_for(c) ||
          (has_offset && &pair == pairs.data()))
        continue;
      Relation &relation = all.emplace_back(
          Relation{{Relation::link, 0, pair.position, {}},
                   {{pair.copy.of(c, dimension), 1}, {pair.original.of(c, dimension), -1}}});
      if (has_offset)
        relation.terms.insert(relation.terms.end(), {{pairs[0].copy.displacement + c, -1},
                                                     {pairs[0].original.displacement + c, 1}});
    }
  pairs = std::vector<Pair>();
  return all;
}

void BoltCut::start_from(const Vector &x, const Memory &found) {
  first_shortening = found.empty() ? 0 : found.at(0);
  first_force = found.empty() ? 0 : found.at(1);
  Mechanism::start_from(x, found);
}

void BoltCut::resume(const Instant &instant) {
  shortening = bolt.is_shortened ? bolt.shortening.ramped(bolt.point, instant.time,
                                                          instant.shortfall, first_shortening)
               : memory.empty()  ? 0
                                 : memory[0];
  preload = bolt.is_tightened
                ? bolt.preload.ramped(bolt.point, instant.time, instant.shortfall, first_force)
                : 0;
}

void BoltCut::follow(const Values &values) {
  axis = free_directions * (cell_size * bolt.axis + NodeSums::vector_in(values, 1));
  axis /= axis.norm();
  if (bolt.is_tightened)
    shortening = -NodeSums::vector_in(values, 0) * axis;
}

Mechanism::Equations BoltCut::equations(const Variables &variables) const {
  const auto projected = [&](const Triple &vector) {
    Triple result;
    for (unsigned int i = 0; i < 3; ++i)
      result[i] = Triple(free_directions[i]) * vector;
    return result;
  };
  const Triple along = projected(Triple(cell_size * bolt.axis) + variables.sums[1]);
  const Number length = shortening + (bolt.is_tightened ? variables.changes[0] : Number(0));
  const Number factor = length / std::sqrt(along * along);
  const Triple misfit = projected(variables.sums[0]) + factor * along;
  return {{misfit.begin_raw(), misfit.begin_raw() + space.dimension}, preload * length};
}

bool BoltCut::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  return Mechanism::linearize(iterate, residual, tangent) && weakest_point().fault.empty();
}

WeakestPoint BoltCut::weakest_point() const {
  WeakestPoint weakest;
  if (std::abs(shortening) > bolt.length)
    weakest.fault = "Nothing takes up the preload of " + title +
                    ", however far it is shortened. Check that its head and its nut are bonded to "
                    "it, and that they meet the parts under a Third medium.";
  return weakest;
}

Columns BoltCut::columns() const {
  return {{bolt.name + ".force", force()}, {bolt.name + ".shortening", shortening}};
}

} // namespace tertium
