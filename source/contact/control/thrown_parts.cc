#include "contact/control/thrown_parts.h"

#include "base/text.h"

namespace tertium {
namespace {

/// A part may outrun the others by this share of its size, as the medium pushes it off.
constexpr double greatest_lead = 0.25;

std::set<unsigned int> touched_bodies(MPI_Comm communicator, const SolvedGaps &gaps) {
  std::set<unsigned int> bodies;
  for (std::size_t index = 0; index < gaps.states.size(); ++index)
    if (const GapCell &cell = gaps.mesh->cells[index]; bears_load(cell, gaps.states[index]))
      for (const GapCell::Link &link : cell.links)
        bodies.insert(gaps.mesh->skin->body_at(link.node));
  return united(communicator, bodies);
}

/// Some nodes of a free body.
struct Flight {
  void add(const Flight &other) {
    if (other.first_id < first_id)
      std::tie(first_id, first_place) = std::tie(other.first_id, other.first_place);
    box.merge_with(other.box);
    sum_of_moves += other.sum_of_moves;
    count += other.count;
  }

  unsigned int body, first_id;
  Vector3 first_place;
  Box box;
  Vector3 sum_of_moves;
  double count;
};

std::vector<Flight> by_body(const std::vector<Flight> &flights) {
  std::map<unsigned int, Flight> sums;
  for (const Flight &flight : flights)
    if (const auto [sum, is_new] = sums.emplace(flight.body, flight); !is_new)
      sum->second.add(flight);
  std::vector<Flight> list;
  list.reserve(sums.size());
  for (const auto &entry : sums)
    list.push_back(entry.second);
  return list;
}

} // namespace

std::optional<Vector3> find_thrown_part(const DistributedSkin &skin,
                                        const std::set<unsigned int> &loose, const Vector &start,
                                        const Vector &end, const SolvedGaps &gaps) {
  const SkinPart &home = *skin.home;
  const std::set<unsigned int> touched = touched_bodies(skin.communicator(), gaps);
  const Positions from = home.positions(&start), to = home.positions(&end);
  std::vector<Flight> flights;
  double push = 0;
  for (const SkinFace &face : home.faces)
    for (const unsigned int node : face.nodes) {
      const Vector3 move = to[node] - from[node], &place = home.nodes[home.original_node(node)];
      if (loose.count(face.body) == 0 || touched.count(face.body) > 0)
        push = std::max(push, move.norm());
      else if (skin.is_home_of(face))
        flights.push_back({face.body, home.number_of(node), place, box_around({place}), move, 1});
    }
  push = dealii::Utilities::MPI::max(push, skin.communicator());
  for (const Flight &flight : by_body(gather_items(skin.communicator(), by_body(flights), true))) {
    const Box &box = flight.box;
    const double size = std::max({box.side_length(0), box.side_length(1), box.side_length(2)});
    if (flight.sum_of_moves.norm() / flight.count > push + greatest_lead * size)
      return flight.first_place;
  }
  return std::nullopt;
}

std::string explain_throw(const ContactSystem &system, const Bodies &solids, const Vector &start,
                          const Vector &x, bool is_touching) {
  if (!system.layout().has_slacks || !solids.has_loose_part())
    return "";
  const MeshedMedia &media = *system.meshed;
  const std::optional<Vector3> place =
      find_thrown_part(*media.skin, media.loose_among(solids), start, x,
                       is_touching ? media.solved() : SolvedGaps());
  if (!place)
    return "";
  return "The loose part at " + point_text(Point3(*place), system.space.dimension) +
         " of the undeformed mesh is thrown out. Support it.";
}

} // namespace tertium
