#pragma once

#include "material/kinematics.h"
#include "model/during.h"
#include "model/loads/load.h"

namespace tertium {

struct Model;

/// A `Bolt` section. The mesh is cut across its shank, and the two sides are drawn past each other.
struct Bolt {
  std::string name, title;
  SourceLocation where;

  Load preload;
  During tightened_in;
  Load shortening;
  During shortened_in;

  /// In the present load step. With neither it keeps its length.
  bool is_tightened = true, is_shortened = false;

  std::vector<unsigned int> regions;
  std::vector<unsigned int> face_groups; ///< If it has no regions, those that it is cut along.
  bool has_point = false; ///< Else cut_shank() chooses one, as it does an axis that is 0.
  Point3 point;
  Vector3 axis;       ///< Of length 1.
  double length = 0;  ///< Of its regions, along that.
  double modulus = 0; ///< Young's, at the cut.

  /// The face groups of the cut: on the side that the axis points away from, and on the other.
  std::array<unsigned int, 2> sides{};
};

struct BoltKeys : KeysWithLoads {
  BoltKeys(Bolt &bolt, unsigned int dimension) : bolt(bolt), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Bolt &bolt;
  unsigned int dimension;
  std::string regions, faces;
  std::vector<double> point, axis;
};

/// The keys for the load steps in which a @p bolt is tightened, and shortened.
DuringKeys tightening_keys(Bolt &bolt, std::vector<std::string> load_steps);
DuringKeys shortening_keys(Bolt &bolt, std::vector<std::string> load_steps);

void read_bolts(const Section &root, Model &model);

/// Places the plane of a @p bolt, and cuts the model's whole mesh there. Throws InputError.
void cut_shank(Bolt &bolt, Model &model);

} // namespace tertium
