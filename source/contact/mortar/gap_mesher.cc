#include "contact/mortar/gap_mesher.h"

#include <tertium/base/errors.h>

#include "contact/mortar/crests.h"
#include "contact/mortar/edge_cells.h"
#include "contact/mortar/gap_reach.h"
#include "contact/mortar/scant_nodes.h"

namespace tertium {
namespace {

/// A stress-free cell is at least this share of the median face high. All closed cells have the
/// same height, so that an even pressure leaves an even gap.
constexpr double height_share = 0.2;

/// An edge cell's area, over that of a face.
constexpr double edge_cell_area = 0.1;

void check_periods(const SkinPart &skin, const Vector *state) {
  if (skin.frame.periods.empty())
    return;
  const MPI_Comm communicator = skin.frame.communicator;
  const Positions positions = skin.positions(state);
  Positions periods;
  for (std::size_t copy = 0; copy < skin.shifts.size(); ++copy)
    if (const auto [x, y, z] = skin.shifts[copy]; x + y + z == 1 && std::min({x, y, z}) == 0)
      periods.push_back(positions.empty() ? Vector3()
                                          : positions[copy * skin.n_original_nodes] - positions[0]);
  Matrix3 products = identity_matrix();
  for (unsigned int k = 0; k < periods.size(); ++k)
    for (unsigned int l = 0; l < periods.size(); ++l)
      products[k][l] = periods[k] * periods[l];
  for (unsigned int k = 0; k < periods.size(); ++k) {
    Vector3 dual;
    for (unsigned int l = 0; l < periods.size() && !positions.empty(); ++l)
      dual += invert(products)[k][l] * periods[l];
    std::vector<double> extremes(2, std::numeric_limits<double>::lowest());
    for (unsigned int node = 0; node < skin.n_original_nodes; ++node)
      extremes = {std::max(extremes[0], positions[node] * dual),
                  std::max(extremes[1], -positions[node] * dual)};
    dealii::Utilities::MPI::max(extremes, communicator, extremes);
    if (extremes[0] + extremes[1] > 2 + 1e-6)
      throw RunError("The parts have slid along each other by more than one period, beyond which "
                     "'Between' does not look. Put more periods into the mesh.");
  }
}

std::vector<GapCell::Key> keys_of(const AllGapSums &areas, const AllGapSums &edges) {
  std::vector<GapCell::Key> keys;
  for (const AllGapSums *all : {&areas, &edges})
    for (const auto &entry : *all)
      keys.push_back(entry.first);
  return keys;
}

/// With no heights yet.
GapMesh make_cells(const GapReach &reach, const GapMesher::Widths &all_widenings,
                   const SolvedGaps &before, bool holds_crests) {
  const SharedView &shared = *reach.shared;
  const SkinPart &skin = *shared.part;
  AllGapSums areas = sum_facing_areas(shared.view, reach, [&](unsigned int node) {
    return shared.own.contains(skin.traits[node].place);
  });
  const AllGapSums edges = sum_sharp_points(shared.view, shared.own, reach.sharp_points, reach);
  const std::vector<GapCell::Key> keys = keys_of(areas, edges);
  const EarlierCells earlier = before.cells_with(skin.frame.communicator, keys);
  const auto widenings = known_among(skin.frame.communicator, all_widenings, keys);
  merge_scant_nodes(shared, reach, earlier, areas);

  GapMesh mesh{shared.part, {}, {}};
  GapMesh::Faces covered;
  const auto keep = [&](GapCell cell, const GapSums &sums, std::vector<GapCell> &cells) {
    for (const unsigned int face : sums.faces)
      covered.emplace_back(cell.key.medium, skin.faces[face].id);
    if (const auto found = widenings.find(cell.key); found != widenings.end()) {
      cell.allowed_overlap += found->second;
      cell.meshed.gap += found->second;
    }
    cells.push_back(std::move(cell));
  };
  for (const auto &[key, sums] : areas)
    keep(sums.cell(key, skin, shared.positions, sums.areas.mean), sums, mesh.cells);

  std::vector<GapCell> edge_cells;
  const EdgeCellChoice choice(mesh, edges, before, earlier);
  for (const auto &[key, sums] : edges)
    if (GapCell edge_cell =
            sums.cell(key, skin, shared.positions, edge_cell_area * skin.faces[sums.faces[0]].area);
        choice.is_needed(edge_cell, sums))
      keep(std::move(edge_cell), sums, edge_cells);
  if (holds_crests)
    hold_crests(shared.view, reach.sharp_points, earlier, mesh);

  std::move(edge_cells.begin(), edge_cells.end(), std::back_inserter(mesh.cells));
  std::sort(mesh.cells.begin(), mesh.cells.end(),
            [](const GapCell &a, const GapCell &b) { return a.key < b.key; });
  mesh.faces = GapMesh::faces_among(skin, covered);
  return mesh;
}

} // namespace

GapMesher::GapMesher(const DistributedSkin &skin, MediaByKinds media_by_kinds,
                     std::map<unsigned int, Medium> all_media, const Widths &initial_gaps,
                     bool holds_crests)
    : skin(skin), media_by_kinds(std::move(media_by_kinds)), media(std::move(all_media)),
      holds_crests(holds_crests), share(skin) {
  const MPI_Comm communicator = skin.communicator();
  choose_heights();
  undeformed = std::make_shared<GapMesh>(mesh(nullptr, {}));
  const auto wanted = known_among(communicator, initial_gaps, undeformed->keys());
  for (const GapCell &cell : undeformed->cells)
    if (const auto found = wanted.find(cell.key); found != wanted.end())
      widenings.emplace_back(cell.key, found->second - cell.meshed.gap - cell.crest);
  if (dealii::Utilities::MPI::max(widenings.size(), communicator) > 0)
    undeformed = std::make_shared<GapMesh>(mesh(nullptr, {}));
  for (const GapCell &cell : undeformed->cells) {
    double &least = media[cell.key.medium].initial_gap;
    least = std::min(least, cell.meshed.gap);
  }
  for (auto &[key, medium] : media)
    medium.initial_gap = dealii::Utilities::MPI::min(medium.initial_gap, communicator);
}

void GapMesher::choose_heights() {
  const Skin &home = *skin.home;
  const bool has_first = home.find_face(0) != no_index;
  const double of_first =
      item_of_least(skin.communicator(), has_first ? 0 : 1, has_first ? home.faces[0].size : 0);
  for (auto &[key, medium] : media) {
    std::vector<double> sizes;
    for (unsigned int index = 0; index < home.n_original_faces; ++index)
      if (const auto &row = media_by_kinds[home.faces[index].kind];
          skin.is_home_of(home.faces[index]) && std::count(row.begin(), row.end(), key) > 0)
        sizes.push_back(home.faces[index].size);
    sizes = gather_items(skin.communicator(), sizes, false);
    std::sort(sizes.begin(), sizes.end());
    if (medium.least_height == 0)
      medium.least_height =
          height_share *
          from_first_rank(skin.communicator(), sizes.empty() ? of_first : sizes[sizes.size() / 2]);
    medium.initial_gap = std::numeric_limits<double>::infinity();
  }
}

GapMesh GapMesher::mesh(const Vector *state, const SolvedGaps &before) const {
  check_periods(*skin.home, state);
  std::optional<GapReach> reach(std::in_place, *this, share.view(state));
  if (share.balance(reach->work()))
    reach.emplace(*this, share.view(state));
  GapMesh result = make_cells(*reach, widenings, before, holds_crests);
  for (GapCell &cell : result.cells)
    cell.height = std::max(cell.meshed.gap, medium(cell.key.medium).least_height);
  return result;
}

} // namespace tertium
