#pragma once

#include "model/model.h"

namespace tertium {

/// What one medium or bond passes between each two parts.
struct PartContacts {
  PartContacts(const Model &model, std::string name) : model(model), name(std::move(name)) {}

  /// What the first of two parts gets from the second.
  struct Share {
    Vector3 force;
    double area = 0;
    double heat_flow = 0;
    std::optional<double> pressure; ///< Of a sum, the highest.
    Point3 place;                   ///< Of that, in the undeformed mesh.
  };

  /// Adds a @p share of what the part of a @p piece of the mesh gets from that of an @p other. It
  /// does nothing if either is no_index.
  void add(unsigned int piece, unsigned int other, const Share &share);

  /// Adds up what the ranks have added. Collective.
  void sum_over_ranks(MPI_Comm communicator);

  const Model &model;
  std::string name;

  /// By the regions of the two parts, the lower first.
  using Parts = std::pair<unsigned int, unsigned int>;
  std::map<Parts, Share> totals;

private:
  void add(const Parts &parts, double sign, const Share &share);
};

} // namespace tertium
