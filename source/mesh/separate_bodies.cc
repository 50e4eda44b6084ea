#include "mesh/separate_bodies.h"

#include "base/no_index.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace tertium {

std::vector<unsigned int> number_bodies(const Mesh &mesh,
                                        const std::function<bool(unsigned int)> &counts,
                                        const Joints &joints) {
  boost::disjoint_sets_with_storage<> sets(mesh.nodes.size());
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
    if (counts(cell))
      for (const std::size_t node : mesh.cells[cell].nodes)
        sets.union_set(std::size_t{mesh.cells[cell].nodes.front()}, node);
  for (const auto &[first, second] : joints)
    if (counts(first) && counts(second))
      sets.union_set(std::size_t{mesh.cells[first].nodes.front()},
                     std::size_t{mesh.cells[second].nodes.front()});
  std::map<std::size_t, unsigned int> numbers;
  std::vector<unsigned int> bodies(mesh.cells.size(), no_index);
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
    if (counts(cell))
      bodies[cell] =
          numbers
              .emplace(sets.find_set(std::size_t{mesh.cells[cell].nodes.front()}), numbers.size())
              .first->second;
  return bodies;
}

} // namespace tertium
