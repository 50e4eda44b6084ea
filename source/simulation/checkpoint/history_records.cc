#include "simulation/checkpoint/history_records.h"

#include "base/text.h"

#include <set>

namespace tertium {
namespace {

/// One entry, under keys that do not depend on the partition.
struct HistoryRecord {
  std::uint64_t key;   ///< Of its site.
  std::uint32_t table; ///< Among those that keep anything.
  std::uint32_t entry; ///< By point, then by the entry there.
  double committed, earlier;
};

std::uint64_t site_key(const Space &space, const HistoryTable::Site &site) {
  return space.cells[site.cell].global_index * 8 + (site.face == no_index ? 0 : site.face + 1);
}

/// "Solid 'steel': strain (9), work (1); ..."
std::string history_layout(const HistoryStore &history) {
  std::string layout;
  for (const HistoryTable &table : history.tables)
    for (const HistoryVariable &variable : table.variables)
      layout += (&variable != table.variables.data()
                     ? ", "
                     : (layout.empty() ? "" : "; ") + table.keeper + ": ") +
                variable.name + " (" + std::to_string(variable.initial.size()) + ')';
  return layout;
}

} // namespace

void write_history(const ContactSystem &system, CheckpointWriter &writer) {
  std::vector<HistoryRecord> records;
  std::uint32_t number = 0;
  for (const HistoryTable &table : system.history.tables) {
    for (const HistoryTable::Site &site : table.sites)
      for (std::uint32_t entry = 0; system.space.cells[site.cell].owned &&
                                    entry < system.history.points_of(site).size() * table.width();
           ++entry)
        records.push_back({site_key(system.space, site), number, entry,
                           table.committed[site.first + entry], table.earlier[site.first + entry]});
    number += table.width() > 0 ? 1 : 0;
  }
  const std::string layout = history_layout(system.history);
  transfer_text(writer, layout);
  writer.number(
      dealii::Utilities::MPI::sum(std::uint64_t{records.size()}, system.space.communicator));
  writer.records(records);
}

void read_history(CheckpointReader &reader, ContactSystem &system) {
  std::string layout;
  std::uint64_t n_records = 0;
  collectively(system.space.communicator, [&] {
    transfer_text(reader, layout);
    reader.number(n_records);
    if (const std::string wanted = history_layout(system.history);
        !layout.empty() && folded(layout) != folded(wanted))
      reader.refuse("holds the history [" + layout + "], but the case keeps [" + wanted + ']');
  });

  using Key = std::pair<std::uint32_t, std::uint64_t>;
  std::map<Key, std::pair<HistoryTable *, const HistoryTable::Site *>> sites;
  std::uint32_t number = 0;
  for (HistoryTable &table : system.history.tables)
    if (table.width() > 0) {
      for (const HistoryTable::Site &site : table.sites)
        sites[{number, site_key(system.space, site)}] = {&table, &site};
      ++number;
    }
  std::set<std::uint64_t> keys;
  for (const auto &entry : sites)
    keys.insert(entry.first.second);
  const auto records = reader.records<HistoryRecord>(n_records, {keys.begin(), keys.end()});
  collectively(system.space.communicator, [&] {
    for (const HistoryRecord &record : records) {
      const auto found = sites.find({record.table, record.key});
      if (found == sites.end())
        continue;
      const auto [table, site] = found->second;
      if (record.entry >= system.history.points_of(*site).size() * table->width())
        reader.refuse("is damaged");
      table->committed[site->first + record.entry] = record.committed;
      table->earlier[site->first + record.entry] = record.earlier;
    }
  });
}

} // namespace tertium
