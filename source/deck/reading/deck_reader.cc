#include "deck/reading/deck_reader.h"

#include "deck/reading/card_readers.h"
#include "mesh/readers/inp/inp_skipped.h"

#include <boost/algorithm/string/join.hpp>

#include <regex>

namespace tertium {
namespace {

void read_nothing(const Card &card, DeckReading & /*reading*/) {
  for (const auto &parameter : card.parameters)
    card.text(parameter.first);
}

void read_solver_control(const Card &card, DeckReading &reading) {
  read_nothing(card, reading);
  reading.ignore(card);
}

void read_restart(const Card &card, DeckReading &reading) {
  if (card.has("read"))
    reading.refuse(card, "read");
  read_solver_control(card, reading);
}

void read_heading(const Card &card, DeckReading &reading) {
  for (const DataLine &line : card.lines)
    reading.deck.heading.push_back(boost::join(line.fields, ", "));
}

void read_physical_constants(const Card &card, DeckReading &reading) {
  card.pass_over({"newtongravity"});
  for (const auto &[parameter, key] : {std::pair("absolutezero", "Absolute zero"),
                                       std::pair("stefanboltzmann", "Stefan-Boltzmann constant")})
    if (const std::optional<double> value = card.number(parameter))
      reading.deck.constants.push_back({key, exact_text(*value), card.where});
}

CardReaders all_readers() {
  CardReaders readers{{"heading", read_heading},
                      {"restart", read_restart},
                      {"physicalconstants", read_physical_constants}};
  for (const char *name :
       {"node", "element", "nset", "elset", "surface", "part", "endpart", "assembly", "endassembly",
        "instance", "endinstance", "preprint", "system"})
    readers[name] = read_nothing;
  for (const char *name :
       {"controls", "contactcontrols", "sectioncontrols", "solvercontrols", "monitor", "print"})
    readers[name] = read_solver_control;
  for (CardReaders more : {material_readers(), contact_readers(), constraint_readers(),
                           step_readers(), load_readers(), output_readers()})
    readers.merge(more);
  return readers;
}

void refuse_by_name(const Card &card, const CardReaders &readers, Refusals &refusals) {
  static const std::regex solid(
      "((d?c3d(4|6|8|10|15|20))|((cp[es]|d?cax|dc2d)[3468]))(r|i|m)?h?t?");
  const std::string type = folded(card.value("type"));
  if (readers.count(card.name) == 0)
    refusals.add(card.where, card.title());
  else if (card.name == "element" && (type.size() > 20 || !std::regex_match(type, solid)))
    refusals.add(card.where, card.with("type"));
  else if (card.name == "surface" && !is_mesh_surface(card))
    refusals.add(card.where, card.with(card.has("crop") ? "crop" : "type"));
}

/// CalculiX takes the cards of the model in any order.
int stage_of(const Card &card) {
  static const std::set<std::string> first{"amplitude", "timepoints", "tie", "contactpair"};
  return first.count(card.name) > 0 ? 0 : 1;
}

std::string listed(const std::map<std::string, SourceLocation> &places) {
  std::vector<std::string> items;
  items.reserve(places.size());
  for (const auto &[what, where] : places)
    items.push_back(what + " at " + where.text());
  return boost::join(items, "; ");
}

void finish_reading(const std::filesystem::path &file, const DeckReading &reading) {
  Deck &deck = reading.deck;
  if (deck.steps.empty())
    throw InputError({file.string()}, "The deck has no *STEP. To use it as a mesh, name it under "
                                      "'File' in a parameter file.");
  if (reading.is_in_step)
    throw InputError(deck.steps.back().where,
                     "The deck is truncated: this *STEP has no *END STEP.");
  if (!reading.ignored.empty())
    deck.notices.push_back("Tertium steers its own solver and increments, so it ignores " +
                           listed(reading.ignored) + '.');
  if (!reading.unwritten.empty())
    deck.notices.push_back("Tertium does not write " + listed(reading.unwritten) + '.');
}

} // namespace

DeckStep &DeckReading::step(const Card &card) const {
  if (!is_in_step)
    throw InputError(card.where, card.title() + " must stand between *STEP and *END STEP.");
  return deck.steps.back();
}

DeckMaterial &DeckReading::material(const Card &card) const {
  if (open_material == nullptr)
    throw InputError(card.where, card.title() + " must follow a *MATERIAL.");
  return *open_material;
}

Interaction &DeckReading::interaction(const Card &card) const {
  if (open_interaction == nullptr)
    throw InputError(card.where, card.title() + " must follow a *SURFACE INTERACTION, or in a step "
                                                "a *CHANGE FRICTION or *CHANGE SURFACE BEHAVIOR.");
  return *open_interaction;
}

void DeckReading::ignore(const Card &card, std::initializer_list<const char *> keys) {
  card.pass_over(keys);
  for (const char *key : keys)
    if (card.has(key))
      ignored.try_emplace(card.with(key), card.where);
}

std::unique_ptr<Deck> read_deck(const std::filesystem::path &file, Refusals &refusals) {
  const CardReaders readers = all_readers();
  const std::vector<Card> cards = read_cards(file);
  for (const Card &card : cards)
    refuse_by_name(card, readers, refusals);
  std::unique_ptr<Deck> deck;
  if (!refusals.attempt([&] { deck = std::make_unique<Deck>(parse_inp(file), refusals); }))
    refusals.raise_any();

  DeckReading reading{*deck};
  for (const int stage : {0, 1})
    for (const Card &card : cards)
      if (const auto reader = readers.find(card.name);
          reader != readers.end() && stage_of(card) == stage &&
          refusals.attempt([&] { reader->second(card, reading); }))
        for (const std::string &key : card.unasked())
          reading.refuse(card, key);
  refusals.attempt([&] { finish_reading(file, reading); });
  return deck;
}

} // namespace tertium
