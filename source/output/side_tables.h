#pragma once

#include <tertium/output/postprocessor.h>

#include "contact/part_contact.h"

#include <map>

namespace tertium {

/// Something that a run has to say to its user.
struct Message {
  enum Kind { model, notice, warning, error, end } kind;
  std::string text;
};

/// The CSV files beside results.csv. Each gets its head with its first row.
struct SideTables {
  /// It replaces the parts that were known.
  void describe_parts(const Model &model);

  void add_contacts(unsigned int step, double time, const std::vector<PartContacts> &contacts);
  void add_balances(unsigned int step, double time, const Columns &balances);

  /// It leaves out one that is there already, as after resuming.
  void add_message(double time, const Message &message);

  static constexpr const char *contacts_file = "contacts.csv", *balances_file = "balances.csv",
                              *messages_file = "messages.csv", *parts_file = "parts.csv";
  static constexpr std::array<const char *, 3> growing_files{contacts_file, balances_file,
                                                             messages_file};

  std::map<std::string, std::string> texts; ///< By the name of the file.

private:
  std::string &headed(const std::string &file, const std::string &head);
};

/// What the arrays named `part` hold for a @p piece of the mesh; 0 for no_index.
inline unsigned int part_number(const Model &model, unsigned int piece) {
  return piece == no_index ? 0 : model.piece_parts[piece] + 1;
}

} // namespace tertium
