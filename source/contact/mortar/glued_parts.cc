#include "contact/mortar/glued_parts.h"

#include "base/text.h"
#include "mesh/cell_geometry.h"
#include "mesh/mesh_tools.h"

#include <algorithm>
#include <map>

namespace tertium {
namespace {

/// The regions between which the user expects @p medium. With `all`, glued ones are taken for one
/// part of several materials, unless that leaves no second part.
std::vector<unsigned int> expected_parts(const Model &model, const Domain &medium) {
  if (!medium.takes_all())
    return medium.between;
  const std::vector<unsigned int> bodies = model.solid_bodies();
  if (std::count(bodies.begin(), bodies.end(), 1) > 0)
    return {};
  std::vector<unsigned int> parts;
  for (unsigned int index = 0; index < model.outline.regions.size(); ++index)
    if (const std::vector<unsigned int> &pieces = model.outline.regions[index].pieces;
        std::all_of(pieces.begin(), pieces.end(),
                    [&](unsigned int piece) { return model.is_solid(piece); }))
      parts.push_back(index);
  return parts;
}

/// A shared node for each pair of the @p regions that has one. A cell in several of them counts for
/// the smallest.
std::map<std::pair<unsigned int, unsigned int>, unsigned int>
find_shared_nodes(const Mesh &mesh, std::vector<unsigned int> regions) {
  std::stable_sort(regions.begin(), regions.end(), [&](unsigned int a, unsigned int b) {
    return mesh.regions[a].cells.size() < mesh.regions[b].cells.size();
  });
  std::vector<bool> is_counted(mesh.cells.size());
  std::vector<unsigned int> first_regions(mesh.nodes.size(), no_index);
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> shared;
  for (const unsigned int region : regions)
    for (const unsigned int cell : mesh.regions[region].cells) {
      if (is_counted[cell])
        continue;
      is_counted[cell] = true;
      for (const unsigned int node : mesh.cells[cell].nodes)
        if (first_regions[node] == no_index)
          first_regions[node] = region;
        else if (first_regions[node] != region)
          shared.emplace(std::minmax(first_regions[node], region), node);
    }
  return shared;
}

} // namespace

void note_glued_parts(Model &model) {
  constexpr unsigned int most_sentences = 5;
  const Mesh &mesh = model.whole_mesh->mesh;
  unsigned int n_sentences = 0;
  for (const Domain &medium : model.domains) {
    if (!medium.is_meshed)
      continue;
    for (const auto &[pair, node] : find_shared_nodes(mesh, expected_parts(model, medium)))
      if (n_sentences++ < most_sentences)
        model.notices.push_back(formatted(
            "%s and %s share nodes, as at %s, so they are glued there: they neither part nor "
            "slide, and heat crosses with no resistance. %s acts only on their free faces. For "
            "contact, "
            "give each part nodes of its own.",
            in_quotes(label(mesh.regions[pair.first])), in_quotes(label(mesh.regions[pair.second])),
            point_text(mesh.nodes[node], mesh.dimension), medium.title()));
  }
}

} // namespace tertium
