#include "model/reading/between.h"

#include "base/text.h"
#include "mesh/mesh_tools.h"

#include <set>

namespace tertium {
namespace {

class NoRegularization : public Regularization {
public:
  void evaluate(RegularizationPoint & /*point*/) const override {}
};

void check_unused_keys(const Section &section, Model &model, Domain &medium) {
  for (const char *key : {"Regions", "Body force", "Heat source", "Cavity pressure"})
    if (section.has(key))
      throw InputError(section.where(key),
                       in_quotes(key) + " does not go with 'Between'. It is for a medium that is "
                                        "drawn in the mesh; remove one of the two.");
  for (const char *key : {"Regularization", "Coupling modulus", "Gradient modulus", "Length scale",
                          "Quadrature", "Density", "Thermal expansion", "Initial temperature"})
    if (section.has_changed(key))
      model.notices.push_back(in_quotes(key) + " has no effect in Third medium " +
                              in_quotes(medium.name) + ", which is meshed 'Between' the parts.");
  medium.material.density = 0;
  medium.material.thermal_expansion = {};
  medium.initial_temperature = {};
  medium.moduli.regularization = {0, 0, model.extent};
  medium.lobatto = false;
}

void read_face_pairs(const std::string &list, const SourceLocation &where, const Model &model,
                     Domain &medium) {
  for (const std::string &item : split_list(list)) {
    const std::size_t colon = item.find(':');
    if (colon == std::string::npos)
      throw InputError(where,
                       in_quotes(item) + " is no pair of face groups. Write 'first: second'.");
    for (const unsigned int first : find_face_groups(model.outline, item.substr(0, colon), where))
      for (const unsigned int second :
           find_face_groups(model.outline, item.substr(colon + 1), where))
        medium.face_pairs.insert(std::minmax(first, second));
  }
  if (medium.face_pairs.empty())
    throw InputError(where, "'Faces' is empty. List pairs of face groups, as 'first: second'.");
}

} // namespace

std::unique_ptr<Regularization> no_regularization() {
  return std::make_unique<NoRegularization>();
}

void read_between(const Section &section, const BetweenKeys &keys, Model &model) {
  Domain &medium = keys.domain;
  const std::string &list = keys.list;
  const SourceLocation where = section.where(list.empty() ? "Faces" : "Between");
  check_unused_keys(section, model, medium);
  model.keeps_vertex_order = true; // Stored checkpoints have it.
  if (list.empty())
    read_face_pairs(keys.faces, where, model, medium);
  else if (split_list(list).empty())
    throw InputError(where, "'Between' is empty. List the regions that may touch, or 'all'.");
  else if (folded(list) != "all") {
    const std::vector<unsigned int> named = find_regions(model.outline, list, where);
    const std::set<unsigned int> regions(named.begin(), named.end());
    medium.between.assign(regions.begin(), regions.end());
  }
  for (const Domain &other : model.domains)
    if (&other != &medium && other.is_meshed && other.between == medium.between &&
        other.face_pairs == medium.face_pairs && other.during.meets(medium.during))
      throw InputError(where, "Third medium " + in_quotes(other.name) +
                                  " already lies between these regions. Name others, give the two "
                                  "different load steps under 'During', or remove one.");
}

void check_meshed_media(const Model &model) {
  for (const Domain &medium : model.domains)
    for (const unsigned int index : medium.between)
      if (!model.has_solid_in(index))
        throw InputError(medium.where, "'Between' names " +
                                           in_quotes(label(model.outline.regions[index])) +
                                           ", which is a drawn medium. List regions of solids.");
}

} // namespace tertium
