#include "contact/friction/drawn_sites.h"

#include "contact/drawn/drawn_sides.h"
#include "material/term_writer.h"

namespace tertium {
namespace {

class DrawnSites : public FrictionSites {
public:
  DrawnSites(const DrawnMedium &drawn, const DiscreteSystem &system)
      : FrictionSites(drawn), barrier(drawn.barrier), space(system.space), points(system.points) {
    const DrawnGapSides sides(space, system.conditions, medium.index);
    for (const unsigned int index : drawn.cells) {
      const Cell &cell = space.cells[index];
      const CellPositions positions(space, cell);
      const ShapeTable &rule = points.rule(cell);
      for (unsigned int q = 0; q < rule.size(); ++q)
        if (const auto gap = sides.at(positions.position(rule, q))) {
          all.emplace_back(medium, drawn.point_index(index, q), *gap,
                           points.geometry(index)[q].volume, cell.owned, space.dimension)
              .key = FrictionMemory::Contact::key_of(cell.global_index, q, rule.size());
          places.push_back({index, q});
        }
    }
  }

  std::vector<PointChange> read(const Vector &values, Reading /*reading*/) const override {
    std::vector<PointChange> changes;
    CellKernel kernel(space);
    for_each_cell(kernel, [&](std::size_t first, std::size_t last) {
      kernel.interpolate(values.begin());
      for (std::size_t k = first; k < last; ++k) {
        const PointTerms terms = kernel.terms(places[k].point, false, false);
        changes.push_back(
            {terms.displacement_gradient(), terms.variables[terms.value(space.dimension)]});
      }
    });
    return changes;
  }

  NormalContact contact(std::size_t site, const PointChange &state,
                        double law_factor) const override {
    const Material &material = medium.domain.material;
    PointConditions conditions;
    barrier.steer(all[site].medium_point, conditions);
    conditions.law_scale *= law_factor;
    conditions.gap = all[site].point.shape;
    return NormalContact::in(
        material, identity_matrix() + state.deformation,
        space.model.thermal ? state.temperature : material.reference_temperature, conditions);
  }

  MediumForces integrate(const std::vector<Matrix3> &stresses) const override {
    Residual forces{Vector(space.partition), Vector(space.partition)};
    add_terms([&](std::size_t k, PointTerms &terms) { add_stress_terms(stresses[k], {}, terms); },
              forces, nullptr);
    return {forces.value, {}};
  }

  void linearize(Residual &residual, TangentMatrix &tangent) const override {
    const auto add = [&](std::size_t k, PointTerms &terms) {
      if (const auto &response = all[k].response)
        add_stress_terms(response->stress, response->stiffness, terms);
    };
    add_terms(add, residual, &tangent);
  }

  std::vector<Start> starts(const Vector & /*solution*/, const FrictionMemory & /*memory*/,
                            const FrictionMemory::Contacts &known) const override {
    std::vector<Start> result;
    for (std::size_t k = 0; k < all.size(); ++k) {
      const Cell &cell = space.cells[places[k].cell];
      result.push_back(
          {{}, 0, known.had_other_points(cell.global_index, points.rule(cell).size())});
    }
    return result;
  }

private:
  /// Sets @p kernel up for each cell that has sites, and calls visit(first, last) with those.
  template <typename Visit>
  void for_each_cell(CellKernel &kernel, const Visit &visit) const {
    for (std::size_t first = 0, last = 0; first < all.size(); first = last) {
      const unsigned int index = places[first].cell;
      while (last < all.size() && places[last].cell == index)
        ++last;
      const Cell &cell = space.cells[index];
      kernel.reinit(cell, points.rule(cell), points.geometry(index), false);
      visit(first, last);
    }
  }

  /// Integrates what add(site, terms) adds.
  template <typename Add>
  void add_terms(const Add &add, Residual &residual, TangentMatrix *tangent) const {
    CellKernel kernel(space);
    for_each_cell(kernel, [&](std::size_t site, std::size_t last) {
      const unsigned int index = places[site].cell;
      for (unsigned int q = 0; q < points.rule(space.cells[index]).size(); ++q)
        if (PointTerms terms = kernel.terms(q, true, tangent != nullptr);
            site < last && places[site].point == q)
          add(site++, terms);
      kernel.integrate_residual();
      kernel.add_residual(residual);
      if (tangent != nullptr) {
        kernel.integrate_tangent(medium.domain.material);
        tangent->add_cell(index, kernel);
      }
    });
  }

  struct CellPoint {
    unsigned int cell, point;
  };

  const Barrier &barrier;
  const Space &space;
  const QuadraturePoints &points;
  std::vector<CellPoint> places; // by site
};

} // namespace

std::unique_ptr<FrictionSites> place_sites_in(const DrawnMedium &medium,
                                              const DiscreteSystem &system) {
  return std::make_unique<DrawnSites>(medium, system);
}

} // namespace tertium
