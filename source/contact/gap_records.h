#pragma once

#include "base/parallel/collective.h"
#include "contact/contact_system.h"

namespace tertium {

/// A rank's share of a GapMesh as it is stored: with the numbers that the nodes and faces have in
/// the whole skin, and with no part of that. Collective, like the way back.
GapMesh stored_form(const MeshedMedia &media);
GapMesh from_stored_form(const DistributedSkin &skin, GapMesh stored);

/// Passes that through the writer or the reader of a checkpoint.
template <typename Stream, typename Mesh>
void transfer_gap_mesh(Stream &stream, Mesh &mesh) {
  const auto numbers = [&](auto &...values) { (stream.number(values), ...); };
  const auto vectors = [&](auto &...each) { (numbers(each[0], each[1], each[2]), ...); };
  stream.shared_list(mesh.cells, [&](auto &cell) {
    numbers(cell.key.medium, cell.key.node, cell.key.own_surface, cell.key.opposite_surface,
            cell.dimension);
    if (std::uint64_t host_cell = 0; stream.version < 3)
      numbers(host_cell);
    numbers(cell.area, cell.depth, cell.size, cell.height, cell.allowed_overlap);
    if (std::array<double, 2> stabilization{}; stream.version < 3)
      numbers(stabilization[0], stabilization[1]);
    numbers(cell.meshed.gap, cell.face_areas[0], cell.face_areas[1]);
    if (stream.version >= 3)
      numbers(cell.crest, cell.slope[0], cell.slope[1], cell.curvature[0][0], cell.curvature[0][1],
              cell.curvature[1][0], cell.curvature[1][1]);
    auto &shape = cell.meshed;
    vectors(shape.centre, shape.axes[0], shape.axes[1], shape.normal, shape.lean);
    transfer_list(stream, cell.links, [&](auto &link) {
      numbers(link.node, link.base, link.apex, link.axes[0], link.axes[1]);
    });
  });
  stream.shared_list(mesh.faces, [&](auto &face) { numbers(face.first, face.second); });
  if (stream.version >= 3)
    numbers(mesh.damping);
}

/// Before version 3 a cell could have its base on the secondary side. This turns such cells over,
/// with the friction that they have. Collective.
void turn_over_old_cells(ContactSystem &system);

/// Nothing is written for a model that meshes no medium.
template <typename Writer>
void write_gap_mesh(const ContactSystem &system, Writer &writer) {
  if (!system.meshed)
    return;
  writer.number(std::uint64_t{system.meshed->skin->home->n_numbers()});
  const GapMesh stored = stored_form(*system.meshed);
  transfer_gap_mesh(writer, stored);
}

/// Gives @p system the cells of a checkpoint, or refuses those that do not fit it. Returns how many
/// further unknowns the checkpoint has records of: version 2 has the cells' vertices. Collective.
template <typename Reader>
std::uint64_t read_gap_mesh(Reader &reader, ContactSystem &system) {
  if (!system.meshed)
    return 0;
  const Space &space = system.space;
  GapMesh stored;
  collectively(space.communicator, [&] {
    std::uint64_t n_nodes = 0;
    reader.number(n_nodes);
    if (n_nodes != system.meshed->skin->home->n_numbers())
      reader.refuse("is from other elements");
    transfer_gap_mesh(reader, stored);
    const std::vector<Domain> &domains = space.model.domains;
    for (const GapCell &cell : stored.cells)
      if (cell.key.medium >= domains.size() || !domains[cell.key.medium].is_meshed)
        reader.refuse("is from a case with other Solid or Third medium sections");
  });
  const auto mesh =
      std::make_shared<GapMesh>(from_stored_form(*system.meshed->skin, std::move(stored)));
  system.set_cells(mesh);
  return reader.version < 3 ? mesh->n_global_cells() * (space.dimension + 1) * (space.dimension + 1)
                            : 0;
}

} // namespace tertium
