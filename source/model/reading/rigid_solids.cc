#include "model/reading/rigid_solids.h"

#include "base/text.h"
#include "model/loads/placed_load.h"

#include <algorithm>

namespace tertium {
namespace {

/// Over the stress of the loads: a modulus whose strains have no digits left, and one that has.
constexpr double unresolved_modulus = 1e13;
constexpr double resolved_modulus = 1e10;

/// A lowered modulus stays this many times those that are not lowered.
constexpr double least_contrast = 1e3;

/// What a prescribed motion or a thermal expansion is taken to strain the softest solid by.
constexpr double imposed_strain = 1e-3;

class ScaledLaw : public SolidLaw, public BuiltInLaw {
public:
  ScaledLaw(std::unique_ptr<SolidLaw> given, double factor)
      : law(std::move(given)), facts(dynamic_cast<const BuiltInLaw &>(*law)), factor(factor) {}

  double strain_energy(const Matrix3 &F, double temperature) const override {
    return factor * law->strain_energy(F, temperature);
  }

  void respond(const Matrix3 &F, double temperature, SolidResponse &response) const override {
    law->respond(F, temperature, response);
    response.stress *= factor;
    response.tangent *= factor;
    response.thermal_tangent *= factor;
  }

  double bulk_modulus(double temperature) const override {
    return factor * facts.bulk_modulus(temperature);
  }
  bool varies() const override { return facts.varies(); }

private:
  const std::unique_ptr<SolidLaw> law;
  const BuiltInLaw &facts;
  const double factor;
};

template <typename Where>
double largest_value(const Model &model, const Load &load, const Where &where) {
  return load ? norm(bounds_of(load.expression).over(place_load(model, load, where).box).range) : 0;
}

/// The order of size of the stresses that the loads make, at the most.
double stress_of_loads(const Model &model) {
  double stress = 0;
  bool imposes_strain =
      !model.extensions.empty() ||
      std::any_of(model.periodicity.gradients.begin(), model.periodicity.gradients.end(),
                  [](const Load &load) { return static_cast<bool>(load); });
  for (const Boundary &boundary : model.boundaries) {
    const auto largest = [&](const Load &load) { return largest_value(model, load, boundary); };
    stress = std::max(stress, largest(boundary.pressure));
    double n_forces = boundary.is_on_nodes() ? 0 : 1;
    for (const auto &node : boundary.nodes)
      n_forces += std::abs(node.second);
    imposes_strain =
        imposes_strain || largest(boundary.normal_displacement) > 0 || boundary.right_side;
    for (unsigned int c = 0; c < model.dimension(); ++c) {
      stress = std::max({stress, largest(boundary.flux[c]),
                         n_forces * largest(boundary.force[c]) / model.typical_area()});
      imposes_strain = imposes_strain || largest(boundary.prescribed[c]) > 0;
    }
  }
  const Model::Drives drives = model.drives();
  const auto size_of = [&](const Load *load) { return largest_value(model, *load, Place()); };
  for (const Load *motion : drives.motions)
    imposes_strain = imposes_strain || size_of(motion) > 0;
  for (const Load *force : drives.forces)
    stress = std::max(stress, size_of(force) / model.typical_area());
  for (const Load *moment : drives.moments)
    stress = std::max(stress, size_of(moment) / (model.extent * model.typical_area()));
  for (const Domain &domain : model.domains) {
    stress = std::max(stress, largest_value(model, domain.cavity_pressure, domain));
    for (const Load &load : domain.body_force)
      stress = std::max(stress, model.extent * largest_value(model, load, domain));
    imposes_strain = imposes_strain || !domain.material.thermal_expansion.is_zero();
  }
  return std::max(stress, imposes_strain ? imposed_strain * model.softest_modulus : 0);
}

void scale_law(Material &material, double factor) {
  auto scaled = std::make_unique<ScaledLaw>(std::move(material.law), factor);
  material.built_in = scaled.get();
  material.law = std::move(scaled);
  material.moduli = {factor * material.moduli.bulk, factor * material.moduli.shear};
}

} // namespace

bool counts_as_rigid(const Domain &domain) {
  return dynamic_cast<const ScaledLaw *>(domain.material.law.get()) != nullptr;
}

void limit_rigid_moduli(Model &model) {
  // The stress of an impact is in no load.
  const double stress = model.mechanical && !model.is_dynamic ? stress_of_loads(model) : 0;
  const double limit = resolved_modulus * stress;
  std::vector<Domain *> rigid;
  double least = std::numeric_limits<double>::infinity();
  for (Domain &domain : model.domains) {
    const Material &material = domain.material;
    const double modulus = material.moduli.young();
    if (domain.is_medium() || least_contrast * modulus <= limit)
      continue;
    if (modulus < unresolved_modulus * stress || stress == 0 || material.built_in == nullptr ||
        material.history_law != nullptr)
      return;
    rigid.push_back(&domain);
    least = std::min(least, modulus);
  }

  // One factor for all keeps the shares in which they bear a load.
  for (Domain *domain : rigid) {
    scale_law(domain->material, limit / least);
    model.softest_modulus = std::min(model.softest_modulus, limit);
    model.notices.push_back(formatted(
        "%s is so stiff that its strains would be lost in roundoff. It counts as rigid, and is "
        "solved with a Youngs modulus of %.2g, so its strains mean nothing.",
        domain->title(), domain->material.moduli.young()));
  }
}

} // namespace tertium
