#include "solver/multigrid/coarse_level.h"
#include "solver/multigrid/smoother.h"
#include "solver/multigrid/zone_solver.h"
#include "solver/trilinos/inverses.h"

namespace tertium {
namespace {

constexpr double cycles_per_update = 9;

/// The p_i live in thin layers, whose factors stay small up to this many unknowns.
constexpr unsigned int most_direct_auxiliaries = 100000;

/// They are smooth over all their cells, which a solve on each rank alone would miss.
std::unique_ptr<BlockInverse> make_auxiliary_inverse(const SystemLayout &layout,
                                                     const Tangent &tangent) {
  const Range rows = layout.fields[auxiliary_field];
  const GlobalDof size = dealii::Utilities::MPI::sum<GlobalDof>(rows.size(), layout.communicator());
  if (size == 0)
    return nullptr;
  return size <= most_direct_auxiliaries ? make_decoupled_inverse(layout, tangent, rows)
                                         : make_multigrid_inverse(layout, tangent, auxiliary_field);
}

/// Sweeps serve the solids. The irregular zone and the couplings have solvers of their own, which
/// take their nodes along.
class CycleInverse : public BlockInverse {
public:
  CycleInverse(const SystemLayout &layout, const Tangent &tangent)
      : layout(layout), tangent(tangent), matrix(tangent.stored), nodes(layout),
        smoother(layout, nodes, tangent), springs(layout, tangent),
        zone(layout, matrix, layout.irregular_zone),
        auxiliary(make_auxiliary_inverse(layout, tangent)), x(layout.partition),
        defect(layout.partition) {}

  bool update() override {
    if (!refresh())
      return false;
    if (!prolongation)
      prolongation = layout.is_quadratic ? interpolate_vertices(layout, nodes)
                                         : aggregate_nodes(layout, nodes, tangent);
    if (const std::size_t revision = tangent.couplings->revision();
        std::exchange(known_couplings, revision) != revision || !coarse)
      coarse.emplace(layout, nodes, *prolongation, tangent, springs,
                     !coarse || coarse->may_factorize);
    return coarse->update();
  }

  bool refresh() override {
    if (refreshed_revision == tangent.revision())
      return true;
    if (!zone.update() || !update_auxiliary() || !springs.update())
      return false;
    std::vector<bool> is_held(nodes.n_owned);
    springs.mark_nodes(nodes, is_held);
    for (const unsigned int entry : layout.irregular_zone)
      if (nodes.of_dofs[entry] < nodes.n_owned)
        is_held[nodes.of_dofs[entry]] = true;
    held_rows.clear();
    for (unsigned int node = 0; node < nodes.n_owned; ++node)
      if (const unsigned int row = nodes.first_dofs[node]; is_held[node])
        held_rows.push_back({row, row + nodes.dimension});
    smoother.update(is_held);
    refreshed_revision = tangent.revision();
    return true;
  }

  void apply(const Vector &right_side, Vector &result) override {
    x = 0;
    defect = right_side;
    zone.correct(defect, x);
    if (springs.exist())
      springs.relax(defect, x);
    smoother.sweeps.forward(right_side.begin(), x.begin());

    smoother.sweeps.find_defect(WithGhosts(x).values(), defect.begin());
    find_defect(held_rows, right_side);
    springs.subtract_forces(defect);
    coarse->correct(defect, x);

    if (zone.exists())
      zone.correct(find_defect(held_rows, right_side), x);
    if (springs.exist())
      springs.relax(find_defect(held_rows, right_side), x);
    x.update_ghost_values();
    smoother.sweeps.backward(right_side.begin(), x.begin());
    x.zero_out_ghost_values();

    // The p_i are far smoother than the displacement, so they can be solved for after it.
    if (auxiliary)
      auxiliary->apply(find_defect({layout.fields[auxiliary_field]}, right_side), x);
    std::copy_n(x.begin(), layout.energetic().end, result.begin());
  }

  double update_cost() const override { return cycles_per_update; }

  std::size_t coarsest_size() const override { return coarse->coarsest_size(); }

  // A part of a positive definite matrix is positive definite.
  bool is_indefinite() const override { return zone.is_indefinite; }

private:
  /// Their block usually changes with the moduli alone.
  bool update_auxiliary() {
    if (!auxiliary)
      return true;
    const Range rows = layout.fields[auxiliary_field];
    std::vector<double> diagonal;
    for (unsigned int row = rows.begin; row < rows.end; ++row)
      diagonal.push_back(matrix.diagonal(row));
    if (dealii::Utilities::MPI::min(diagonal == auxiliary_diagonal ? 1 : 0,
                                    layout.communicator()) == 1)
      return true;
    const bool is_regular = auxiliary->update();
    auxiliary_diagonal = is_regular ? diagonal : std::vector<double>();
    return is_regular;
  }

  const Vector &find_defect(const std::vector<Range> &rows, const Vector &right_side) {
    const WithGhosts known(x);
    for (const Range run : rows)
      matrix.find_defect(run, right_side.begin(), known.values(), defect.begin());
    return defect;
  }

  const SystemLayout &layout;
  const Tangent &tangent;
  const SparseMatrix &matrix;
  const NodeSlots nodes;
  Smoother smoother;
  CouplingSprings springs;
  ZoneSolver zone;
  std::unique_ptr<BlockInverse> auxiliary;
  std::vector<double> auxiliary_diagonal; // at its last update
  std::optional<Prolongation> prolongation;
  std::optional<CoarseLevel> coarse;
  std::size_t known_couplings = 0; // their revision in that
  std::optional<std::size_t> refreshed_revision;
  std::vector<Range> held_rows; // of the nodes that the sweeps leave out
  Vector x, defect;
};

} // namespace

std::unique_ptr<BlockInverse> make_cycle_inverse(const SystemLayout &layout,
                                                 const Tangent &tangent) {
  return std::make_unique<CycleInverse>(layout, tangent);
}

} // namespace tertium
