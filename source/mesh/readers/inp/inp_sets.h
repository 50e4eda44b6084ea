#pragma once

#include "mesh/readers/inp/inp_model.h"

namespace tertium {

/// Reads the keywords that define sets and surfaces.
class InpSetReader {
public:
  /// @p scopes holds the instances that sets can refer to.
  InpSetReader(InpScanner &scanner, std::vector<InpScope> &scopes)
      : scanner(scanner), scopes(scopes) {}

  void read_node_set(const InpKeyword &keyword, InpScope &scope);
  void read_element_set(const InpKeyword &keyword, InpScope &scope);
  void read_surface(const InpKeyword &keyword, InpScope &scope);

  /// The set that the parameter @p key names, which is made if it is new.
  InpSet &named_set(const InpKeyword &keyword, const std::string &key, InpSets &sets) const;

  /// Counts the entries towards their limit. @p target may end up with fewer, longer ranges.
  void append(InpRanges &target, const InpRange &range);

  /// Counts the sets of a part again, for a new instance of it.
  void count_copy(const InpScope &part);

private:
  enum class Kind { nodes, elements };

  /// What a field of a data line stands for.
  struct Reference {
    unsigned int scope = 0;
    InpSet *set = nullptr; ///< Null for a single label.
    unsigned int label = 0;
  };

  void read_members(const InpKeyword &keyword, InpScope &scope, Kind kind, InpSet &set);
  void read_surface_piece(InpScope &scope, InpSet &surface);
  void read_combination(const std::string &kind, const InpScope &scope, InpSet &surface);
  InpRange generated_range(unsigned int instance) const;
  unsigned int instance_of(const InpKeyword &keyword) const;
  Reference resolve(std::string_view field, InpScope &scope, unsigned int instance, Kind kind);
  void add(const Reference &reference, Kind kind, InpSet &target);
  void count(const InpRange &range);

  InpScanner &scanner;
  std::vector<InpScope> &scopes;
  double n_entries = 0;
  std::size_t n_ranges = 0;
};

} // namespace tertium
