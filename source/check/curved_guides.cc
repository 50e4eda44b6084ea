#include "check/curved_guides.h"

#include "base/parallel/collective.h"

#include <map>

namespace tertium {
namespace {

/// The normals that an owned node is held along, by its first displacement.
using GuideNormals = std::map<GlobalDof, std::vector<Vector3>>;

GuideNormals guide_normals(const DiscreteSystem &system) {
  GuideNormals normals;
  for (const Relation &relation : system.conditions.constraints().relations())
    if (const GlobalDof dof = relation.terms.front().first;
        relation.kind == Relation::normal && system.space.partition->in_local_range(dof))
      normals[dof].push_back(relation.direction);
  return normals;
}

/// How far a node that moves by @p motion leaves the arc whose @p chord starts at it. At an edge,
/// the arc belongs to the normal that fits it best.
double drift_from_arc(const Vector3 &motion, const Vector3 &chord,
                      const std::vector<Vector3> &normals) {
  double least = std::numeric_limits<double>::infinity();
  for (const Vector3 &normal : normals) {
    const double slide = (motion - (motion * normal) * normal) * chord / chord.norm();
    least = std::min(least, std::abs(normal * chord) / chord.norm_square() * slide * slide);
  }
  return least;
}

/// By index into Space::nodes.
std::map<unsigned int, double> drifts_of_nodes(const Space &space, const Selection &selection,
                                               const GuideNormals &normals, const Vector &x) {
  std::map<unsigned int, double> drifts;
  for (const unsigned int index : selection.faces) {
    const Cell &cell = space.cells[space.faces[index].cell];
    const ReferenceFace &face = space.reference(space.faces[index]);
    for (const unsigned int a : face.nodes) {
      const Node &node = space.node(cell, a);
      const auto held = normals.find(space.global_dof(node, 0));
      if (held == normals.end())
        continue;
      double &drift = drifts[space.node_index(cell, a)];
      for (const unsigned int b : face.nodes)
        if (b != a)
          drift = std::max(drift, drift_from_arc(vector_at(space, node, x),
                                                 space.node(cell, b).position - node.position,
                                                 held->second));
    }
  }
  return drifts;
}

} // namespace

std::vector<GuideDrift> measure_guide_drifts(const DiscreteSystem &system, const Vector &x) {
  const Space &space = system.space;
  const Conditions &conditions = system.conditions;
  const GuideNormals normals = guide_normals(system);
  const Vector reactions =
      conditions.constraints().nodal_reactions(system.residual().value, conditions.is_prescribed);
  std::vector<GuideDrift> drifts(space.model.boundaries.size());
  for (std::size_t boundary = 0; boundary < drifts.size(); ++boundary) {
    if (!space.model.boundaries[boundary].normal_displacement)
      continue;
    GuideDrift &drift = drifts[boundary];
    for (const auto &[node, distance] :
         drifts_of_nodes(space, conditions.selections[boundary], normals, x)) {
      drift.distance = std::max(drift.distance, distance);
      drift.work += distance * vector_at(space, space.nodes[node], reactions).norm();
    }
    drift.distance = dealii::Utilities::MPI::max(drift.distance, space.communicator);
    sum_over_ranks(space.communicator, drift.work);
  }
  return drifts;
}

} // namespace tertium
