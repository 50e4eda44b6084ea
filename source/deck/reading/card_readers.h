#pragma once

#include "deck/deck.h"

namespace tertium {

/// A deck as far as it is read, and what the cards so far have opened.
struct DeckReading {
  /// Throw InputError if a @p card stands outside such a block.
  DeckStep &step(const Card &card) const;
  DeckMaterial &material(const Card &card) const;
  Interaction &interaction(const Card &card) const;

  void refuse(const Card &card, const std::string &key) const {
    deck.refusals.add(card.where, card.with(key));
  }

  /// Takes note of a card, or of its parameters, that only steer CalculiX's solver.
  void ignore(const Card &card) { ignored.try_emplace(card.title(), card.where); }
  void ignore(const Card &card, std::initializer_list<const char *> keys);

  Deck &deck;
  bool is_in_step = false;
  DeckMaterial *open_material = nullptr;
  Interaction *open_interaction = nullptr;
  std::set<std::string> requests_of_step{}; ///< The kinds of output that it has asked for.
  std::map<std::string, SourceLocation> ignored{}, unwritten{};
};

inline DeckMesh::Name name_in(const Card &card, const std::string &key) {
  return {card.required(key), card.scope, card.where};
}

inline DeckMesh::Name name_in(const Card &card, const DataLine &line, std::size_t field = 0) {
  return {line.has(field) ? inp_name(line.fields[field]) : "", card.scope, line.where};
}

/// By the names of their cards. They throw InputError.
using CardReaders = std::map<std::string, void (*)(const Card &, DeckReading &)>;

CardReaders material_readers();
CardReaders contact_readers();
CardReaders constraint_readers();
CardReaders step_readers();
CardReaders load_readers();
CardReaders output_readers();

} // namespace tertium
