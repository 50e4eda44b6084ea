#include "contact/facing_lines.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

/// The force that a unit pressure in all cells puts on each original node.
std::vector<double> nodal_areas(const GapMesh &mesh) {
  std::vector<double> areas(mesh.skin->frame.n_nodes);
  for (const GapCell &cell : mesh.cells)
    for (const GapCell::Link &link : cell.links)
      if (!cell.key.is_edge_cell())
        areas[mesh.skin->traits_of(link.node).id] += cell.area * (link.base + link.apex);
  dealii::Utilities::MPI::sum(areas, MPI_COMM_WORLD, areas);
  return areas;
}

TEST(ParallelMortar, PassesAnEvenPressureBetweenUnlikeMeshes) {
  const FacingLines lines({0, 0.4, 1}, {0, 0.25, 0.5, 0.7, 1}, 0.01);
  EXPECT_THAT(nodal_areas(*lines.mesher.undeformed),
              Pointwise(DoubleNear(1e-12), {0.2, 0.5, 0.3, 0.125, 0.25, 0.225, 0.25, 0.15}));
}

TEST(ParallelMortar, LoadsOnlyWhatLiesOpposite) {
  // The hat functions of the lower nodes, integrated from 0.5 to 1.5.
  const FacingLines lines({0, 1, 2}, {0, 0.5, 1}, 0.01);
  const GapMesh mesh = lines.meshed_after(0.5, 0);
  EXPECT_THAT(nodal_areas(mesh),
              Pointwise(DoubleNear(1e-12), {0.125, 0.75, 0.125, 0.25, 0.5, 0.25}));
}

TEST(ParallelMortar, GoesOnAcrossAPeriod) {
  // The upper body covers 1.5 to 2.5, of which the second half is 0 to 0.5.
  const FacingLines lines({0, 1, 2}, {0.5, 1, 1.5}, 0.01, {Vector3({2, 0, 0})});
  const GapMesh mesh = lines.meshed_after(1, 0);
  EXPECT_THAT(nodal_areas(mesh),
              Pointwise(DoubleNear(1e-12), {0.375, 0.25, 0.375, 0.25, 0.5, 0.25}));
}

TEST(ParallelMortar, CellsMeasureTheGapAndTheSlip) {
  const FacingLines lines({0, 0.4, 1}, {0, 0.25, 0.5, 0.7, 1}, 0.01);
  ASSERT_EQ(lines.mesher.undeformed->n_global_cells(), 5);
  const Vector state = lines.with_upper_moved(0.03, -0.004);
  const Positions positions = lines.mesher.undeformed->skin->positions(&state);
  for (const GapCell &cell : lines.mesher.undeformed->cells) {
    const GapCell::Shape shape = cell.shape(positions);
    EXPECT_NEAR(shape.gap, 0.006, 1e-9);
    EXPECT_NEAR(cell.slip(shape).norm(), 0.03, 1e-9);
  }
}

std::vector<double> evenly_spaced(unsigned int n_faces, double step) {
  std::vector<double> places;
  for (unsigned int k = 0; k <= n_faces; ++k)
    places.push_back(k * step);
  return places;
}

TEST(ParallelMortar, SharesOutTheCellsWhereverAPartHasSlid) {
  // The lower side is the finer one. So the cells lie under the slider, on a tenth of the track.
  const FacingLines lines(evenly_spaced(3000, 1), evenly_spaced(100, 3), 0.01);
  const double n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
  for (const unsigned int way : {0, 700, 1400, 2700}) {
    const GapMesh mesh = lines.meshed_after(way, 0);
    const std::vector<double> areas = nodal_areas(mesh);
    std::vector<double> expected(areas.size());
    std::fill_n(&expected[way], 301, 1);
    std::fill_n(&expected[3001], 101, 3);
    for (const unsigned int end : {way, way + 300, 3001U, 3101U})
      expected[end] /= 2;
    EXPECT_THAT(areas, Pointwise(DoubleNear(1e-9), expected));

    // A cell costs 20 faces, so no rank should have over its share of 3100 / 20 + 301 cells.
    EXPECT_LT(mesh.cells.size(), 1.2 * 456 / n_ranks);
    EXPECT_LT(dealii::Utilities::MPI::sum(mesh.skin->faces.size(), MPI_COMM_WORLD),
              3100 + 300 * n_ranks);
  }
}

TEST(ParallelMortar, GivesASliverToTheNodeBesideIt) {
  // The upper body ends 0.1 beyond the lower node at 2, so the next one has an area of 0.005.
  const FacingLines lines(evenly_spaced(4, 1), {0, 2.1}, 0.01);
  EXPECT_EQ(lines.mesher.undeformed->n_global_cells(), 3);
  EXPECT_THAT(nodal_areas(*lines.mesher.undeformed),
              Pointwise(DoubleNear(1e-12), {0.5, 1.0, 0.595, 0.005, 0.0, 1.05, 1.05}));
}

} // namespace
} // namespace tertium::contact_tests
