#pragma once

#include "deck/translation/translation.h"

namespace tertium {

/// Holds each state against what the translation has taken for small: how far the deck's contact
/// would give way, and how far spinning parts move from where their load is taken.
class DeckVerdict {
public:
  explicit DeckVerdict(const Translation &translation) : translation(translation) {}

  /// With the largest displacement as the @p motion, and the state's @p column of results.
  void add(unsigned int step, double motion,
           const std::function<double(const std::string &)> &column);

  /// Call it at the end of a step. Returns new warnings. Throws InputError if the states are no
  /// answer to the deck.
  std::vector<std::string> judge(unsigned int step);

private:
  /// The greatest so far, by the place of the card.
  struct Give {
    double distance = 0;
    const Interaction *law = nullptr;
    bool is_shear = false, is_told = false;
  };

  void judge_spin(unsigned int step) const;

  const Translation &translation;
  double largest_motion = 0;
  std::map<std::string, Give> gives;
};

} // namespace tertium
