#pragma once

#include "contact/friction/friction_memory.h"

namespace tertium {

/// Passes a FrictionMemory through a writer or a reader.
template <typename Stream, typename Memory>
void transfer_friction(Stream &stream, Memory &memory) {
  const auto numbers = [&](auto &...values) { (stream.number(values), ...); };
  numbers(memory.has_contacts_of_start);
  transfer_list(stream, memory.work, numbers);
  stream.shared_list(memory.contacts, [&](auto &contact) {
    numbers(contact.key[0], contact.key[1], contact.bound);
    for (auto *vector : {&contact.direction, &contact.place})
      numbers((*vector)[0], (*vector)[1], (*vector)[2]);
  });
  stream.shared_list(memory.nodes, [&](auto &node) { numbers(node.key, node.slip, node.heat); });
}

} // namespace tertium
