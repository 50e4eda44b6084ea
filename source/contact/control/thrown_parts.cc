#include "contact/control/thrown_parts.h"

#include "base/text.h"

namespace tertium {
namespace {

/// A part may outrun the others by this share of its size, as the medium pushes it off.
constexpr double greatest_lead = 0.25;

std::set<unsigned int> touched_bodies(const Skin &skin, const SolvedGaps &gaps) {
  std::set<unsigned int> bodies;
  for (std::size_t index = 0; index < gaps.states.size(); ++index)
    if (const GapCell &cell = gaps.mesh->cells[index]; bears_load(cell, gaps.states[index]))
      for (const GapCell::Link &link : cell.links)
        bodies.insert(skin.body_at(link.node));
  return bodies;
}

} // namespace

unsigned int find_thrown_part(const Skin &skin, const std::set<unsigned int> &loose,
                              const Positions &start, const Positions &end,
                              const SolvedGaps &gaps) {
  struct Body {
    unsigned int node;
    double size = 0, count = 0;
    Vector3 sum_of_moves{};
  };
  const std::set<unsigned int> touched = touched_bodies(skin, gaps);
  std::map<unsigned int, Body> free_bodies;
  double push = 0;
  for (const SkinFace &face : skin.faces)
    for (const unsigned int node : face.nodes) {
      const Vector3 move = end[node] - start[node];
      if (loose.count(face.body) == 0 || touched.count(face.body) > 0) {
        push = std::max(push, move.norm());
        continue;
      }
      Body &body = free_bodies.try_emplace(face.body, Body{node}).first->second;
      body.size = std::max(body.size, (skin.nodes[node] - skin.nodes[body.node]).norm());
      body.sum_of_moves += move;
      ++body.count;
    }
  for (const auto &[index, body] : free_bodies)
    if (body.sum_of_moves.norm() / body.count > push + greatest_lead * body.size)
      return body.node;
  return no_index;
}

std::string explain_throw(const ContactSystem &system, const Bodies &solids, const Vector &start,
                          const Vector &x, bool is_touching) {
  if (!system.layout().has_slacks || !solids.has_loose_part())
    return "";
  const SkinUnknowns &unknowns = system.meshed->unknowns;
  const Skin &skin = unknowns.skin();
  const unsigned int node =
      find_thrown_part(skin, unknowns.loose_among(solids), unknowns.positions(start),
                       unknowns.positions(x), is_touching ? system.meshed->solved() : SolvedGaps());
  if (node == no_index)
    return "";
  return "The loose part at " + point_text(Point3(skin.nodes[node]), system.space.dimension) +
         " of the undeformed mesh is thrown out. Support it.";
}

} // namespace tertium
