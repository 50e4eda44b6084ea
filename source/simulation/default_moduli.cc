#include "simulation/default_moduli.h"

#include <algorithm>

namespace tertium {
namespace {

/// Finds how large loads get, from a few points and times.
class LoadSampler {
public:
  LoadSampler(const Model &model, std::vector<unsigned int> nodes) : end_time(model.end_time) {
    const std::size_t count = nodes.empty() ? model.mesh.nodes.size() : nodes.size();
    for (std::size_t k = 0; k < count; k += 1 + count / 2000) {
      const auto &[x, y, z] = model.mesh.nodes[nodes.empty() ? k : nodes[k]];
      points.emplace_back(x, y, z);
    }
  }

  /// The greatest distance from @p origin; 0 for a load that is not set.
  double peak(const Load &load, double origin = 0) const {
    double largest = 0;
    for (unsigned int k = 1; load && k <= 16; ++k)
      for (const Point3 &point : points)
        if (const double value = load.expression({point[0], point[1], point[2], end_time * k / 16});
            std::isfinite(value))
          largest = std::max(largest, std::abs(value - origin));
    return largest;
  }

  std::vector<Point3> points;

private:
  double end_time;
};

LoadSampler sampler_on(const Model &model, const Boundary &boundary) {
  std::vector<unsigned int> nodes;
  for (const unsigned int group : boundary.face_groups)
    for (const std::vector<unsigned int> &face : model.mesh.face_groups[group].faces)
      nodes.insert(nodes.end(), face.begin(), face.end());
  LoadSampler sampler(model, nodes);
  if (boundary.point)
    sampler.points = {*boundary.point};
  return sampler;
}

/// The order of magnitude of the strain that the loads can cause.
double load_strain(const Model &model) {
  const unsigned int theta = model.dimension();
  const double size = model.extent;
  double stress = 0;
  double strain = 0;
  const auto add_heating = [&](const LoadSampler &sampler, const Load &temperature, double flux) {
    for (const Domain &solid : model.domains)
      if (const Material &material = solid.material;
          model.thermal && !solid.is_medium() && material.constant_conductivity > 0)
        strain = std::max(strain, std::abs(material.thermal_expansion) *
                                      (sampler.peak(temperature, material.reference_temperature) +
                                       flux * size / material.constant_conductivity));
  };

  for (const Boundary &boundary : model.boundaries) {
    const LoadSampler sampler = sampler_on(model, boundary);
    const double area = boundary.point ? std::pow(size, theta - 1) : 1;
    stress = std::max(stress, sampler.peak(boundary.pressure));
    for (unsigned int i = 0; i < theta; ++i) {
      stress = std::max(stress, sampler.peak(boundary.flux[i]) / area);
      strain = std::max(strain, sampler.peak(boundary.prescribed[i]) / size);
    }
    add_heating(sampler, boundary.prescribed[theta], 0);
    add_heating(sampler, boundary.ambient_temperature, sampler.peak(boundary.flux[theta]));
  }
  const LoadSampler everywhere(model, {});
  for (const Domain &domain : model.domains) {
    stress = std::max(stress, everywhere.peak(domain.cavity_pressure));
    for (const Load &force : domain.body_force)
      stress = std::max(stress, everywhere.peak(force) * size);
    add_heating(everywhere, domain.initial_temperature, everywhere.peak(domain.heat_source) * size);
  }
  return std::max(strain, stress / model.softest_modulus);
}

/// The median diameter of a domain's cells.
double typical_cell_size(const Model &model, unsigned int domain) {
  std::vector<double> sizes;
  for (std::size_t cell = 0; cell < model.mesh.cells.size(); ++cell) {
    if (model.cell_domains[cell] != domain)
      continue;
    double &size = sizes.emplace_back();
    for (const unsigned int first : model.mesh.cells[cell].nodes)
      for (const unsigned int second : model.mesh.cells[cell].nodes) {
        const auto &a = model.mesh.nodes[first];
        const auto &b = model.mesh.nodes[second];
        size = std::max(size, std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
      }
  }
  std::sort(sizes.begin(), sizes.end());
  return sizes.empty() ? model.extent : sizes[sizes.size() / 2] / std::pow(2, model.refinements);
}

} // namespace

void choose_default_moduli(Model &model) {
  // The medium must be soft against the contact pressure, which can be far below the modulus.
  const double strain = load_strain(model);
  const double stress =
      model.softest_modulus * (strain > 0 ? std::clamp(strain / heavy_strain, 1e-6, 1.0) : 1);
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    Domain &domain = model.domains[index];
    RegularizationModuli &moduli = domain.moduli;
    domain.chose_gradient = std::isnan(moduli.gradient);
    if (std::isnan(domain.stiffness))
      domain.stiffness = default_stiffness * stress;
    if (std::isnan(moduli.coupling)) {
      moduli.coupling = default_coupling * stress;
      domain.chose_coupling = model.auxiliary_fields(domain) > 0;
    }
    if (!domain.chose_gradient)
      continue;
    moduli.gradient = default_gradient * stress;

    // With no β₁ to cap it, β₂ d² would stiffen cells that are small against the model.
    if (model.auxiliary_fields(domain) == 0)
      moduli.gradient =
          std::min(moduli.gradient,
                   0.02 * stress * std::pow(typical_cell_size(model, index) / moduli.length, 2));
  }
}

} // namespace tertium
