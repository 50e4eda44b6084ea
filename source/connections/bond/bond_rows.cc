#include "connections/bond/bond_rows.h"

namespace tertium {
namespace {

/// In proportion to its area.
double extent_of(const Skin &skin, const SkinFace &face, const Positions &positions) {
  const FaceSample centre(face, positions, skin.centre_of(face));
  return centre.jacobian * skin.depth_at(face, face, centre.position);
}

SkinRecord undeformed_record(const BondSurfaces &surfaces, unsigned int face) {
  SkinRecord record = surfaces.skin().record_of(face);
  for (std::size_t a = 0; a < record.face.nodes.size(); ++a) {
    record.traits[a].dofs = surfaces.dofs[record.face.nodes[a]];
    record.positions[a] -= surfaces.displacements[record.face.nodes[a]];
  }
  return record;
}

} // namespace

BondRows::BondRows(const BondSurfaces &surfaces, const Tied &all_tied,
                   const std::vector<MortarRow> &all_conducting) {
  const Space &space = surfaces.space;
  const Owners owners(space.partition);
  Mail<Row> rows;
  Mail<SkinRecord> records;
  std::set<std::pair<unsigned int, unsigned int>> sent; // by rank and face
  const auto add = [&](const MortarRow &row, unsigned int number, unsigned int component,
                       bool counts_area) {
    const Skin &skin = surfaces.skin();
    const unsigned int rank = owners.of(surfaces.dofs[row.node].temperature);
    rows[rank].push_back({number,
                          component,
                          row.node,
                          row.face,
                          {skin.faces[row.face].solid, skin.faces[row.opposite].solid},
                          row.area,
                          extent_of(skin, skin.faces[row.face], skin.nodes),
                          counts_area,
                          Point3(surfaces.positions[row.node] - surfaces.displacements[row.node])});
    if (sent.emplace(rank, row.face).second)
      records[rank].push_back(undeformed_record(surfaces, row.face));
    return rank;
  };
  for (unsigned int number = 0; number < all_tied.size(); ++number) {
    const auto &[component, row] = all_tied[number];
    add(row, number, component, component == all_tied[0].first);
  }
  constexpr GlobalDof end_of_row = dealii::numbers::invalid_dof_index;
  Mail<Combined::value_type> terms;
  for (const MortarRow &row : all_conducting) {
    Combined &own = terms[add(row, no_index, space.dimension, all_tied.empty())];
    for (const auto &[node, weight] : row.weights)
      own.emplace_back(surfaces.dofs[node].temperature, weight);
    own.emplace_back(end_of_row, 0);
  }

  for (const Row &row : joined(exchange_items(space.communicator, rows)))
    (row.number == no_index ? conducting : tied).push_back(row);
  faces.emplace(SkinFrame{space.communicator,
                          space.dimension,
                          space.model.is_axisymmetric(),
                          space.partition,
                          {},
                          {}},
                joined(exchange_items(space.communicator, records)));
  std::vector<GlobalDof> unknowns;
  Combined jump;
  for (const auto &term : joined(exchange_items(space.communicator, terms)))
    if (term.first == end_of_row) {
      jumps.push_back(std::exchange(jump, {}));
    } else {
      jump.push_back(term);
      unknowns.push_back(term.first);
    }
  reach = with_other_ghosts(space.partition, std::move(unknowns));
}

void BondRows::add_contacts(const Vector &x, const std::map<unsigned int, double> &multipliers,
                            const std::vector<double> &flows, PartContacts &contacts) const {
  const SkinPart &skin = *faces;
  const Positions now = skin.positions(&x);
  const auto face_of = [&](const Row &row) -> const SkinFace & {
    return skin.faces[skin.find_face(row.face)];
  };
  const auto area_of = [&](const Row &row) {
    return row.area * extent_of(skin, face_of(row), now) / row.face_extent;
  };
  const auto add = [&](const Row &row, const PartContacts::Share &share) {
    contacts.add(row.pieces[0], row.pieces[1], share);
  };

  struct NodalForce {
    unsigned int surface;
    Vector3 force;
    double area;
  };
  std::map<std::pair<unsigned int, unsigned int>, std::pair<const Row *, Vector3>> forces;
  for (const Row &row : tied) {
    PartContacts::Share share;
    (row.component < skin.dimension ? share.force[row.component] : share.heat_flow) =
        multipliers.at(row.number);
    share.area = row.counts_area ? area_of(row) : 0;
    add(row, share);
    auto &[known, force] = forces[{face_of(row).surface, row.node}];
    known = &row;
    force += share.force;
  }
  for (std::size_t k = 0; k < flows.size(); ++k)
    add(conducting[k],
        {{}, conducting[k].counts_area ? area_of(conducting[k]) : 0, -flows[k], {}, {}});

  // The force at a single node is noisy, most of all where its area is a sliver.
  Letters<NodalForce> letters;
  for (const auto &[key, entry] : forces)
    letters.emplace_back(key.second, NodalForce{key.first, entry.second, area_of(*entry.first)});
  std::vector<std::vector<NodalForce>> at_nodes(skin.nodes.size());
  for (const auto &[node, nodal] : skin.by_node.deliver(letters))
    at_nodes[node].push_back(nodal);
  for (const auto &entry : forces) {
    const Row &row = *entry.second.first;
    const SkinFace &face = face_of(row);
    Vector3 force;
    double area = 0;
    for (const unsigned int node : face.nodes)
      for (const NodalForce &nodal : at_nodes[node])
        if (nodal.surface == face.surface) {
          force += nodal.force;
          area += nodal.area;
        }
    const Vector3 normal = FaceSample(face, now, skin.centre_of(face)).normal;
    add(row, {{}, 0, 0, -force * normal / area, row.place});
  }
  contacts.sum_over_ranks(skin.frame.communicator);
}

} // namespace tertium
