#include "contact/mortar/medium_pairing.h"

#include "base/text.h"
#include "contact/search/body_contacts.h"

#include <set>

namespace tertium {
namespace {

using RegionSet = std::set<unsigned int>;

bool joins(const Domain &medium, const RegionSet &these, const RegionSet &those) {
  for (const unsigned int first : medium.between)
    for (const unsigned int second : medium.between)
      if ((first != second || medium.between.size() == 1) && these.count(first) > 0 &&
          those.count(second) > 0)
        return true;
  return false;
}

/// A medium that names its regions comes before one that takes all.
unsigned int domain_between(const Model &model, MediumPairing::Media media, const RegionSet &these,
                            const RegionSet &those) {
  unsigned int of_all = no_index;
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_active && media == MediumPairing::active)
      continue;
    if (joins(domain, these, those))
      return index;
    if (domain.takes_all())
      of_all = index;
  }
  return of_all;
}

} // namespace

std::vector<std::string> describe_unjoined_bodies(const Model &model,
                                                  const std::vector<unsigned int> &bodies) {
  constexpr std::size_t most_sentences = 5;
  const MediumPairing pairing(model, MediumPairing::of_any_load_step);
  const auto is_unjoined = [&](unsigned int first, unsigned int second) {
    return pairing.between(first, second) == no_index;
  };

  // Who lists faces has said what touches.
  const bool joins_all =
      std::any_of(model.domains.begin(), model.domains.end(),
                  [](const Domain &domain) { return domain.is_meshed && domain.between.empty(); });
  if (joins_all || model.triangulation)
    return {};
  const auto name_of = [&](unsigned int piece) { return in_quotes(model.part_name(piece)); };
  std::vector<std::string> sentences;
  for (const BodyContact &contact : find_body_contacts(*model.whole_mesh, bodies, is_unjoined))
    if (contact.kind != BodyContact::apart && sentences.size() < most_sentences)
      sentences.push_back(
          "Separate bodies in " + name_of(contact.pieces[0]) + " and " +
          name_of(contact.pieces[1]) + ' ' + contact_text(contact, model.dimension()) +
          ", but no medium joins them, so they exchange nothing: neither force nor "
          "heat. For contact, add a Third medium with 'Between = all'; to glue them, a Bond.");
  return sentences;
}

unsigned int medium_between_groups(const Model &model, const std::vector<unsigned int> &these,
                                   const std::vector<unsigned int> &those) {
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    for (const unsigned int first : these)
      for (const unsigned int second : those)
        if (const Domain &domain = model.domains[index];
            domain.is_active && domain.face_pairs.count(std::minmax(first, second)) > 0)
          return index;
  return no_index;
}

MediumPairing::MediumPairing(const Model &model, Media media) {
  RegionSet named;
  for (const Domain &domain : model.domains)
    named.insert(domain.between.begin(), domain.between.end());
  std::vector<RegionSet> of_pieces(model.outline.pieces.size());
  for (const unsigned int region : named)
    for (const unsigned int piece : model.outline.regions[region].pieces)
      of_pieces[piece].insert(region);

  std::map<RegionSet, unsigned int> numbers;
  for (const RegionSet &regions : of_pieces)
    kinds.push_back(numbers.emplace(regions, closed_kind + 1 + numbers.size()).first->second);
  domains.assign(numbers.size() + 1, std::vector(numbers.size() + 1, no_index));
  for (const auto &[these, first] : numbers)
    for (const auto &[those, second] : numbers)
      domains[first][second] = domain_between(model, media, these, those);
}

} // namespace tertium
