#pragma once

#include "base/parameter_file.h"
#include "simulation/case.h"

// The keys of each kind of section, bound to the values they set.
namespace tertium {

/// Keys that hold expressions in x, y, z and t.
class KeysWithLoads : public Plugin {
public:
  /// Tells the loads where they were written. Call it after reading.
  void locate_loads(const Section &section) const;

protected:
  void add_load(dealii::ParameterHandler &prm, const std::string &key, Load &load,
                const std::string &documentation);
  void track(Load &load, const std::string &key);

private:
  std::vector<Load *> loads;
};

struct TopKeys : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  unsigned int dimension = 2;
  std::string libraries;
  double stefan_boltzmann = 0;
  double absolute_zero = 0;
};

struct MeshKeys : Plugin {
  explicit MeshKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Model &model;
};

/// Those that solids and media share.
struct DomainKeys : KeysWithLoads {
  DomainKeys(Domain &domain, unsigned int dimension) : domain(domain), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Domain &domain;
  unsigned int dimension;
  std::string regions, body_force;
  Expression conductivity;
  std::optional<double> reference_temperature, density, heat_capacity;

private:
  void parse_body_force();
};

struct MediumKeys : KeysWithLoads {
  explicit MediumKeys(Domain &domain) : domain(domain) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Domain &domain;
  std::optional<double> stiffness, coupling, gradient, length;
  std::string quadrature = "lobatto";
};

struct BoundaryKeys : KeysWithLoads {
  BoundaryKeys(Boundary &boundary, unsigned int dimension)
      : boundary(boundary), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Boundary &boundary;
  unsigned int dimension;
  std::string faces;
  std::vector<double> point;
  std::array<Load, 4> point_loads;
};

struct ProbeKeys : Plugin {
  explicit ProbeKeys(unsigned int dimension) : dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  unsigned int dimension;
  std::vector<double> coordinates;
  Point3 point;
};

struct LoadingKeys : Plugin {
  explicit LoadingKeys(Case &target) : target(target) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Case &target;
  std::string conduction = "automatic";
  std::optional<double> max_step;
};

struct SolverKeys : Plugin {
  explicit SolverKeys(Case &target) : target(target) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Case &target;
  std::string method = "automatic";
};

struct OutputKeys : Plugin {
  explicit OutputKeys(OutputSettings &settings) : settings(settings) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  OutputSettings &settings;
};

} // namespace tertium
