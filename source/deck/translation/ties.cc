#include "deck/translation/master_side.h"
#include "deck/translation/translation.h"
#include "material/rotation.h"

namespace tertium {
namespace {

/// That a @p node moves, after a @p turn, as the master does at its @p foot.
void add_followers(const DeckMesh &mesh, unsigned int node, const MasterSide::Foot &foot,
                   const Vector3 &turn, std::vector<NodeForm> &equations) {
  constexpr double roundoff = 1e-12;
  for (unsigned int i = 0; i <= mesh.dimension; ++i) {
    const bool is_temperature = i == mesh.dimension;
    const auto dof = [&](unsigned int axis) { return is_temperature ? temperature_dof : axis + 1; };
    const Vector3 unit = identity_matrix()[is_temperature ? 0 : i];
    const Vector3 turned = is_temperature ? unit : unit + sweep_of(turn, unit);
    NodeForm form{{{node, dof(i)}, 1}};
    for (const auto &[other, weight] : foot.weights)
      for (unsigned int j = 0; j < mesh.dimension; ++j)
        if (std::abs(turned[j]) > roundoff)
          add_form(form, -weight * turned[j], {{{other, dof(j)}, 1}});
    if (!form.empty())
      equations.push_back(std::move(form));
  }
}

class TieTranslator {
public:
  TieTranslator(Translation &translation, const DeckTie &tie)
      : translation(translation), mesh(translation.mesh), tie(tie), slave(mesh.faces_in(tie.slave)),
        master(mesh.faces_in(tie.master)), side(mesh, master),
        reach(tie.tolerance.value_or(0) > 0 ? *tie.tolerance
                                            : usual_position_tolerance * mean_size(mesh, master)) {
    for (const unsigned int node : mesh.nodes_of(tie.slave))
      if (mesh.is_meshed(node))
        nodes.push_back(node);
    if (master.empty() || nodes.empty())
      throw InputError(tie.where, "This *TIE needs nodes of solid elements on its slave, and faces "
                                  "of them on its master.");
  }

  void run() const {
    if (tie.is_cyclic)
      add_sector();
    else if (mesh.nodes_of(slave) == nodes && suits_bond())
      add_bond();
    else
      add_single_nodes();
  }

private:
  /// A bond needs sides that face each other, and it closes their gap.
  bool suits_bond() const {
    const double touching = 1e-3 * mean_size(mesh, slave);
    return std::none_of(slave.begin(), slave.end(), [&](const ElementFace &face) {
      const auto foot = side.foot_of(vector_of(mesh.centre_of(face)), reach);
      return foot && (vector_of(mesh.area_of(face)) * vector_of(mesh.area_of(foot->face)) > 0 ||
                      (!tie.moves_nodes && foot->distance > touching));
    });
  }

  void add_bond() const {
    const std::string first = translation.text.faces(slave, tie.slave.text);
    translation.text.add(
        "Bond", tie.name, tie.where,
        {{"Faces", first + ", " + translation.text.faces(master, tie.master.text), {}},
         {"Distance", exact_text(reach), {}},
         {"Whole", "false", {}},
         {"Move first side", "true", {}}});
  }

  /// Returns how many nodes find no place after the @p turn.
  std::size_t tie_nodes(const Vector3 &turn, double within,
                        std::vector<NodeForm> &equations) const {
    std::size_t n_loose = 0;
    equations.clear();
    for (const unsigned int node : nodes) {
      const Vector3 position = vector_of(mesh.nodes.at(node));
      const Vector3 turned =
          position + sweep_of(turn, Vector3(position - vector_of(tie.axis_from)));
      if (const auto foot = side.foot_of(turned, within))
        add_followers(mesh, node, *foot, turn, equations);
      else
        ++n_loose;
    }
    return n_loose;
  }

  void add_single_nodes() const {
    std::vector<NodeForm> equations;
    const std::size_t n_loose = tie_nodes({}, reach, equations);
    if (n_loose == nodes.size())
      throw InputError(tie.where, "No slave node of this *TIE lies on its master. Raise its "
                                  "POSITION TOLERANCE to the width of their gap.");
    if (n_loose > 0)
      translation.deck.notices.push_back(
          formatted("%u of the %u slave nodes of the *TIE at %s are too far from its master, and "
                    "stay loose.",
                    n_loose, nodes.size(), tie.where.text()));
    add_equations(translation, equations, tie.name, tie.where);
  }

  void add_sector() const {
    if (tie.n_sectors == 0)
      throw InputError(tie.where, "This *TIE needs a *CYCLIC SYMMETRY MODEL.");
    const Vector3 axis = vector_of(tie.axis_to) - vector_of(tie.axis_from);
    const Vector3 turn = 2 * M_PI / tie.n_sectors / axis.norm() * axis;
    const double within = std::max(reach, usual_position_tolerance * mean_size(mesh, master));
    std::vector<NodeForm> equations;
    if (tie_nodes(turn, within, equations) > 0 && tie_nodes(-turn, within, equations) > 0)
      throw InputError(tie.where, formatted("A turn by 360°/%g about the axis does not bring the "
                                            "slave of this *TIE onto its master.",
                                            tie.n_sectors));
    add_equations(translation, equations, tie.name, tie.where);
  }

  Translation &translation;
  const DeckMesh &mesh;
  const DeckTie &tie;
  const ElementFaces slave, master;
  const MasterSide side;
  const double reach;
  Numbers nodes; // of the slave
};

} // namespace

void translate_ties(Translation &translation) {
  for (const DeckTie &tie : translation.deck.ties)
    TieTranslator(translation, tie).run();
}

} // namespace tertium
