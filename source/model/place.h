#pragma once

#include "model/footprint.h"
#include "model/node_list.h"

namespace tertium {

/// The faces, the cells or the nodes that a section acts on.
struct Place {
  bool is_on_nodes() const { return !node_list.empty(); }

  std::string title; ///< "Boundary 'top'", for messages.
  SourceLocation where;

  std::vector<unsigned int> regions;
  std::vector<unsigned int> face_groups; ///< With no regions or point either: the outer surface.
  Load filter;
  std::optional<Point3> point;
  std::string node_list{}; ///< As the user gave it.
  WeightedNodes nodes{};   ///< Once it is looked up in the whole mesh.
  Footprint footprint{};   ///< Only of a Boundary.
};

struct PlaceKeys : KeysWithLoads {
  enum Kind : unsigned int { of_faces = 1, of_cells = 2, of_node = 4 };

  /// It declares the keys for the sum of @p kinds.
  PlaceKeys(Place &place, unsigned int dimension, unsigned int kinds)
      : place(place), dimension(dimension), kinds(kinds) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  /// Looks the names up, after reading. Throws InputError.
  void resolve(const Section &section, const std::string &kind_of_section,
               const MeshOutline &mesh) const;

  bool is_on_faces() const { return regions.empty() && point.empty() && !place.is_on_nodes(); }

  Place &place;
  unsigned int dimension, kinds;
  std::string faces, regions;
  std::vector<double> point;
};

} // namespace tertium
