#pragma once

#include "model/footprint.h"
#include "model/loads/load.h"

namespace tertium {

/// The faces, the cells or the node that a section acts on.
struct Place {
  std::string title; ///< "Boundary 'top'", for messages.
  SourceLocation where;

  std::vector<unsigned int> regions;
  std::vector<unsigned int> face_groups; ///< With no regions or point either: the outer surface.
  Load filter;
  std::optional<Point3> point;
  Footprint footprint{}; ///< Only of a Boundary.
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

  bool is_on_faces() const { return regions.empty() && point.empty(); }

  Place &place;
  unsigned int dimension, kinds;
  std::string faces, regions;
  std::vector<double> point;
};

} // namespace tertium
