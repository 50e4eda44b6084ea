#include "mesh/separate_bodies.h"

#include "base/no_index.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace tertium {

std::vector<unsigned int> number_bodies(const MeshOutline &outline,
                                        const std::function<bool(unsigned int)> &counts,
                                        const Joints &joints) {
  const std::size_t n_pieces = outline.pieces.size();
  boost::disjoint_sets_with_storage<> sets(n_pieces);
  const auto join = [&](std::size_t first, std::size_t second) {
    if (counts(first) && counts(second))
      sets.union_set(first, second);
  };
  for (std::size_t piece = 0; piece < n_pieces; ++piece)
    for (const unsigned int other : outline.pieces[piece].neighbours)
      join(piece, other);
  for (const auto &[first, second] : joints)
    join(first, second);

  std::map<std::size_t, unsigned int> numbers;
  std::vector<unsigned int> bodies(n_pieces, no_index);
  for (std::size_t piece = 0; piece < n_pieces; ++piece)
    if (counts(piece))
      bodies[piece] = numbers.emplace(sets.find_set(piece), numbers.size()).first->second;
  return bodies;
}

} // namespace tertium
