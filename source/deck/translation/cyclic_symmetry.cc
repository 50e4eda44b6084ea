#include "deck/translation/translation.h"
#include "material/rotation.h"

namespace tertium {
namespace {

/// The master side of a sector, on which the turned slave nodes must come to lie.
class MasterSide {
public:
  MasterSide(const DeckMesh &mesh, Numbers given) : mesh(mesh), nodes(std::move(given)) {
    for (const ElementFace &face : mesh.outer_faces_at(nodes, 1)) {
      Patch patch{&mesh.elements.at(face.first), mesh.nodes_of(face), {}, 0};
      for (const unsigned int node : patch.nodes)
        patch.centre += vector_of(mesh.nodes.at(node)) / static_cast<double>(patch.nodes.size());
      for (const unsigned int node : patch.nodes)
        patch.radius =
            std::max(patch.radius, (vector_of(mesh.nodes.at(node)) - patch.centre).norm());
      patches.push_back(std::move(patch));
    }
  }

  /// The nodes and weights that interpolate at a @p point. None if it lies off the side.
  WeightedNodes weights_at(const Vector3 &point) const {
    constexpr double greatest_miss = 0.05; // in reference coordinates
    constexpr double least_weight = 1e-3;
    WeightedNodes best;
    double least_miss = greatest_miss;
    for (const Patch &patch : patches) {
      if ((point - patch.centre).norm() > 2 * patch.radius)
        continue;
      const ElementMap map = mesh.map_of(*patch.element);
      const auto reference = map.reference_of({point[0], point[1], point[2]});
      if (!reference)
        continue;
      WeightedNodes own;
      double miss = std::max(0.0, map.excess(*reference)), sum = 0;
      const std::vector<double> weights = map.weights(*reference);
      for (std::size_t a = 0; a < weights.size(); ++a)
        if (const unsigned int node = patch.element->nodes[a];
            std::count(patch.nodes.begin(), patch.nodes.end(), node) == 0)
          miss += std::abs(weights[a]) / 4;
        else if (std::abs(weights[a]) > least_weight)
          sum += own[node] += weights[a];
      if (miss >= least_miss)
        continue;
      least_miss = miss;
      best = own;
      for (auto &entry : best)
        entry.second /= sum;
    }
    return best;
  }

private:
  struct Patch {
    const DeckMesh::Element *element;
    Numbers nodes;
    Vector3 centre;
    double radius;
  };

  const DeckMesh &mesh;
  const Numbers nodes;
  std::vector<Patch> patches;
};

/// Empty if some slave node does not meet the master after the @p turn.
std::vector<NodeForm> sector_equations(const Translation &translation, const DeckTie &tie,
                                       const MasterSide &master, const Vector3 &turn) {
  const DeckMesh &mesh = translation.mesh;
  std::vector<NodeForm> equations;
  for (const unsigned int node : mesh.nodes_of(tie.slave)) {
    const Vector3 position = vector_of(mesh.nodes.at(node));
    const WeightedNodes weights =
        master.weights_at(position + sweep_of(turn, Vector3(position - vector_of(tie.axis_from))));
    if (weights.empty() || !mesh.is_meshed(node))
      return {};
    for (unsigned int i = 0; i <= mesh.dimension; ++i) {
      const bool is_temperature = i == mesh.dimension;
      NodeForm form{{{node, is_temperature ? temperature_dof : i + 1}, 1}};
      const Vector3 unit = identity_matrix()[i % 3], turned = unit + sweep_of(turn, unit);
      for (const auto &[other, weight] : weights)
        for (unsigned int j = 0; j < (is_temperature ? 1 : mesh.dimension); ++j)
          if (const double share = is_temperature ? 1 : turned[j]; std::abs(share) > 1e-12)
            add_form(form, -weight * share,
                     {{{other, is_temperature ? temperature_dof : j + 1}, 1}});
      if (!form.empty())
        equations.push_back(std::move(form));
    }
  }
  return equations;
}

} // namespace

void translate_cyclic_symmetry(Translation &translation) {
  for (const DeckTie &tie : translation.deck.ties) {
    if (!tie.is_cyclic)
      continue;
    if (tie.n_sectors == 0)
      throw InputError(tie.where, "This *TIE needs a *CYCLIC SYMMETRY MODEL.");
    const MasterSide master(translation.mesh, translation.mesh.nodes_of(tie.master));
    const Vector3 axis = vector_of(tie.axis_to) - vector_of(tie.axis_from);
    const Vector3 turn = 2 * M_PI / tie.n_sectors / axis.norm() * axis;
    std::vector<NodeForm> equations = sector_equations(translation, tie, master, turn);
    if (equations.empty())
      equations = sector_equations(translation, tie, master, -turn);
    if (equations.empty())
      throw InputError(tie.where, formatted("A turn by 360°/%g about the axis does not bring the "
                                            "slave of this *TIE onto faces of its master.",
                                            tie.n_sectors));
    add_equations(translation, equations, tie.name, tie.where);
  }
}

} // namespace tertium
