#pragma once

#include "contact/contact_system.h"
#include "deck/results/shown_mesh.h"
#include "deck/translation/translation.h"

namespace tertium {

/// What derives from the solution at a point.
struct PointResult {
  void add(double factor, const PointResult &other);

  Matrix3 stress, strain, mechanical_strain; ///< The strains are Green's, or small ones.
  Vector3 heat_flux;
  double plastic_strain = 0;
};

struct NodeResult {
  Vector3 displacement;
  double temperature = 0;

  /// From outside: loads and reactions.
  Vector3 force;
  double heat_flow = 0;

  PointResult mean; ///< Over the cells around it.
};

/// What one medium does at a node.
struct ContactResult {
  Vector3 normal_force, friction_force;
  double pressure = 0, gap = 0, shear = 0, slip = 0;
};

/// A point in an element, by the number of that.
struct ElementPoint {
  unsigned int element;
  Coordinates position;
};

/// A converged state in a deck's numbers. Only rank 0 has the results.
struct DeckState {
  /// Only that of rank 0 counts.
  struct Wanted {
    bool means = false, contact = false;
    std::vector<ElementPoint> points;
    std::vector<ShownMesh::Copy> copies;
  };

  /// Collective.
  DeckState(ContactSystem &system, const Vector &x, const Wanted &wanted);

  /// Adds the nodes that are in no element, from the last row of the results' @p column.
  void add_outside_nodes(const Translation &translation, unsigned int step,
                         const std::function<double(const std::string &)> &column);

  std::map<unsigned int, NodeResult> nodes;
  std::vector<PointResult> at_points;
  std::map<unsigned int, double> volumes;                                ///< By element, deformed.
  std::map<std::string, std::map<unsigned int, ContactResult>> contacts; ///< By medium and node.
};

/// The results of a @p medium at the nodes of a @p face. One on an edge has the mean of its ends.
std::map<unsigned int, ContactResult>
contact_on(const DeckMesh &mesh, const ElementFace &face,
           const std::map<unsigned int, ContactResult> &medium);

/// Whether a step has a result for the @p key of an output card.
bool has_meaning(const Translation &translation, unsigned int step, const std::string &key);

} // namespace tertium
