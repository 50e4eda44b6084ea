#pragma once

#include <tertium/base/errors.h>

#include <map>
#include <string>
#include <vector>

namespace tertium {

/// What a mesh file holds that would change the answer, and that we do not take from it.
class SkippedInput {
public:
  /// Each kind has its own consequence, and gets one notice.
  enum Kind {
    joint,       ///< Ties and equations between nodes.
    rigid,       ///< Rigid elements and analytical surfaces.
    no_solid,    ///< Beams, shells, springs and masses.
    sheet,       ///< Surfaces of a CAD model that bound no solid.
    special,     ///< Cells with a behaviour of their own, such as cohesive ones.
    contact,     ///< Contact pairs.
    mesh_change, ///< What moves nodes or removes cells.
    case_data    ///< Materials, supports, loads, and all that is unknown.
  };

  /// @p name is what the file calls it.
  void add(Kind kind, const std::string &name, const SourceLocation &where);

  bool has(Kind kind) const { return items.count(kind) > 0; }

  /// Each gives the first place of every name of its kind.
  std::vector<std::string> notices() const;

private:
  struct Item {
    SourceLocation first;
    std::size_t rank; ///< How many names of its kind came before it.
    std::size_t count;
  };

  using Items = std::map<std::string, Item>;

  static std::string listed(const Items &named);

  std::map<Kind, Items> items;
};

/// The notice for linear cells whose @p type has incompatible modes or reduced integration.
std::string stiffer_cells_notice(const std::string &type, const SourceLocation &where);

} // namespace tertium
