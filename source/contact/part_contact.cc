#include "contact/part_contact.h"

#include "base/parallel/collective.h"

namespace tertium {

void PartContacts::add(const Parts &parts, double sign, const Share &share) {
  Share &total = totals[parts];
  total.force += sign * share.force;
  total.area += share.area;
  total.heat_flow += sign * share.heat_flow;
  if (share.pressure > total.pressure) {
    total.pressure = share.pressure;
    total.place = share.place;
  }
}

void PartContacts::add(unsigned int piece, unsigned int other, const Share &share) {
  if (piece == no_index || other == no_index)
    return;
  const unsigned int first = model.piece_parts[piece], second = model.piece_parts[other];
  add(std::minmax(first, second), first <= second ? 1 : -1, share);
}

void PartContacts::sum_over_ranks(MPI_Comm communicator) {
  const std::vector<std::pair<Parts, Share>> own(totals.begin(), totals.end());
  totals.clear();
  for (const auto &[parts, share] : gather_items(communicator, own, true))
    add(parts, 1, share);
}

} // namespace tertium
