#pragma once

#include "deck/results/deck_state.h"
#include "deck/results/increment.h"

#include <fstream>

namespace tertium {

/// The files that CalculiX writes beside a deck. Each is whole after every state. Its functions
/// throw RunError.
class JobFiles {
public:
  /// Those of an earlier run must not pass for this one's.
  static void remove(const std::filesystem::path &deck);

  JobFiles(const std::filesystem::path &deck, const Translation &translation);

  DeckState::Wanted wanted_in(unsigned int step) const;

  void add(const Increment &increment, const DeckState &state,
           const std::function<double(const std::string &)> &column);

private:
  /// The next text goes in the place of the @p closing.
  void write(const std::string &extension, const std::string &text,
             const std::string &closing = "");

  const std::filesystem::path deck;
  const Translation &translation;
  const ShownMesh mesh{translation.deck};
  std::map<std::string, std::ofstream> files; // by extension
  unsigned int n_blocks = 0;
};

} // namespace tertium
