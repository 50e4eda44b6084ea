#pragma once

#include "model/loads/load.h"

namespace tertium {

struct Boundary;

/// How the faces or cells of a boundary follow a pivot, and what acts on that. In 2D only the last
/// rotation and moment exist.
struct Attachment {
  enum Kind { none, rigid, distributed };

  explicit operator bool() const { return kind != none; }

  Kind kind = none; ///< Also in the load steps in which nothing follows the pivot.
  bool is_active = true;
  std::array<Load, 3> displacement, rotation, force, moment;
};

struct AttachmentKeys : KeysWithLoads {
  AttachmentKeys(Boundary &boundary, unsigned int dimension)
      : boundary(boundary), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  /// Hands the boundary's displacements and forces to its pivot. Call it once all loads of the
  /// @p section are located. Throws InputError for conditions that a pivot cannot take.
  void take_over_conditions(const Section &section) const;

private:
  Boundary &boundary;
  unsigned int dimension;
  std::string kind = "none";
};

} // namespace tertium
