#pragma once

#include "discretization/constraints/selection.h"

namespace tertium {

/// The history that one law or term keeps, at the Gauss points of this rank's owned and ghost cells
/// or faces. Ghosts repeat their owners' arithmetic, so no values are ever sent.
struct HistoryTable {
  struct Site {
    unsigned int cell;
    unsigned int face; ///< Its number in the cell; no_index for the cell itself.
    std::size_t first; ///< Into the values.
    const ShapeTable *points = nullptr;
  };

  std::string keeper; ///< The title of its section.
  std::vector<HistoryVariable> variables;
  std::vector<double> initial; ///< The entries at one point.
  std::vector<Site> sites;     ///< Ordered by cell.

  /// By site, point and entry.
  std::vector<double> committed;

  /// What was committed one substep earlier. The last solution's stresses follow from it.
  std::vector<double> earlier;

  std::size_t width() const { return initial.size(); }
  std::pair<const Site *, const Site *> sites_in(unsigned int cell) const;
};

/// The history of all laws and terms, with its trial values.
class HistoryStore {
public:
  /// @p places has an entry for each extension.
  HistoryStore(const Space &space, const std::vector<Selection> &places);

  /// Forgets the trial values. A substep that @p is_committed is looked at once more.
  void begin(double time_step, bool is_committed);

  /// One point, with its trial values reset. They count for commit() only if @p is_iterate.
  PointHistory open(unsigned int table, const HistoryTable::Site &site, unsigned int point,
                    bool is_iterate);

  /// One point as the last iterate has left it.
  PointHistory of_iterate(unsigned int table, const HistoryTable::Site &site, unsigned int point);

  void commit();

  const ShapeTable &points_of(const HistoryTable::Site &site) const { return *site.points; }

  /// Where the entries of the point next to @p reference begin, among the sites in @p cell.
  std::optional<std::size_t> nearest(const HistoryTable &table, unsigned int cell,
                                     const Point3 &reference) const;

  /// One for each domain, then one for each extension. Most are empty.
  std::vector<HistoryTable> tables;

private:
  void add_table(const std::string &keeper, const std::vector<HistoryVariable> &variables,
                 const Selection &place);

  const Space &space;
  std::vector<std::vector<double>> trials, scratch; // by table
  double step = 0;
  bool looks_back = false;
};

} // namespace tertium
