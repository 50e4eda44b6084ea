#include "model/boundary.h"

#include "base/text.h"

namespace tertium {

void BoundaryKeys::declare_parameters(dealii::ParameterHandler &prm) {
  for (unsigned int i = 0; i < dimension; ++i) {
    const std::string axis(1, "xyz"[i]);
    add_support(prm, "Displacement " + axis, boundary.prescribed[i],
                "Prescribed; or `hold`, to stay where the load step finds it.");
    add_load(prm, "Traction " + axis, boundary.flux[i], "Force per undeformed area.");
    add_load(prm, "Force " + axis, boundary.force[i],
             "The force at a Point or at each of the Nodes, or the whole force on Faces or on a "
             "Coupled component. On faces it is spread evenly.");
  }
  add_load(prm, "Displacement normal", boundary.normal_displacement,
           "Prescribed along the undeformed outward normal; the faces slide freely across it.");
  prm.add_parameter("Coupled", coupled,
                    "The components that all its nodes share, of x, y, z and temperature.");
  prm.add_parameter("Pivot", pivot,
                    "The point that its moments are taken about. Left out, the origin, or with an "
                    "Attachment the centroid.");
  add_load(prm, "Pressure", boundary.pressure,
           "Force per deformed area, along the deformed normal. Positive pushes on the body.");
  add_support(prm, "Temperature", boundary.prescribed[dimension], "Prescribed; or `hold`.");
  add_load(prm, "Heat flow", boundary.force[dimension],
           "The heat put in per time, where a Force would act.");
  add_load(prm, "Initial temperature", boundary.initial_temperature,
           "At t = 0, in place of that of the Solid.");
  add_load(prm, "Heat flux", boundary.flux[dimension],
           "Per undeformed area. Positive heats the body.");
  add_load(prm, "Convection coefficient", boundary.convection,
           "h in the loss h (θ − θ_ambient) per undeformed area.");
  prm.add_parameter("Emissivity", boundary.emissivity,
                    "ε in the loss ε σ (θ⁴ − θ_ambient⁴) per undeformed area.",
                    dealii::Patterns::Double(0, 1));
  add_load(prm, "Ambient temperature", boundary.ambient_temperature,
           "For convection and radiation.");
}

void BoundaryKeys::parse_coupled() {
  std::vector<std::string> valid{"x", "y", "z"};
  valid.resize(dimension);
  valid.emplace_back("temperature");
  for (const std::string &item : split_list(coupled)) {
    const auto found = std::find(valid.begin(), valid.end(), folded(item));
    if (found == valid.end())
      throw ParameterError("Coupled", "Bad value for 'Coupled': " + in_quotes(item) +
                                          " is no component. " + suggestion(item, valid));
    boundary.is_coupled[found - valid.begin()] = true;
  }
  if (boundary.couples() && boundary.point)
    throw ParameterError("Coupled",
                         "'Coupled' needs 'Faces', 'Regions' or 'Nodes', not a 'Point'.");
}

void BoundaryKeys::check_component(unsigned int c) const {
  const Load none;
  const Load &force = boundary.force[c];
  const bool takes_force = boundary.point || boundary.is_on_nodes() || boundary.is_coupled[c] ||
                           (boundary.attachment && c < dimension);
  const Load &misplaced = place.is_on_faces()     ? none
                          : force && !takes_force ? force
                                                  : boundary.flux[c];
  if (misplaced)
    throw ParameterError(
        misplaced.key,
        '\'' + misplaced.key +
            "' does not fit here. Faces take 'Traction', 'Force' and "
            "'Heat flux'; a Point takes 'Force', and so do 'Nodes', an 'Attachment' and a "
            "component that is 'Coupled'.");
  for (const char *coordinate : {"x", "y", "z"})
    if (!boundary.point && force.expression.depends_on(coordinate))
      throw ParameterError(force.key, '\'' + force.key +
                                          "' is the force on all its nodes together, so it "
                                          "can only depend on t.");
  for (const Load *load : std::array<const Load *, 2>{&boundary.flux[c], &force})
    if (boundary.prescribed[c] && *load)
      throw ParameterError(load->key, '\'' + load->key + "' and '" + boundary.prescribed[c].key +
                                          "' disagree. Give only one of them.");
}

void BoundaryKeys::check_face_keys() const {
  const bool loses_heat = boundary.convection || boundary.emissivity > 0;
  if (loses_heat && !boundary.ambient_temperature)
    throw ParameterError(boundary.convection ? "Convection coefficient" : "Emissivity",
                         "Convection and radiation need an 'Ambient temperature'.");
  const std::string given = boundary.point           ? "a 'Point'."
                            : boundary.is_on_nodes() ? "'Nodes'."
                                                     : "'Regions'.";
  if (!place.is_on_faces() && (boundary.pressure || loses_heat))
    throw ParameterError(boundary.point ? "Point" : "Regions",
                         "Pressure, convection and radiation need 'Faces', not " + given);
  if (!place.is_on_faces() && boundary.normal_displacement)
    throw ParameterError("Displacement normal",
                         "'Displacement normal' needs 'Faces', not " + given);
  if (boundary.normal_displacement && boundary.pressure)
    throw ParameterError("Pressure",
                         "'Pressure' and 'Displacement normal' disagree. Give only one of them.");
}

void BoundaryKeys::finish_parameters() {
  if (!pivot.empty())
    boundary.pivot = point_of(pivot, dimension, "Pivot");
  parse_coupled();
  check_face_keys();
  for (unsigned int c = 0; c <= dimension; ++c)
    check_component(c);
}

void NodeEquationKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Equations", text,
                    "Instead of a place: linear equations between the x, y, z or theta of numbered "
                    "nodes, as in `x(12) - 0.5 * y(13) = 0; z(7) = 2`.");
  add_load(prm, "Right side", boundary.right_side, "It multiplies their right sides. Left out, 1.");
}

void NodeEquationKeys::finish_parameters() {
  boundary.equations = parse_equations(text, dimension);
  if (boundary.equations.empty() ? bool(boundary.right_side) : boundary.is_on_nodes())
    throw ParameterError("Equations", "'Equations' name their own nodes, and a 'Right side' needs "
                                      "them. Give 'Nodes' a Boundary of their own.");
  const auto has_value = [](const NodeEquation &equation) { return equation.value != 0; };
  if (!boundary.right_side &&
      std::any_of(boundary.equations.begin(), boundary.equations.end(), has_value))
    boundary.right_side.expression = Expression("1", {"x", "y", "z", "t"});
  for (const NodeEquation &equation : boundary.equations)
    for (const NodeEquation::Term &term : equation.terms)
      boundary.node_list += std::to_string(term.node) + ',';
}

std::vector<Boundary> read_boundaries(const Section &root, const MeshOutline &mesh) {
  std::vector<Boundary> boundaries;
  for (const Section &section : root.named_subsections("Boundary")) {
    Boundary &boundary = boundaries.emplace_back();
    BoundaryKeys keys(boundary, mesh.dimension);
    DuringKeys during(boundary.during, load_step_names(root));
    AttachmentKeys attachment(boundary, mesh.dimension);
    NodeEquationKeys equations(boundary, mesh.dimension);
    section.read({&equations, &keys.place, &during, &attachment, &keys});
    equations.locate_loads(section);
    keys.locate_loads(section);
    attachment.locate_loads(section);
    attachment.take_over_conditions(section);
    keys.place.resolve(section, "Boundary", mesh);
    boundary.name = section.name();
    boundary.coupled_where = section.where("Coupled");
  }
  return boundaries;
}

} // namespace tertium
