#include "solver/multigrid/coarse_level.h"
#include "solver/multigrid/smoother.h"
#include "solver/multigrid/zone_solver.h"

namespace tertium {
namespace {

/// Sweeps serve the solids. The media have solvers of their own, which take their nodes along.
class CycleInverse : public BlockInverse {
public:
  CycleInverse(const SystemLayout &layout, const Tangent &tangent)
      : layout(layout), tangent(tangent), matrix(tangent.stored), nodes(layout),
        smoother(layout, nodes, tangent), springs(layout, tangent),
        zone(layout, matrix, zone_part(true)), auxiliary_zone(layout, matrix, zone_part(false)),
        x(layout.partition), defect(layout.partition) {}

  bool update() override {
    if (!refresh())
      return false;
    if (!coarse)
      coarse.emplace(layout, nodes, tangent, springs);
    return coarse->update();
  }

  bool refresh() override {
    if (!zone.update() || !auxiliary_zone.update() || !springs.update())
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
    if (auxiliary_zone.exists())
      auxiliary_zone.correct(find_defect({layout.fields[auxiliary_field]}, right_side), x);
    std::copy_n(x.begin(), layout.energetic().end, result.begin());
  }

  double update_cost() const override { return 9; }

  std::size_t coarsest_size() const override { return coarse->coarsest_size(); }

  // A part of a positive definite matrix is positive definite.
  bool is_indefinite() const override { return zone.is_indefinite; }

private:
  std::vector<unsigned int> zone_part(bool of_displacement) const {
    std::vector<unsigned int> part;
    for (const unsigned int entry : layout.irregular_zone)
      if ((nodes.of_dofs[entry] != no_index) == of_displacement)
        part.push_back(entry);
    return part;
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
  ContactSprings springs;
  ZoneSolver zone, auxiliary_zone;
  std::optional<CoarseLevel> coarse;
  std::vector<Range> held_rows; // of the nodes that the sweeps leave out
  Vector x, defect;
};

} // namespace

std::unique_ptr<BlockInverse> make_cycle_inverse(const SystemLayout &layout,
                                                 const Tangent &tangent) {
  return std::make_unique<CycleInverse>(layout, tangent);
}

} // namespace tertium
