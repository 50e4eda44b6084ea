#pragma once

#include "contact/skin/skin.h"

namespace tertium {

/// A cell of a medium that the program meshes. Its apex is the mortar mean of the secondary surface
/// around one node, and its base is that of the primary surface opposite.
struct GapCell {
  /// What the cell stands for. It stays the same from one meshing to the next.
  struct Key {
    static constexpr unsigned int on_edge = no_index - 1, at_tip = no_index;

    unsigned int medium;
    unsigned int node;        ///< Its id.
    unsigned int own_surface; ///< Or one of the two values above.
    unsigned int opposite_surface;

    auto tied() const { return std::tie(medium, node, own_surface, opposite_surface); }
    bool operator<(const Key &other) const { return tied() < other.tied(); }

    /// Whether it only keeps an edge or a tip out of a face, and so has no area that conducts.
    bool is_edge_cell() const { return own_surface >= on_edge; }
  };

  /// One node's mortar weights in the base's centre, in the apex, and in the two axes of the base.
  struct Link {
    unsigned int node;
    double base, apex;
    std::array<double, 2> axes;
  };

  /// Coordinates along the base, in multiples of its axes.
  using Along = dealii::Tensor<1, 2>;

  /// The cell for some positions of the nodes.
  struct Shape {
    /// The reciprocal basis of the axes.
    std::array<Vector3, 2> duals() const;

    /// Where the apex stands over the base.
    Along place() const;

    Vector3 centre;
    std::array<Vector3, 2> axes;
    Vector3 normal; ///< From the base towards the apex.
    Vector3 lean;   ///< The part of the apex's offset that is along the base.
    double gap;     ///< To the smooth surface, with the allowed overlap.
  };

  Shape shape(const Positions &positions) const;

  /// The same with no centre, for the vector @p across it and the @p axes of its base.
  Shape shape(const Vector3 &across, std::array<Vector3, 2> axes) const;

  /// How far the apex has slid along the base since the meshing.
  Vector3 slip(const Shape &shape) const;

  /// A vertex of the stress-free shape, from the centre of the base.
  Vector3 offset(unsigned int vertex) const;

  /// What its pressure acts on.
  double loaded_area() const { return area * depth; }

  Key key{};
  unsigned int node = 0; ///< That of the key. Like those of the links, it is one of a Skin.
  unsigned int dimension = 0;
  double area = 0;            ///< In 2D, per unit of depth.
  double depth = 1;           ///< Its length round the axis in an axisymmetric model.
  double size = 0;            ///< Of the faces that it joins.
  double height = 0;          ///< Of its stress-free shape.
  double allowed_overlap = 0; ///< How far the faces may overlap. It is negative where they bulge.
  double crest = 0;           ///< What hold_crests() has taken off that.

  /// Like #area, on the side of the base and on that of the apex.
  std::array<double, 2> face_areas{};

  /// The first two derivatives of the gap as the apex slides in the plane of the base.
  Along slope;
  dealii::Tensor<2, 2> curvature;

  Shape meshed{};
  std::vector<Link> links; ///< By rising node.
};

} // namespace tertium
