#include "contact/search/rank_boxes.h"

#include <deal.II/base/mpi.h>

namespace tertium {
namespace {

using BoxIterator = std::vector<Box>::iterator;

void add_halves(BoxIterator first, BoxIterator last, unsigned int halvings,
                std::vector<Box> &groups) {
  if (first == last)
    return;
  Box all = *first;
  for (auto box = first; box != last; ++box)
    all.merge_with(*box);
  if (halvings == 0) {
    groups.push_back(all);
    return;
  }
  unsigned int longest = 0;
  for (unsigned int d = 1; d < 3; ++d)
    longest = all.side_length(d) > all.side_length(longest) ? d : longest;
  const auto middle = first + (last - first) / 2;
  std::nth_element(first, middle, last, [longest](const Box &a, const Box &b) {
    return a.get_boundary_points().first[longest] < b.get_boundary_points().first[longest];
  });
  add_halves(first, middle, halvings - 1, groups);
  add_halves(middle, last, halvings - 1, groups);
}

} // namespace

RankBoxes::RankBoxes(MPI_Comm communicator, std::vector<Box> own)
    : tree(gather_boxes(communicator, std::move(own))) {}

std::vector<Box> RankBoxes::gather_boxes(MPI_Comm communicator, std::vector<Box> own) {
  constexpr unsigned int halvings = 4;
  std::vector<Box> groups;
  add_halves(own.begin(), own.end(),
             dealii::Utilities::MPI::n_mpi_processes(communicator) > 1 ? halvings : 0, groups);
  ranks.assign(groups.size(), dealii::Utilities::MPI::this_mpi_process(communicator));
  ranks = gather_items(communicator, ranks, true);
  return gather_items(communicator, groups, true);
}

} // namespace tertium
