#pragma once

#include "contact/mortar/gap_mesh.h"

namespace tertium {

/// This rank's share of what friction has left behind at the end of a substep. Its keys depend
/// neither on the partition nor on the meshing of the media.
struct FrictionMemory {
  /// A point of a medium where the gap was closed.
  struct Contact {
    using Key = std::array<std::uint64_t, 2>;

    static Key key_of(const GapCell::Key &cell) {
      return {std::uint64_t{cell.node} << 32U | cell.own_surface,
              std::uint64_t{cell.medium + 1} << 32U | cell.opposite_surface};
    }
    static Key key_of(std::uint64_t cell, unsigned int point, unsigned int n_points) {
      return {cell, n_points << 16U | point};
    }

    /// no_index in a drawn medium.
    unsigned int meshed_medium() const { return static_cast<unsigned int>(key[1] >> 32U) - 1; }

    Key key;
    Vector3 direction; ///< The shear traction over its bound.
    double bound;      ///< As a force.
    Vector3 place;     ///< Where its cell was meshed.
  };

  /// A node of a face that has slid.
  struct Node {
    std::uint64_t key;
    double slip; ///< In all.
    double heat; ///< In the last substep.
  };

  /// Some contacts, by rising key.
  struct Contacts {
    /// Null if there is none.
    const Contact *find(const Contact::Key &key) const;

    /// Whether a drawn cell had other points than these when it was in contact.
    bool had_other_points(std::uint64_t cell, unsigned int n_points) const;

    std::vector<Contact> all;
  };

  /// Those of all ranks that have the node or the drawn cell of one of the @p keys. Collective.
  Contacts contacts_at(MPI_Comm communicator, const std::vector<Contact::Key> &keys) const;

  /// For each cell of a @p medium in @p mesh, the bounds of the cells that are gone and were
  /// nearest to it. Collective.
  std::vector<double> inherited_bounds(const GapMesh &mesh, unsigned int medium) const;

  std::vector<Contact> contacts;
  std::vector<Node> nodes;  ///< The owned ones, by rising key.
  std::vector<double> work; ///< By domain, since t = 0. May be shorter.

  /// False at t = 0, and on a new mesh of the solids.
  bool has_contacts_of_start = false;
};

} // namespace tertium
