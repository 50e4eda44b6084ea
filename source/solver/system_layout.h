#pragma once

#include "solver/ties.h"

#include <array>

namespace tertium {

/// Differences in temperature below this share of its size are not resolved.
constexpr double least_temperature_share = 1e-8;

/// How the unknowns are arranged. Each rank owns a run of each field.
struct SystemLayout {
  Partition partition;
  std::array<Range, n_fields> fields;
  std::vector<bool> prescribed; ///< For owned and ghost entries. It includes the ties' followers.
  Ties ties;

  /// Whether the tangent's block of the first two fields is, and that of the third.
  bool is_symmetric = true;

  /// Whether the heat capacity may have peaks, which a full step in the temperature would leap.
  bool has_varying_capacity = false;

  /// Whether a solid may turn far stiffer within a step, as where it stops flowing.
  bool has_kinks = false;

  /// Whether a barrier in the energy has slack variables, so that iterates may lie beyond it.
  bool has_slacks = false;

  /// Whether some couplings hold constraints, by springs that are far stiffer than the solids.
  bool has_penalties = false;

  /// Whether forces that are lost in the roundoff of the stiffness may still move a part far.
  bool has_masses = false;

  unsigned int components = 1;     ///< Of the displacement, which is stored node by node.
  unsigned int n_rigid_modes = 0;  ///< Modes of the displacement that cost no energy,
  std::vector<double> rigid_modes; ///< one after the other.

  /// With quadratic cells, how each owned node's displacement lies between those of the vertices.
  /// The links join first components, and a vertex has none.
  std::vector<Ties::Link> between_vertices;
  bool is_quadratic = false;

  /// Owned and ghost entries of the displacement that can become very stiff or very soft in the
  /// stored matrix.
  std::vector<unsigned int> irregular_zone;

  /// For each owned entry of the displacement, whether only very soft material holds it. Norms
  /// count these with the auxiliary field, where the stiff material cannot hide them. May be empty.
  std::vector<bool> is_soft;

  /// The field that an owned row of @p field is measured with.
  std::size_t measured_with(std::size_t field, unsigned int row) const {
    return row < is_soft.size() && is_soft[row] ? std::size_t{auxiliary_field} : field;
  }

  /// The highest value of the temperature less the lowest. Collective.
  double diffusive_spread(const Vector &x) const;

  Range energetic() const { return {0, fields[auxiliary_field].end}; }
  MPI_Comm communicator() const { return partition->get_mpi_communicator(); }
};

} // namespace tertium
