#include "terms/plugins/term_loop.h"

#include "discretization/elements/quadrature_rules.h"
#include "discretization/geometry.h"
#include "discretization/grid.h"

#include <deal.II/hp/fe_values.h>

namespace tertium {
namespace {

/// The rules that the history is kept at, for each active FE index.
template <int rule_dim, int dim>
dealii::hp::QCollection<rule_dim> gauss_rules(const Grid<dim> &grid) {
  const Space &space = grid.space;
  dealii::hp::QCollection<rule_dim> rules;
  for (unsigned int index = 0; index < grid.dofs.get_fe_collection().size(); ++index) {
    const bool simplex = space.elements[index % space.elements.size()]->simplex;
    const QuadratureRule rule = rule_dim < dim
                                    ? symmetric_rule(rule_dim, simplex, space.model.degree)
                                    : quadrature_rule(dim, simplex, space.model.degree, false);
    std::vector<dealii::Point<rule_dim>> points(rule.points.size());
    std::transform(rule.points.begin(), rule.points.end(), points.begin(), resized<rule_dim, 3>);
    rules.push_back(dealii::Quadrature<rule_dim>(points, rule.weights));
  }
  return rules;
}

template <int dim>
class GridTermLoop : public TermLoop {
public:
  GridTermLoop(const Grid<dim> &grid, unsigned int extension, HistoryStore &history)
      : grid(grid), space(grid.space), history(history),
        table(space.model.domains.size() + extension),
        term(static_cast<const Term<dim> &>(*space.model.extensions[extension].plugin)),
        cell_rules(gauss_rules<dim>(grid)), face_rules(gauss_rules<dim - 1>(grid)),
        cell_values(grid.mappings, grid.dofs.get_fe_collection(), cell_rules,
                    term.update_flags() | dealii::update_quadrature_points),
        face_values(grid.mappings, grid.dofs.get_fe_collection(), face_rules,
                    term.update_flags() | dealii::update_quadrature_points |
                        dealii::update_normal_vectors) {}

  void run(LocalTerms &local, bool is_iterate, const Visit &visit) override {
    for (const HistoryTable::Site &site : history.tables[table].sites) {
      list_unknowns(site.cell);
      local.residual.reinit(unknowns.size());
      local.tangent.reinit(unknowns.size(), unknowns.size());
      local.energy = 0;
      local.history.clear();
      for (unsigned int q = 0; q < history.points_of(site).size() && keeps_history(); ++q)
        local.history.push_back(history.open(table, site, q, is_iterate));

      if (site.face == no_index) {
        cell_values.reinit(grid.cells[site.cell]);
        set_depths(space.cells[site.cell], cell_values.get_present_fe_values(), local);
        static_cast<const CellTerm<dim> &>(term).assemble(cell_values.get_present_fe_values(),
                                                          local);
      } else {
        face_values.reinit(grid.cells[site.cell], site.face);
        order_history(site, local.history);
        set_depths(space.cells[site.cell], face_values.get_present_fe_values(), local);
        static_cast<const FaceTerm<dim> &>(term).assemble(face_values.get_present_fe_values(),
                                                          local);
      }
      visit(space.cells[site.cell], unknowns, local);
    }
  }

private:
  bool keeps_history() const { return history.tables[table].width() > 0; }

  void set_depths(const Cell &cell, const dealii::FEValuesBase<dim> &values,
                  LocalTerms &local) const {
    local.depths.clear();
    for (const dealii::Point<dim> &point : values.get_quadrature_points())
      local.depths.push_back(space.model.depth_at(point[0], cell.domain));
  }

  void list_unknowns(unsigned int index) {
    const Cell &cell = space.cells[index];
    const dealii::FiniteElement<dim> &fe = grid.cells[index]->get_fe();
    unknowns.clear();
    for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i) {
      const auto [component, a] = fe.system_to_component_index(i);
      unknowns.push_back(
          {space.node_index(cell, a), component,
           component < cell.n_components ? space.dof(space.node(cell, a), component) : no_index});
    }
  }

  /// deal.II orders a face's points by its orientation, which may differ between partitions.
  void order_history(const HistoryTable::Site &site, std::vector<PointHistory> &points) const {
    const std::vector<PointHistory> stored = points;
    const CellPositions positions(space, space.cells[site.cell]);
    for (unsigned int q = 0; q < points.size(); ++q) {
      const Point3 wanted = resized<3>(face_values.get_present_fe_values().quadrature_point(q));
      double least = std::numeric_limits<double>::infinity();
      for (unsigned int k = 0; k < stored.size(); ++k)
        if (const double distance = positions.position(history.points_of(site), k).distance(wanted);
            distance < least) {
          least = distance;
          points[q] = stored[k];
        }
    }
  }

  const Grid<dim> &grid;
  const Space &space;
  HistoryStore &history;
  const unsigned int table;
  const Term<dim> &term;
  const dealii::hp::QCollection<dim> cell_rules;
  const dealii::hp::QCollection<dim - 1> face_rules;
  dealii::hp::FEValues<dim> cell_values;
  dealii::hp::FEFaceValues<dim> face_values;
  std::vector<Unknown> unknowns;
};

} // namespace

std::unique_ptr<TermLoop> TermLoop::make(const Space &space, unsigned int extension,
                                         HistoryStore &history) {
  if (space.dimension == 2)
    return std::make_unique<GridTermLoop<2>>(space.grid<2>(), extension, history);
  return std::make_unique<GridTermLoop<3>>(space.grid<3>(), extension, history);
}

} // namespace tertium
