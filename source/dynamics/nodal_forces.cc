#include "dynamics/nodal_forces.h"

namespace tertium {
namespace {

/// A node lands or lifts off where its force changes by this factor. That counts if such nodes bear
/// the second share of all.
constexpr double landing_factor = 10;
constexpr double landing_share = 1e-3;

/// The smoothest forces on some @p nodes with the same resultant and moment as the given @p forces.
Vector evened_out(const Space &space, const std::vector<unsigned int> &nodes, const Vector &x,
                  const Vector &forces) {
  namespace mpi = dealii::Utilities::MPI;
  const auto sum_of = [&](const auto &amount) {
    decltype(amount(Node())) sum{};
    for (const unsigned int node : nodes)
      if (space.owns(space.nodes[node]))
        sum += amount(space.nodes[node]);
    return mpi::sum(sum, space.communicator);
  };
  const auto place = [&](const Node &node) {
    return Vector3(node.position + vector_at(space, node, x));
  };
  const double count = sum_of([](const Node &) { return 1.0; });
  const Vector3 centre = sum_of(place) / count;
  const Vector3 force = sum_of([&](const Node &node) { return vector_at(space, node, forces); });
  const Vector3 moment = sum_of([&](const Node &node) {
    return cross_product_3d(place(node) - centre, vector_at(space, node, forces));
  });
  const Matrix3 spread = sum_of(
      [&](const Node &node) { return outer_product(place(node) - centre, place(node) - centre); });
  const Vector3 twist = invert(trace(spread) * identity_matrix() - spread) * moment;
  Vector even(space.partition);
  for (const unsigned int index : nodes)
    if (const Node &node = space.nodes[index]; space.owns(node))
      set_vector_at(space, node, force / count + cross_product_3d(twist, place(node) - centre),
                    even);
  return even;
}

} // namespace

NodalForces sort_forces(const ContactSystem &system, const Vector &x, const NodalActions &actions,
                        Vector damping) {
  const Space &space = system.space;
  NodalForces forces{actions.applied, actions.media, actions.friction, std::move(damping)};
  forces.outer.add(1, actions.volume, 1, actions.reactions);

  // A medium or a bond that has ended is only a load.
  Vector fading(space.partition);
  system.loads.for_each_fading_share(no_index, sink_into(space, fading));
  forces.outer += fading;
  forces.media -= fading;

  // What only keeps a region rigid is no outer force.
  for (const Connection *connection : system.connections) {
    if (connection->source == no_index)
      continue;
    const Boundary &boundary = space.model.boundaries[connection->source];
    if (boundary.attachment.kind != Attachment::rigid || boundary.regions.empty())
      continue;
    Vector own(space.partition);
    connection->add_applied(x, own);
    forces.outer.add(
        -1, own, 1,
        evened_out(space, system.conditions.selections[connection->source].nodes, x, own));
  }
  return forces;
}

bool has_contact_changed(const Space &space, const Vector &before, const Vector &after) {
  double changed = 0, all = 0;
  for (const Node &node : space.nodes)
    if (space.owns(node)) {
      const auto [low, high] = std::minmax(
          {vector_at(space, node, before).norm(), vector_at(space, node, after).norm()});
      changed += high > landing_factor * low ? high : 0;
      all += high;
    }
  sum_over_ranks(space.communicator, changed, all);
  return changed > landing_share * all;
}

} // namespace tertium
