#include "simulation/whole_mesh_work.h"

#include "base/parallel/collective.h"
#include "base/parallel/hand_out.h"
#include "contact/mortar/glued_parts.h"
#include "mesh/mesh_archive.h"
#include "simulation/checkpoint/checkpoint.h"

namespace tertium {

template <typename Archive>
void serialize(Archive &archive, Footprint &footprint, unsigned int /*version*/) {
  auto &[extent, cell_size, points] = footprint;
  archive_members(archive, extent, cell_size, points);
}

namespace {

/// Each new piece lies within one of the @p origins.
void follow_cuts(const std::vector<unsigned int> &origins, Model &model) {
  const auto inherit = [&](auto &by_piece) {
    const auto before = std::exchange(by_piece, {});
    for (const unsigned int origin : origins)
      by_piece.push_back(before[origin]);
  };
  inherit(model.piece_domains);
  inherit(model.piece_regions);
  inherit(model.piece_parts);
  for (Bond &bond : model.bonds)
    if (!bond.parts.empty())
      inherit(bond.parts);
}

void cut_at_connections(MPI_Comm communicator, Model &model) {
  std::vector<unsigned int> origins;
  const auto survey_anew = [&] {
    WholeMesh &whole = *model.whole_mesh;
    const std::vector<unsigned int> before = whole.pieces;
    model.outline = whole.survey();
    origins.resize(model.outline.pieces.size());
    for (std::size_t cell = 0; cell < before.size(); ++cell)
      origins[whole.pieces[cell]] = before[cell];
  };
  const auto cut = [&](auto &connections, const auto &cut_one) {
    if (connections.empty())
      return;
    on_first_rank(communicator, [&] {
      for (auto &connection : connections)
        cut_one(connection, model);
      survey_anew();
    });
    copy_from_first_rank(communicator, model.outline, origins);
    follow_cuts(origins, model);
  };
  cut(model.bonds, part_shared_nodes);
  on_first_rank(communicator, [&] { note_glued_parts(model); });
  cut(model.bolts, cut_shank);
  for (Bolt &bolt : model.bolts)
    copy_from_first_rank(communicator, bolt.point, bolt.axis, bolt.length, bolt.modulus,
                         bolt.sides);
}

void measure_places(Model &model) {
  const WholeMesh &whole = *model.whole_mesh;
  const Footprint of_all = footprint_of(whole.mesh, {}, {});
  for (Boundary &boundary : model.boundaries)
    boundary.footprint = boundary.face_groups.empty() && boundary.regions.empty()
                             ? of_all
                             : footprint_of(whole.mesh, boundary.face_groups, boundary.regions);
  std::vector<std::vector<unsigned int>> cells(model.domains.size());
  for (unsigned int cell = 0; cell < whole.pieces.size(); ++cell)
    cells[model.piece_domains[whole.pieces[cell]]].push_back(cell);
  for (std::size_t index = 0; index < cells.size(); ++index) {
    Domain &domain = model.domains[index];
    domain.footprint = footprint_of_cells(whole.mesh, cells[index]);
    if (domain.is_medium())
      domain.cell_diameter = typical_diameter(whole.mesh, cells[index]);
  }
}

} // namespace

void work_on_whole_mesh(MPI_Comm communicator, Model &model) {
  cut_at_connections(communicator, model);
  on_first_rank(communicator, [&] {
    measure_places(model);
    for (Boundary &boundary : model.boundaries)
      if (boundary.is_on_nodes())
        boundary.nodes = find_nodes(model.numbering, boundary.node_list, boundary.where);
    model.checksums = mesh_checksums(model);
  });
  for (Boundary &boundary : model.boundaries)
    copy_from_first_rank(communicator, boundary.footprint, boundary.nodes);
  for (Domain &domain : model.domains)
    copy_from_first_rank(communicator, domain.footprint, domain.cell_diameter);
  copy_from_first_rank(communicator, model.checksums, model.notices);
}

} // namespace tertium
