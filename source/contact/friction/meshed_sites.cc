#include "contact/friction/meshed_sites.h"

#include "contact/friction/approach.h"
#include "contact/gap/gap_solids.h"

namespace tertium {
namespace {

/// However narrow the gap, faces that stick give by this times the contact tolerance times what
/// their pressure does to one cell. A stiffer stick would only bring roundoff.
constexpr double least_give = 0.1;

class MeshedSites : public FrictionSites {
public:
  explicit MeshedSites(const MeshedMedium &meshed)
      : FrictionSites(meshed), meshed(meshed), points(meshed.points()) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      const GapCell &cell = points[k].cell;
      FrictionSite &site =
          all.emplace_back(medium, k, sides_of(meshed.system.space.model, points.skin(), cell),
                           points[k].volume, true, cell.dimension);
      site.key = FrictionMemory::Contact::key_of(cell.key);
      site.place = cell.meshed.centre;
    }
  }

  std::vector<PointChange> read(const Vector &values, Reading reading) const override {
    const std::vector<GapPoint::Values> variables = points.read(values, reading);
    std::vector<PointChange> changes;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const GapPoint &point = points[k];
      changes.push_back({point.displacement_gradient(variables[k]),
                         point.mean_temperature(variables[k]),
                         reading == Reading::state
                             ? 0
                             : meshed.linearized(k).pressure_change(point, variables[k], reading)});
    }
    return changes;
  }

  NormalContact contact(std::size_t site, const PointChange & /*state*/,
                        double law_factor) const override {
    const MeshedMedium::Linearized &cell = meshed.linearized(site);
    const Model &model = meshed.system.space.model;
    const double compliance =
        least_give * model.contact_tolerance * points[site].cell.size / model.softest_modulus;
    NormalContact result;
    result.pressure = law_factor * cell.line.pressure;
    result.gap = cell.line.gap;
    result.reach = elastic_slip_share * result.gap + compliance * cell.line.pressure;
    result.pressure_rate.pressure = 1;
    if (cell.exact_stiffness > 0)
      result.reach_rate.pressure = compliance - elastic_slip_share / cell.exact_stiffness;
    return result;
  }

  MediumForces integrate(const std::vector<Matrix3> &stresses) const override {
    std::vector<GapPoint::Values> forces;
    for (std::size_t k = 0; k < points.size(); ++k)
      forces.push_back(points[k].forces_of(stresses[k]));
    return points.spread(std::move(forces));
  }

  void linearize(Residual &residual, TangentMatrix & /*tangent*/) const override {
    std::vector<GapPoint::Values> forces(points.size());
    for (std::size_t k = 0; k < points.size(); ++k)
      if (const auto &response = all[k].response) {
        forces[k] = points[k].forces_of(response->stress);
        points[k].add_stiffness(response->stiffness, meshed.stiffness_of(k));
      }
    points.add_to(forces, residual);
  }

  std::vector<Start> starts(const Vector &solution, const FrictionMemory &memory,
                            const FrictionMemory::Contacts & /*known*/) const override {
    const std::vector<Approach> approaches =
        common_normals(*points.mesh, medium.index, points.skin().positions(&solution));
    const std::vector<double> bounds = memory.inherited_bounds(*points.mesh, medium.index);
    std::vector<Start> result;
    for (std::size_t k = 0; k < points.size(); ++k)
      result.push_back({approaches[k].direction, bounds[k], false, points[k].cell.allowed_overlap,
                        approaches[k].tilt});
    return result;
  }

private:
  const MeshedMedium &meshed;
  const GapPoints &points;
};

} // namespace

std::unique_ptr<FrictionSites> place_sites_in(const MeshedMedium &medium) {
  return std::make_unique<MeshedSites>(medium);
}

} // namespace tertium
