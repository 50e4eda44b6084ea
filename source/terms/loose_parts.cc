#include "terms/loose_parts.h"

#include "material/rotation.h"

namespace tertium {
namespace {

/// A part in balance gets this share of its own stiffness, which roundoff does not swamp.
constexpr double least_drag = 1e-12;

/// A step is trusted to this share of the part's radius, or to this many times the last one.
constexpr double trusted_share = 0.1;
constexpr double trusted_growth = 10;

/// In sizes of the model.
constexpr double greatest_travel = 10;

} // namespace

template <typename Visit>
void LooseParts::for_each_node(const Visit &visit) const {
  for (std::size_t index = 0; index < space.nodes.size(); ++index)
    if (const unsigned int body = bodies.of_node[index]; body != no_index &&
                                                         !bodies.all[body].free_motions.empty() &&
                                                         space.owns(space.nodes[index]))
      visit(body, space.nodes[index]);
}

LooseParts::LooseParts(const Space &space, const Conditions &conditions,
                       const std::vector<Spring> &springs)
    : space(space), bodies(space, conditions, springs, Bodies::JoinedBy::all_cells),
      parts(bodies.all.size()) {}

std::vector<LooseParts::Mean> LooseParts::add_up(const Vector &state, const Vector &values) const {
  struct Sums {
    Vector3 sum, moment, offsets;
    double squares = 0, count = 0;
  };
  std::vector<Sums> sums(parts.size());
  for_each_node([&](unsigned int body, const Node &node) {
    const Vector3 offset = node.position - bodies.all[body].origin + vector_at(space, node, state);
    const Vector3 value = vector_at(space, node, values);
    Sums &own = sums[body];
    own = {own.sum + value, own.moment + cross_product_3d(offset, value), own.offsets + offset,
           own.squares + offset.norm_square(), own.count + 1};
  });
  MPI_Allreduce(MPI_IN_PLACE, sums.data(),
                static_cast<int>(sums.size() * (sizeof(Sums) / sizeof(double))), MPI_DOUBLE,
                MPI_SUM, space.communicator);
  std::vector<Mean> result(parts.size());
  for (std::size_t body = 0; body < parts.size(); ++body)
    if (const Sums &own = sums[body]; own.count > 0) {
      const Vector3 centre = own.offsets / own.count;
      const double radius = std::sqrt(own.squares / own.count - centre.norm_square());
      result[body] = {own.sum / own.count,
                      (own.moment - cross_product_3d(centre, own.sum)) / (radius * own.count),
                      radius, own.count};
    }
  return result;
}

std::optional<Vector> LooseParts::bend(const Step &step) const {
  if (std::none_of(bodies.all.begin(), bodies.all.end(), std::mem_fn(&Bodies::Body::is_hinged)))
    return std::nullopt;
  Vector held = step.motion;
  const std::vector<Vector3> rotations = bodies.remove_free_motions(held, &step.from);
  Vector result(space.partition);
  for_each_node([&](unsigned int body, const Node &node) {
    const Vector3 move =
        step.length * (vector_at(space, node, step.motion) - vector_at(space, node, held));
    const Vector3 on_arc = spin_of(step.length * rotations[body], move);
    for (unsigned int i = 0; i < space.dimension && bodies.all[body].is_hinged; ++i)
      result.local_element(space.dof(node, i)) = on_arc[i] - move[i];
  });
  return result;
}

void LooseParts::begin(const Instant & /*instant*/) {
  fault.clear();
  parts.assign(parts.size(), {});
}

bool LooseParts::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  const Model &model = space.model;
  for (std::size_t body = 0; body < parts.size(); ++body)
    if (const Bodies::Body &own = bodies.all[body];
        parts[body].travel > greatest_travel * model.extent) {
      fault = "Nothing stops " + bodies.describe(body) +
              ", which the loads drive. It is free for " + own.free_motions +
              ". Support it, or give it enough friction.";
      return false;
    }
  Vector unbalanced = residual.value;
  bodies.remove_free_motions(unbalanced, &iterate.state);
  unbalanced.sadd(-1, 1, residual.value);
  const std::vector<Mean> forces = add_up(iterate.state, unbalanced);
  for_each_node([&](unsigned int body, const Node &node) {
    const Mean &force = forces[body];
    const double trusted = std::max(trusted_share * force.radius,
                                    std::min(model.extent, trusted_growth * parts[body].last_move));
    for (unsigned int i = 0; i < space.dimension; ++i) {
      const unsigned int row = space.dof(node, i);
      const double stiffness = std::abs(tangent.matrix().stored.diagonal(row)) / force.n_nodes;
      tangent.add(row, row, force.size() / trusted + least_drag * stiffness);
    }
  });
  return true;
}

double LooseParts::safe_length(const Step &step) {
  const std::vector<Mean> motions = add_up(step.from, step.motion);
  double length = 1;
  for (std::size_t body = 0; body < parts.size(); ++body)
    if (motions[body].n_nodes > 0)
      length = std::min(length, 2 * space.model.extent / motions[body].mean.norm());
  return length;
}

double LooseParts::take_step(const Step &step) {
  const std::vector<Mean> motions = add_up(step.from, step.motion);
  for (std::size_t body = 0; body < parts.size(); ++body) {
    Part &part = parts[body];
    part.last_move = step.length * motions[body].size();
    part.travel += part.last_move;
  }
  return 0;
}

} // namespace tertium
