#include "simulation/section_keys.h"

#include "simulation/default_moduli.h"

#include <boost/format.hpp>

namespace tertium {
namespace {

namespace patterns = dealii::Patterns;

Point3 point_of(const std::vector<double> &coordinates, unsigned int dimension) {
  if (coordinates.size() != dimension)
    throw ParameterError("Point", "'Point' needs " + std::to_string(dimension) +
                                      " coordinates, with decimal points and separated by commas; "
                                      "it has " +
                                      std::to_string(coordinates.size()) + '.');
  return {coordinates[0], coordinates[1], dimension == 3 ? coordinates[2] : 0};
}

std::string default_multiple(const std::string &symbol, double factor) {
  return (boost::format("%s, a stress. Left out, the solver chooses it to meet the Contact "
                        "tolerance, starting from %g times the softest solid's Young's modulus.") %
          symbol % factor)
      .str();
}

} // namespace

void KeysWithLoads::add_load(dealii::ParameterHandler &prm, const std::string &key, Load &load,
                             const std::string &documentation) {
  add_expression(prm, key, load.expression, {"x", "y", "z", "t"}, documentation);
  track(load, key);
}

void KeysWithLoads::track(Load &load, const std::string &key) {
  load.key = key;
  loads.push_back(&load);
}

void KeysWithLoads::locate_loads(const Section &section) const {
  for (Load *load : loads)
    load->where = section.where(load->key);
}

void TopKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Dimension", dimension, "2 for plane strain per unit depth, or 3.",
                    patterns::Integer(2, 3));
  prm.add_parameter("Plugin libraries", libraries, "Shared libraries with further plugins.",
                    file_list());
  prm.declare_entry("Stefan-Boltzmann constant", "5.670374419e-8", positive(),
                    "For radiation, in your units. The default is in W/(m² K⁴).");
  prm.add_action("Stefan-Boltzmann constant", [this](const std::string &value) {
    stefan_boltzmann = dealii::Utilities::string_to_double(value);
  });
  prm.add_parameter("Absolute zero", absolute_zero,
                    "For radiation, on your temperature scale: −273.15 for °C.");
}

void MeshKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Refinements", model.refinements, "How often every cell is halved.",
                    patterns::Integer(0, 12));
  prm.add_parameter("Degree", model.degree, "Of the shape functions of all fields.",
                    patterns::Integer(1, 2));
  prm.add_parameter("Serendipity", model.serendipity,
                    "Use 8-node quadrilaterals and 20-node hexahedra at degree 2.");
}

void MeshKeys::finish_parameters() {
  if (model.serendipity && model.degree != 2)
    throw ParameterError("Serendipity", "'Serendipity = true' needs 'Degree = 2'.");
}

void DomainKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Regions", regions, "The names or numbers of the mesh regions that it fills.");
  add_expression(prm, "Conductivity", conductivity, {"theta"},
                 "k, or a medium's k_gas: a number, or a formula in the temperature theta. An "
                 "isothermal run needs none.");
  prm.add_parameter("Thermal expansion", domain.material.thermal_expansion,
                    "α, the linear coefficient.");
  add_optional(prm, "Reference temperature", reference_temperature,
               "θ₀, at which there is no thermal strain. Left out, it is 0 for a solid, and the "
               "first solid's for a medium.");
  add_optional(prm, "Density", density, "Mass per undeformed volume, for transient conduction.",
               positive());
  add_optional(prm, "Heat capacity", heat_capacity, "Per unit mass; goes with Density.",
               positive());
  add_load(prm, "Initial temperature", domain.initial_temperature,
           "At t = 0, or the first guess of a steady run. Left out, it is θ₀.");
  add_load(prm, "Heat source", domain.heat_source, "Heat per undeformed volume and time.");
  prm.add_parameter("Body force", body_force,
                    "Force per undeformed volume: a formula for each direction, separated by "
                    "commas or semicolons.");
}

void DomainKeys::parse_body_force() {
  // A comma inside brackets belongs to a function.
  std::vector<std::string> formulas(1);
  int depth = 0;
  for (const char character : body_force) {
    depth += character == '(' ? 1 : character == ')' ? -1 : 0;
    if (depth == 0 && (character == ',' || character == ';'))
      formulas.emplace_back();
    else
      formulas.back() += character;
  }
  if (formulas.size() != dimension)
    throw ParameterError("Body force", "'Body force' needs " + std::to_string(dimension) +
                                           " formulas, with decimal points and separated by "
                                           "commas; it has " +
                                           std::to_string(formulas.size()) + '.');
  for (unsigned int i = 0; i < dimension; ++i)
    try {
      domain.body_force[i].expression = Expression(formulas[i], {"x", "y", "z", "t"});
      track(domain.body_force[i], "Body force");
    } catch (const std::invalid_argument &error) {
      throw ParameterError("Body force",
                           std::string("Bad value for 'Body force': ") + error.what());
    }
}

void DomainKeys::finish_parameters() {
  if (!body_force.empty())
    parse_body_force();
  if (regions.empty())
    throw ParameterError("Regions", "'Regions' is missing. List the mesh regions that it fills.");
  if (density.has_value() != heat_capacity.has_value())
    throw ParameterError(density ? "Density" : "Heat capacity",
                         "'Density' and 'Heat capacity' go together. Give both or neither.");
  Material &material = domain.material;
  material.volumetric_heat_capacity = density.value_or(0) * heat_capacity.value_or(0);
  material.reference_temperature = reference_temperature.value_or(material.reference_temperature);
  if (conductivity.depends_on("theta"))
    material.conductivity_formula = conductivity;
  material.constant_conductivity = conductivity({material.reference_temperature});
}

void MediumKeys::declare_parameters(dealii::ParameterHandler &prm) {
  add_optional(prm, "Stiffness", stiffness,
               default_multiple("γ, the medium's shear modulus", default_stiffness) +
                   " If the section gives elastic constants, the default is theirs, and a "
                   "Stiffness scales them.",
               positive());
  add_optional(prm, "Coupling modulus", coupling, default_multiple("β₁", default_coupling),
               positive());
  add_optional(prm, "Gradient modulus", gradient, default_multiple("β₂", default_gradient),
               patterns::Double(0));
  add_optional(prm, "Length scale", length,
               "d in the regularization. Left out, it is the longest edge of the mesh's bounding "
               "box.",
               positive());
  prm.add_parameter("Quadrature", quadrature,
                    "Lobatto points keep the cells' corners from inverting. The paper uses Gauss "
                    "points.",
                    patterns::Selection("lobatto|gauss"));
  add_load(prm, "Cavity pressure", domain.cavity_pressure,
           "The pressure of a fluid that fills the medium. Positive inflates.");
}

void BoundaryKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Faces", faces, "The names or numbers of face groups.");
  add_load(prm, "Where", boundary.filter,
           "Keeps the faces at whose undeformed centre this holds. Without Faces, it picks from "
           "the whole outer surface.");
  prm.add_parameter("Point", point, "The coordinates of one node, instead of faces.");
  for (unsigned int i = 0; i < dimension; ++i) {
    const std::string axis(1, "xyz"[i]);
    add_load(prm, "Displacement " + axis, boundary.prescribed[i], "Prescribed.");
    add_load(prm, "Traction " + axis, boundary.flux[i], "Force per undeformed area.");
    add_load(prm, "Force " + axis, point_loads[i], "The force at a Point.");
  }
  add_load(prm, "Pressure", boundary.pressure,
           "Force per deformed area, along the deformed normal. Positive pushes on the body.");
  add_load(prm, "Temperature", boundary.prescribed[dimension], "Prescribed.");
  add_load(prm, "Heat flux", boundary.flux[dimension],
           "Per undeformed area. Positive heats the body.");
  add_load(prm, "Convection coefficient", boundary.convection,
           "h in the loss h (θ − θ_ambient) per undeformed area.");
  prm.add_parameter("Emissivity", boundary.emissivity,
                    "ε in the loss ε σ (θ⁴ − θ_ambient⁴) per undeformed area.",
                    patterns::Double(0, 1));
  add_load(prm, "Ambient temperature", boundary.ambient_temperature,
           "For convection and radiation.");
}

void BoundaryKeys::finish_parameters() {
  const bool loses_heat = boundary.convection || boundary.emissivity > 0;
  if (point.empty() == (faces.empty() && !boundary.filter))
    throw ParameterError("Point", "A Boundary needs either 'Faces' and/or 'Where', or a 'Point'.");
  if (boundary.filter.expression.depends_on("t"))
    throw ParameterError("Where", "'Where' cannot change with t. Use x, y and z alone.");
  if (loses_heat && !boundary.ambient_temperature)
    throw ParameterError(boundary.convection ? "Convection coefficient" : "Emissivity",
                         "Convection and radiation need an 'Ambient temperature'.");
  if (!point.empty())
    boundary.point = point_of(point, dimension);

  for (unsigned int c = 0; c <= dimension; ++c) {
    const Load &misplaced = boundary.point ? boundary.flux[c] : point_loads[c];
    if (misplaced)
      throw ParameterError(misplaced.key, '\'' + misplaced.key +
                                              "' does not fit here. Faces take 'Traction' and "
                                              "'Heat flux'; a Point takes 'Force'.");
    if (point_loads[c]) {
      boundary.flux[c] = point_loads[c];
      track(boundary.flux[c], point_loads[c].key);
    }
    if (boundary.prescribed[c] && boundary.flux[c])
      throw ParameterError(boundary.flux[c].key, '\'' + boundary.flux[c].key + "' and '" +
                                                     boundary.prescribed[c].key +
                                                     "' disagree. Give only one of them.");
  }
  if (boundary.point && (boundary.pressure || loses_heat))
    throw ParameterError("Point",
                         "Pressure, convection and radiation need 'Faces', not a 'Point'.");
}

void ProbeKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Point", coordinates, "A material point, by its undeformed coordinates.");
}

void ProbeKeys::finish_parameters() {
  point = point_of(coordinates, dimension);
}

void LoadingKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("End time", target.model.end_time, "t runs from 0 to this.", positive());
  prm.add_parameter("Steps", target.steps,
                    "How many evenly spaced states are reported. The solver takes the substeps it "
                    "needs between them.",
                    patterns::Integer(1, 1000000));
  prm.add_parameter("Heat conduction", conduction,
                    "With automatic, it is transient if a Density and Heat capacity are given.",
                    patterns::Selection("automatic|steady|transient"));
  add_optional(prm, "Maximum time step", max_step, "The longest substep.", positive());
  prm.add_parameter("Time tolerance", target.stepper.time_tolerance,
                    "The RMS error allowed in one transient substep, over the range of the "
                    "temperature. 0 turns the control off.",
                    patterns::Double(0, 1));
}

void LoadingKeys::finish_parameters() {
  target.stepper.max_step = max_step.value_or(target.stepper.max_step);
  if (target.stepper.max_step < 1e-8 * target.model.end_time)
    throw ParameterError("Maximum time step",
                         "'Maximum time step' must be at least 1e-8 times 'End time'.");
}

void SolverKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Linear solver", method,
                    "direct factorizes the symmetric blocks, amg uses multigrid, and automatic "
                    "picks one by size and falls back to the other. monolithic factorizes the "
                    "whole tangent by LU, which is slow.",
                    patterns::Selection("automatic|direct|amg|monolithic"));
  prm.add_parameter("Tolerance", target.stepper.newton.tolerance,
                    "Each field's residual, over the size of its terms.",
                    patterns::Double(1e-14, 1e-3));
  prm.add_parameter("Contact tolerance", target.model.contact_tolerance,
                    "The relative error that a medium with chosen moduli may cause.",
                    patterns::Double(1e-8, 1));
  prm.add_parameter("Maximum iterations", target.stepper.newton.max_iterations,
                    "Newton iterations in one attempt, before the substep is cut.",
                    patterns::Integer(1, 100000));
}

void SolverKeys::finish_parameters() {
  target.linear_method = method == "direct"       ? LinearMethod::direct
                         : method == "amg"        ? LinearMethod::multigrid
                         : method == "monolithic" ? LinearMethod::monolithic
                                                  : LinearMethod::automatic;
}

void OutputKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Write fields", settings.fields, "Write the VTU series.");
  prm.add_parameter("Include medium", settings.with_media, "Keep the medium's cells in it.");
  prm.add_parameter("Checkpoints", settings.checkpoints, "Keep a checkpoint for --resume.");
}

} // namespace tertium
