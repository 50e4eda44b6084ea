#pragma once

#include "contact/part_contact.h"

namespace tertium {

/// The first line of contacts.csv; empty for a model with no medium and no bond.
std::string contact_table_head(const Model &model);

/// Its lines for one state.
std::string contact_table_rows(unsigned int step, double time,
                               const std::vector<PartContacts> &contacts);

} // namespace tertium
