#pragma once

#include "base/no_index.h"
#include "mesh/between/skin.h"

#include <memory>

namespace tertium {

/// A triangle or tetrahedron of a medium that the program meshes. Its base lies on one surface and
/// its apex on the other, and each of its vertices is tied to a weighted sum of the skin's nodes.
struct GapCell {
  /// What the cell stands for. It stays the same from one meshing to the next.
  struct Key {
    static constexpr unsigned int on_edge = no_index - 1, at_tip = no_index;

    unsigned int medium;
    unsigned int node;
    unsigned int own_sheet; ///< Or one of the two values above.
    unsigned int opposite_sheet;

    auto tied() const { return std::tie(medium, node, own_sheet, opposite_sheet); }
    bool operator<(const Key &other) const { return tied() < other.tied(); }

    /// Whether it only keeps an edge or a tip out of a face, and so has no area that conducts.
    bool is_guard() const { return own_sheet >= on_edge; }
  };

  /// One node's weights in the base's centre, in the apex, and in the two axes of the base.
  struct Link {
    unsigned int node;
    double base, apex;
    std::array<double, 2> axes;
  };

  /// The cell for some positions of the nodes.
  struct Shape {
    Vector3 centre;
    std::array<Vector3, 2> axes;
    Vector3 normal; ///< From the base towards the apex.
    Vector3 lean;   ///< The part of the apex's offset that is along the base.
    double gap;     ///< The rest. It includes the slack.
  };

  Shape shape(const Positions &positions) const;

  /// How far the apex has slid along the base since the meshing.
  Vector3 slip(const Shape &shape) const;

  /// The weight of a link in one of the vertices. The apex comes last.
  double weight(const Link &link, unsigned int vertex) const;

  /// A vertex of the stress-free shape, from the centre of the base.
  Vector3 offset(unsigned int vertex) const;

  Key key{};
  unsigned int dimension = 0;
  std::uint64_t host = 0; ///< The SkinFace::cell whose rank it goes to.
  double area = 0;        ///< In 2D, per unit of depth.
  double depth = 1;       ///< Its length round the axis in an axisymmetric model.
  double size = 0;        ///< Of the faces that it joins.
  double height = 0;      ///< Of its stress-free shape.
  double slack = 0;       ///< How far the faces may overlap. It is negative where they bulge.

  /// Like #area, on the side of the base and on that of the apex.
  std::array<double, 2> face_areas{};

  /// Its force against slip, over its load and per face slid; and the shear modulus that gives it.
  double grip = 0, grip_modulus = 0;
  Vector3 earlier_slip; ///< Of the cell that it has replaced within a substep.

  Shape meshed{};
  std::vector<Link> links; ///< By rising node.
};

/// All media that the program meshes, at one time. It is the same on every rank.
struct GapMesh {
  /// no_index if there is none.
  unsigned int find(const GapCell::Key &key) const;

  std::vector<GapCell> cells; ///< By rising key.

  /// Each medium with each face of the skin that it lies on, in rising order.
  std::vector<std::pair<unsigned int, unsigned int>> faces;
};

/// What a cell does in a solution.
struct GapCellState {
  double gap = 0;
  double force = 0; ///< Across it, positive in compression.
  double heat_flow = 0;
  double whole_force = 0; ///< With that along it.
};

/// A mesh with what its cells did in a solution.
struct SolvedGaps {
  std::shared_ptr<const GapMesh> mesh = std::make_shared<GapMesh>();
  std::vector<GapCellState> states;
};

/// Whether a cell is so flat that its force is mostly the barrier's.
inline bool bears_load(const GapCell &cell, const GapCellState &state) {
  constexpr double closed_share = 0.3;
  return state.force > 0 && state.gap < closed_share * cell.height;
}

} // namespace tertium
