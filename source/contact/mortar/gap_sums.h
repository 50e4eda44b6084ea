#pragma once

#include "contact/mortar/gap_mesh.h"

#include <boost/container/flat_map.hpp>

#include <map>

namespace tertium {

/// The areas that a cell stands for. They differ as a wide gap narrows or widens.
struct GapAreas {
  double mean = 0, base = 0, apex = 0;

  void add(const GapAreas &other, double factor) {
    mean += factor * other.mean;
    base += factor * other.base;
    apex += factor * other.apex;
  }
};

/// The integrals over the surfaces that one GapCell is made from.
struct GapSums {
  struct OfNode {
    double base = 0, apex = 0;
    Vector3 gradient; ///< Of its shape function, on the base's side.
  };

  void add(const GapSums &other);

  /// A cell with no height yet, which stands for @p cell_area.
  GapCell cell(const GapCell::Key &key, const Skin &skin, const Positions &positions,
               double cell_area) const;

  unsigned int node = 0; ///< That of its key, in the skin.
  double weight = 0;     ///< It includes the depth; the next two do not.
  double cover = 0;
  GapAreas areas;
  double bulge = 0; ///< Of both sides.

  // Of the base's side.
  Vector3 normal;
  Vector3 bulge_gradient;
  Matrix3 curvature;

  boost::container::flat_map<unsigned int, OfNode> nodes;
  std::vector<unsigned int> faces; ///< The first is on the side of the key's node.
};

using AllGapSums = std::map<GapCell::Key, GapSums>;

/// Which medium lies between two faces, and how far it reaches.
class GapRules {
public:
  virtual ~GapRules() = default;

  /// no_index for none.
  virtual unsigned int medium(unsigned int face, unsigned int opposite) const = 0;

  virtual bool reaches(unsigned int face, unsigned int opposite, double gap) const = 0;
};

} // namespace tertium
