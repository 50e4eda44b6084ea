#pragma once

#include "connections/bond/mortar_rows.h"
#include "contact/part_contact.h"
#include "contact/skin/skin_part.h"

namespace tertium {

/// The rows of a bond whose nodes this rank owns, with what a run needs of them.
struct BondRows {
  /// For each relation of a bond: its component, and its row.
  using Tied = std::vector<std::pair<unsigned int, MortarRow>>;

  /// Rank 0 gives all rows. Collective.
  BondRows(const BondSurfaces &surfaces, const Tied &all_tied,
           const std::vector<MortarRow> &all_conducting);

  /// What passes between each two parts in the state @p x, with the @p multipliers of the relations
  /// by their numbers and the heat @p flows of the conducting rows. Collective.
  void add_contacts(const Vector &x, const std::map<unsigned int, double> &multipliers,
                    const std::vector<double> &flows, PartContacts &contacts) const;

  struct Row {
    unsigned int number; ///< That of its relation, or no_index if it conducts.
    unsigned int component;
    unsigned int node, face;            ///< Their ids.
    std::array<unsigned int, 2> pieces; ///< At the face, and opposite.
    double area;                        ///< As the bond was made.
    double face_extent;                 ///< Likewise, in proportion to the area of its face.
    bool counts_area;                   ///< Of the rows at one node, only one does.
    Point3 place;                       ///< Of the node, undeformed.
  };
  std::vector<Row> tied, conducting;

  /// The jump of θ in each conducting row.
  std::vector<Combined> jumps;
  Partition reach; ///< Its ghosts are the unknowns in those.

private:
  std::optional<SkinPart> faces; // undeformed
};

} // namespace tertium
