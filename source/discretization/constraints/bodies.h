#pragma once

#include "discretization/constraints/conditions.h"

#include <deal.II/lac/full_matrix.h>

namespace tertium {

/// Entry @p component of rigid mode @p mode at @p offset from the centre of rotation. The
/// translations come first, then the rotations, and last an even rise of the temperature.
double rigid_mode(unsigned int dimension, unsigned int mode, const Vector3 &offset,
                  unsigned int component);

/// Without that of the temperature.
constexpr unsigned int count_rigid_motions(unsigned int dimension) {
  return dimension * (dimension + 1) / 2;
}

/// Something besides the conditions that resists the rigid modes of one cell.
struct Spring {
  unsigned int node = 0;                ///< The modes turn about it,
  double length = 1;                    ///< by 1 at this distance.
  dealii::FullMatrix<double> stiffness; ///< Between the modes, scaled to about 1.
};

/// The connected parts of the mesh, and the rigid modes that their supports leave free.
class Bodies {
public:
  struct Body {
    unsigned int piece; ///< Its first.
    Point3 origin;
    double size = 0;
    dealii::FullMatrix<double> supports; ///< The Gram matrix of the rigid modes on the supports.
    std::string free_motions;            ///< In words; empty if it is held.
    bool has_free_temperature = false;
    bool is_hinged = false; ///< It is free to turn, and for nothing else.
  };

  enum class JoinedBy { all_cells, solids };

  /// Each of the @p springs is given on one rank. Collective.
  Bodies(const Space &space, const Conditions &conditions, const std::vector<Spring> &springs,
         JoinedBy joined_by, const Joints &joints = {});

  bool has_loose_part() const {
    return std::any_of(all.begin(), all.end(),
                       [](const Body &body) { return !body.free_motions.empty(); });
  }

  /// Takes each body's free motions out of a displacement, by least squares, and returns the
  /// rotation in those. They are those of a deformed @p state if that is given. Collective.
  std::vector<Vector3> remove_free_motions(Vector &displacement,
                                           const Vector *state = nullptr) const;

  /// What is left of a @p move from the state @p x without those, however far it turns. Collective.
  Vector deformation_in(Vector move, Vector x) const;

  /// A rigid mode of the body that has the node, where that has made a @p move.
  double mode_at(unsigned int node, unsigned int mode, unsigned int component,
                 const Vector3 &move = {}) const;

  /// "the part 'pin' at (0, 1)", for messages.
  std::string describe(unsigned int body) const;

  std::vector<Body> all;
  std::vector<unsigned int> of_piece; ///< For each piece of the mesh; no_index if left out.
  std::vector<unsigned int> of_node;  ///< The same for Space::nodes.

private:
  void connect(JoinedBy joined_by, Joints joints, const Linkages &linkages);

  const Space &space;
  const unsigned int n_modes; // of motion
};

} // namespace tertium
