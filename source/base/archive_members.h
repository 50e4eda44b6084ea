#pragma once

namespace tertium {

/// Passes all @p members of an object through one of Boost's archives. Where they come from a
/// structured binding, a new member cannot be left out unnoticed.
template <typename Archive, typename... Members>
void archive_members(Archive &archive, Members &...members) {
  (archive & ... & members);
}

} // namespace tertium
