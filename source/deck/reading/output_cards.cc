#include "deck/reading/card_readers.h"

#include <boost/algorithm/string.hpp>

namespace tertium {
namespace {

DeckStep::Subject subject_of(const Card &card) {
  return card.name[0] == 'n'   ? DeckStep::of_nodes
         : card.name[0] == 'e' ? DeckStep::of_elements
                               : DeckStep::of_contacts;
}

void read_times(const Card &card, DeckReading &reading) {
  DeckStep &step = reading.step(card);
  if (const double frequency = card.number("frequency").value_or(0); frequency >= 1) {
    step.frequency = std::floor(frequency);
    step.time_points = nullptr;
  }
  if (card.has("timepoints"))
    step.time_points =
        &named(reading.deck.time_points, name_in(card, "timepoints"), "*TIME POINTS");

  // No other parameter of an output card changes the answer.
  for (const auto &parameter : card.parameters)
    card.text(parameter.first);
}

/// Those that can be written, in lower case.
std::vector<std::string> keys_in(const Card &card, DeckReading &reading, bool is_print) {
  static const std::set<std::string> always{"u",  "nt",   "rf",  "rfl",  "s",   "e",
                                            "me", "peeq", "hfl", "cdis", "cstr"},
      in_print{"evol", "cf", "cfn", "cfs"};
  std::vector<std::string> keys;
  for (const DataLine &line : card.lines)
    for (std::size_t field = 0; field < line.fields.size(); ++field)
      if (const std::string key = line.word(field).substr(0, 4);
          always.count(key) > 0 || (is_print && in_print.count(key) > 0))
        keys.push_back(key);
      else if (!key.empty() && key != "noe")
        reading.unwritten.try_emplace(in_quotes(boost::to_upper_copy(line.word(field))),
                                      line.where);
  return keys;
}

void read_file_request(const Card &card, DeckReading &reading) {
  read_times(card, reading);
  const DeckStep::Subject subject = subject_of(card);
  std::set<std::string> &fields = reading.step(card).fields[subject];
  if (reading.requests_of_step.insert("file " + std::to_string(subject)).second)
    fields.clear();
  for (const std::string &key : keys_in(card, reading, false))
    fields.insert(key);
}

Numbers printed_pairs(const Card &card, const Deck &deck) {
  Numbers pairs;
  for (unsigned int index = 0; index < deck.pairs.size(); ++index)
    if (const ContactPair &pair = deck.pairs[index];
        !card.has("slave") || (folded(pair.slave.name) == folded(card.value("slave")) &&
                               folded(pair.master.name) == folded(card.value("master"))))
      pairs.push_back(index);
  return pairs;
}

void read_print_request(const Card &card, DeckReading &reading) {
  read_times(card, reading);
  const DeckMesh &mesh = reading.deck.mesh;
  const DeckStep::Subject subject = subject_of(card);
  std::vector<PrintRequest> &prints = reading.step(card).prints[subject];
  if (reading.requests_of_step.insert(card.name).second)
    prints.clear();
  const std::string key = subject == DeckStep::of_nodes ? "nset" : "elset";
  PrintRequest request{boost::to_upper_copy(card.value(key)),
                       {},
                       keys_in(card, reading, true),
                       card.word("totals") != "only",
                       card.flag("totals"),
                       card.flag("global")};
  if (request.keys.empty())
    return;
  request.members = subject == DeckStep::of_contacts ? printed_pairs(card, reading.deck)
                    : subject == DeckStep::of_nodes  ? mesh.nodes_in(name_in(card, key))
                                                     : mesh.elements_in(name_in(card, key));
  prints.push_back(std::move(request));
}

void read_output(const Card &card, DeckReading &reading) {
  read_times(card, reading);
  if (card.has("field") && card.has("variable"))
    reading.step(card).fields = {{{"u", "nt", "rf"}, {"s", "e", "peeq", "hfl"}, {"cdis", "cstr"}}};
}

void read_unwritten(const Card &card, DeckReading &reading) {
  read_times(card, reading);
  reading.unwritten.try_emplace(card.title(), card.where);
}

} // namespace

CardReaders output_readers() {
  CardReaders readers{{"output", read_output}};
  for (const char *name :
       {"nodefile", "elfile", "contactfile", "nodeoutput", "elementoutput", "contactoutput"})
    readers[name] = read_file_request;
  for (const char *name : {"nodeprint", "elprint", "contactprint"})
    readers[name] = read_print_request;
  for (const char *name : {"sectionprint", "faceprint", "energyoutput", "energyprint"})
    readers[name] = read_unwritten;
  return readers;
}

} // namespace tertium
