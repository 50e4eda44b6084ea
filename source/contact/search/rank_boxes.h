#pragma once

#include "base/parallel/collective.h"
#include "contact/search/box_tree.h"

namespace tertium {

/// Tells which ranks may have something in a place, from a few boxes for each.
class RankBoxes {
public:
  /// This rank has things in the boxes that it calls its @p own. Collective.
  RankBoxes(MPI_Comm communicator, std::vector<Box> own);

  /// Those with a box that meets a Box or some Slabs, in rising order.
  template <typename Shape>
  std::vector<unsigned int> meeting(const Shape &shape) const {
    std::vector<unsigned int> found = tree.meeting(shape);
    for (unsigned int &index : found)
      index = ranks[index];
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

private:
  std::vector<Box> gather_boxes(MPI_Comm communicator, std::vector<Box> own);

  std::vector<unsigned int> ranks; // by box
  const BoxTree tree;
};

} // namespace tertium
