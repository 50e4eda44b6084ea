#pragma once

#include "model/connections/attachment.h"
#include "model/during.h"
#include "model/place.h"

namespace tertium {

/// In each array, the displacements come first, and the temperature at index `dimension`.
struct Boundary : Place {
  std::string name;
  During during; ///< In other load steps it has no conditions.

  std::array<Load, 4> prescribed;
  Load normal_displacement;

  std::array<bool, 4> is_coupled{};
  SourceLocation coupled_where;

  std::array<Load, 4> flux; ///< Tractions and the heat flux.
  /// And the heat flow: at the point, at each numbered node, or on all other nodes together.
  std::array<Load, 4> force;

  std::vector<NodeEquation> equations;
  Load right_side;

  std::optional<Point3> pivot;
  Attachment attachment; ///< It has the displacements and forces, if there is one.

  Load initial_temperature;
  Load pressure;
  Load convection;
  Load ambient_temperature;
  double emissivity = 0;

  bool couples() const { return is_coupled != decltype(is_coupled){}; }
};

struct BoundaryKeys : KeysWithLoads {
  BoundaryKeys(Boundary &boundary, unsigned int dimension)
      : place(boundary, dimension, PlaceKeys::of_faces | PlaceKeys::of_cells | PlaceKeys::of_node),
        boundary(boundary), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  PlaceKeys place;

private:
  void parse_coupled();
  void check_component(unsigned int component) const;
  void check_face_keys() const;

  Boundary &boundary;
  unsigned int dimension;
  std::string coupled;
  std::vector<double> pivot;
};

/// Read these before the others, since they give the boundary its nodes.
struct NodeEquationKeys : KeysWithLoads {
  NodeEquationKeys(Boundary &boundary, unsigned int dimension)
      : boundary(boundary), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

private:
  Boundary &boundary;
  unsigned int dimension;
  std::string text;
};

std::vector<Boundary> read_boundaries(const Section &root, const MeshOutline &mesh);

} // namespace tertium
