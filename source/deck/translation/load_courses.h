#pragma once

#include "deck/deck.h"

namespace tertium {

/// Loads that come on in the same step, follow the same curve, and end together.
struct LoadCourse {
  bool acts_in(unsigned int step) const { return first <= step && step <= last; }

  unsigned int first, last; ///< Steps.
  TableRows curve;          ///< The total time, and the factor of the values.
  std::map<DeckLoad::Target, double> values;
  std::shared_ptr<const DeckLoad::Line> line; ///< The first of theirs.
  std::string name;                           ///< Of their set; empty if they go by numbers.
};

using LoadCourses = std::vector<LoadCourse>;

/// Follows a @p family through all steps, as CalculiX does. A later step's value replaces an
/// earlier one. Loads are ramped here; supports and temperatures start from where the nodes are,
/// which only the run knows.
LoadCourses trace_loads(const Deck &deck, DeckLoad::Family family);

} // namespace tertium
