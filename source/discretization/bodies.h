#pragma once

#include "discretization/conditions.h"

#include <deal.II/lac/full_matrix.h>

namespace tertium {

/// Entry @p component of rigid mode @p mode at @p offset from the centre of rotation. The
/// translations come first.
double rigid_mode(unsigned int dimension, unsigned int mode, const Vector3 &offset,
                  unsigned int component);

/// The connected pieces of the mesh, and the rigid motions that their supports leave free.
class Bodies {
public:
  struct Body {
    unsigned int domain; ///< That of its first cell.
    Point3 origin;
    double size = 0;
    dealii::FullMatrix<double> supports; ///< The Gram matrix of the rigid modes on the supports.
    std::string free_motions;            ///< In words; empty if it is held.
  };

  enum class JoinedBy { all_cells, solids };

  /// Collective.
  Bodies(const Space &space, const Conditions &conditions, JoinedBy joined_by);

  /// Takes each body's free motions out of a displacement, by least squares. Collective.
  void remove_free_motions(Vector &displacement) const;

  std::vector<Body> all;
  std::vector<unsigned int> of_cell; ///< For each cell of the model's mesh; no_index if left out.
  std::vector<unsigned int> of_node; ///< The same for Space::nodes.

private:
  void connect(JoinedBy joined_by);
  double mode_at(unsigned int node, unsigned int mode, unsigned int component) const;

  const Space &space;
  const unsigned int n_modes;
};

} // namespace tertium
