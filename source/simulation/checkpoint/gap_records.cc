#include "simulation/checkpoint/gap_records.h"

namespace tertium {
namespace {

template <typename Stream, typename Mesh>
void transfer_gap_mesh(Stream &stream, Mesh &mesh) {
  const auto numbers = [&](auto &...values) { (stream.number(values), ...); };
  const auto vectors = [&](auto &...each) { (numbers(each[0], each[1], each[2]), ...); };
  transfer_list(stream, mesh.cells, [&](auto &cell) {
    numbers(cell.key.medium, cell.key.node, cell.key.own_sheet, cell.key.opposite_sheet,
            cell.dimension, cell.host, cell.area, cell.depth, cell.size, cell.height, cell.slack,
            cell.grip, cell.grip_modulus, cell.meshed.gap, cell.face_areas[0], cell.face_areas[1]);
    auto &shape = cell.meshed;
    vectors(shape.centre, shape.axes[0], shape.axes[1], shape.normal, shape.lean);
    transfer_list(stream, cell.links, [&](auto &link) {
      numbers(link.node, link.base, link.apex, link.axes[0], link.axes[1]);
    });
  });
  transfer_list(stream, mesh.faces, [&](auto &face) { numbers(face.first, face.second); });
}

} // namespace

void write_gap_mesh(const Space &space, CheckpointWriter &writer) {
  if (!space.gaps)
    return;
  writer.number(std::uint64_t{space.gaps.skin().nodes.size()});
  transfer_gap_mesh(writer, *space.gaps.mesh);
}

GapMesh read_gap_mesh(CheckpointReader &reader, const Space &space) {
  GapMesh mesh;
  if (!space.gaps)
    return mesh;
  std::uint64_t n_nodes = 0;
  reader.number(n_nodes);
  if (n_nodes != space.gaps.skin().nodes.size())
    reader.refuse("is from other elements");
  transfer_gap_mesh(reader, mesh);
  const std::vector<Domain> &domains = space.model.domains;
  for (const GapCell &cell : mesh.cells)
    if (cell.key.medium >= domains.size() || !domains[cell.key.medium].is_meshed)
      reader.refuse("is from a case with other Solid or Third medium sections");
  return mesh;
}

} // namespace tertium
