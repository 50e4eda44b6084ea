#pragma once

#include "mesh/readers/nastran/bulk_entry.h"

namespace tertium {

/// The nodes of a Nastran deck and the coordinate systems that they are given in. Either may be
/// defined by the other, and in any order.
class GridPoints {
public:
  /// Returns whether @p entry is a GRID, a GRDSET or a coordinate system.
  bool read(const BulkEntry &entry, SkippedInput &skipped);

  /// Adds all nodes, in the basic system. Throws InputError.
  void add_to(ElementList &list);

private:
  struct Grid {
    unsigned int label;
    unsigned int system; ///< no_index if it is left to GRDSET.
    Coordinates local;
    FilePlace place;
  };

  struct System {
    BulkEntry entry;
    std::size_t first_field; ///< A CORD1 entry can hold two systems.
    std::optional<Coordinates> origin{};
    std::array<Coordinates, 3> axes{};
  };

  void add_system(const BulkEntry &entry, std::size_t first_field);
  Coordinates in_basic(unsigned int system, const Coordinates &local, const SourceLocation &user,
                       unsigned int depth);
  Coordinates defining_point(const System &system, unsigned int index, unsigned int depth);
  void place(System &system, unsigned int depth);

  unsigned int system_of(const Grid &grid) const {
    return grid.system == no_index ? default_system : grid.system;
  }

  std::vector<Grid> grids;
  std::map<unsigned int, std::size_t> grid_of_label;
  std::map<unsigned int, System> systems;
  unsigned int default_system = 0;
};

} // namespace tertium
