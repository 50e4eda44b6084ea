#include "model/meshed_media.h"

#include "base/text.h"
#include "mesh/between/body_contacts.h"
#include "mesh/mesh_tools.h"

#include <set>

namespace tertium {
namespace {

class NoRegularization : public Regularization {
public:
  void evaluate(RegularizationPoint & /*point*/) const override {}
};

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
unsigned int domain_between(const Model &model, const RegionSet &these, const RegionSet &those) {
  unsigned int of_all = no_index;
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (joins(domain, these, those))
      return index;
    if (domain.is_meshed && domain.between.empty())
      of_all = index;
  }
  return of_all;
}

void check_unused_keys(const Section &section, Model &model, Domain &medium) {
  for (const char *key : {"Regions", "Body force", "Heat source", "Cavity pressure"})
    if (section.has(key))
      throw InputError(section.where(key),
                       in_quotes(key) + " does not go with 'Between'. It is for a medium that is "
                                        "drawn in the mesh; remove one of the two.");
  for (const char *key : {"Regularization", "Coupling modulus", "Gradient modulus", "Length scale",
                          "Quadrature", "Density", "Thermal expansion", "Initial temperature"})
    if (section.has(key))
      model.notices.push_back(in_quotes(key) + " has no effect in Third medium " +
                              in_quotes(medium.name) + ", which is meshed 'Between' the parts.");
  medium.material.density = 0;
  medium.material.thermal_expansion = {};
  medium.initial_temperature = {};
  medium.moduli.regularization = {0, 0, model.extent};
  medium.lobatto = false;
}

} // namespace

std::unique_ptr<Regularization> no_regularization() {
  return std::make_unique<NoRegularization>();
}

void read_between(const Section &section, const std::string &list, Model &model, Domain &medium) {
  const SourceLocation where = section.where("Between");
  check_unused_keys(section, model, medium);
  if (split_list(list).empty())
    throw InputError(where, "'Between' is empty. List the regions that may touch, or 'all'.");
  if (folded(list) != "all") {
    const std::vector<unsigned int> named = find_regions(model.mesh, list, where);
    const RegionSet regions(named.begin(), named.end());
    medium.between.assign(regions.begin(), regions.end());
  }
  for (const Domain &other : model.domains)
    if (&other != &medium && other.is_meshed && other.between == medium.between)
      throw InputError(where, "Third medium " + in_quotes(other.name) +
                                  " already lies between these regions. Name others, or remove "
                                  "one of the two sections.");
}

void check_meshed_media(const Model &model) {
  for (const Domain &medium : model.domains) {
    if (medium.is_meshed && model.triangulation)
      throw InputError(medium.where, "'Between' adds cells, which a program's own triangulation "
                                     "cannot take. Pass to_mesh() of it as Setup::mesh instead.");
    if (medium.is_meshed && !model.periodicity.pairs.empty())
      throw InputError(medium.where, "'Between' does not reach across periodic faces. Draw the "
                                     "medium in the mesh, and give its 'Regions'.");
    for (const unsigned int index : medium.between)
      if (const Region &region = model.mesh.regions[index];
          std::all_of(region.cells.begin(), region.cells.end(), [&](unsigned int cell) {
            return model.domains[model.cell_domains[cell]].is_medium();
          }))
        throw InputError(medium.where, "'Between' names " + in_quotes(label(region)) +
                                           ", which is a drawn medium. List regions of solids.");
  }
}

std::vector<std::string> describe_unjoined_bodies(const Model &model) {
  constexpr std::size_t most_sentences = 5;
  const MediumPairing pairing(model);
  const auto is_unjoined = [&](unsigned int first, unsigned int second) {
    return pairing.domains[pairing.kinds[first]][pairing.kinds[second]] == no_index;
  };
  const bool joins_all =
      std::any_of(model.domains.begin(), model.domains.end(),
                  [](const Domain &domain) { return domain.is_meshed && domain.between.empty(); });
  if (joins_all || model.triangulation)
    return {};
  const auto name_of = [&](unsigned int cell) {
    const Region *smallest = nullptr;
    for (const Region &region : model.mesh.regions)
      if (std::binary_search(region.cells.begin(), region.cells.end(), cell) &&
          (smallest == nullptr || region.cells.size() < smallest->cells.size()))
        smallest = &region;
    return smallest != nullptr ? in_quotes(label(*smallest)) : "the mesh";
  };
  std::vector<std::string> sentences;
  for (const BodyContact &contact : find_body_contacts(
           model.mesh, number_bodies(model.mesh, [](unsigned int) { return true; }), is_unjoined))
    if (contact.kind != BodyContact::apart && sentences.size() < most_sentences)
      sentences.push_back("Separate bodies in " + name_of(contact.cells[0]) + " and " +
                          name_of(contact.cells[1]) + ' ' +
                          contact_text(contact, model.dimension()) +
                          ", but no medium joins them, so they exchange nothing: neither force nor "
                          "heat. For contact, add a Third medium with 'Between = all'.");
  return sentences;
}

MediumPairing::MediumPairing(const Model &model) {
  RegionSet named;
  for (const Domain &domain : model.domains)
    named.insert(domain.between.begin(), domain.between.end());
  std::vector<RegionSet> of_cells(model.mesh.cells.size());
  for (const unsigned int region : named)
    for (const unsigned int cell : model.mesh.regions[region].cells)
      of_cells[cell].insert(region);

  std::map<RegionSet, unsigned int> numbers;
  for (const RegionSet &regions : of_cells)
    kinds.push_back(numbers.emplace(regions, closed_kind + 1 + numbers.size()).first->second);
  domains.assign(numbers.size() + 1, std::vector(numbers.size() + 1, no_index));
  for (const auto &[these, first] : numbers)
    for (const auto &[those, second] : numbers)
      domains[first][second] = domain_between(model, these, those);
}

} // namespace tertium
