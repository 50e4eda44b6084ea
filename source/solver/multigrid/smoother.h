#pragma once

#include "solver/multigrid/node_slots.h"
#include "solver/multigrid/sweeps.h"

#include <deal.II/base/tensor.h>

#include <optional>

namespace tertium {

/// Makes the sweeps for a matrix. Nodes that are coupled far more strongly than the others, as
/// across flat cells, are solved for together.
class Smoother {
public:
  Smoother(const SystemLayout &layout, const NodeSlots &nodes, const Tangent &tangent)
      : sweeps{nodes.dimension}, layout(layout), nodes(nodes), tangent(tangent) {}

  /// Takes up the present rows of all owned nodes but those that are @p left_out.
  void update(const std::vector<bool> &left_out);

  Sweeps sweeps;

private:
  void find_clusters();
  void add_cluster(const std::vector<unsigned int> &cluster);

  const SystemLayout &layout;
  const NodeSlots &nodes;
  const Tangent &tangent;
  const SparseMatrix &matrix = tangent.stored;
  std::vector<std::vector<unsigned int>> clusters;
  std::vector<unsigned int> places; // of the nodes in the sweep; no_index for those to come
  std::vector<std::optional<dealii::Tensor<2, 3>>> inner; // the blocks within one cluster
};

} // namespace tertium
