#include "deck/refusals.h"

#include "base/text.h"

#include <algorithm>

namespace tertium {

void Refusals::add(const SourceLocation &where, const std::string &what) {
  auto entry = std::find_if(entries.begin(), entries.end(),
                            [&](const Entry &other) { return other.what == what; });
  if (entry == entries.end())
    entries.push_back({what, {where}});
  else if (entry->places.back().text() != where.text())
    entry->places.push_back(where);
}

bool Refusals::attempt(const std::function<void()> &work) {
  try {
    work();
    return true;
  } catch (const InputError &thrown) {
    error = error.value_or(thrown.what());
    return false;
  }
}

void Refusals::raise_any() const {
  constexpr std::size_t most_places = 10;
  if (entries.empty() && error)
    throw InputError(*error);
  if (entries.empty())
    return;
  std::string text = "The deck needs what Tertium lacks, and leaving that out would change its "
                     "answer. The manual's page on decks lists what it has.";
  for (const auto &[what, places] : entries) {
    text += "\n  " + places[0].text() + ": " + what;
    for (std::size_t k = 1; k < std::min(places.size(), most_places); ++k)
      text += (k == 1 ? "; also at " : ", ") + places[k].text();
    if (places.size() > most_places)
      text += formatted(" and %u more", places.size() - most_places);
  }
  throw InputError(text);
}

} // namespace tertium
