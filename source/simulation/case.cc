#include "simulation/case.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "contact/control/modulus_choice.h"
#include "contact/mortar/glued_parts.h"
#include "model/loads/load_path.h"
#include "model/reading/between.h"
#include "model/reading/default_moduli.h"
#include "model/reading/domain_reader.h"
#include "model/reading/equations.h"
#include "model/reading/geometry_keys.h"
#include "model/reading/interface_keys.h"
#include "model/reading/rigid_solids.h"
#include "simulation/case_mesh.h"
#include "simulation/idle_keys.h"

namespace tertium {
namespace {

void plan_load_path(Case &result) {
  StepSettings &loading = result.loading;
  loading.preloads = needs_preloading(result.model);
  if (!loading.transient && !loading.has_history)
    return;
  LoadPath path = find_load_path(result.model, loading.steps);
  result.warnings = std::move(path.warnings);
  if (loading.controls_time() || loading.has_history) {
    loading.stops = std::move(path.stops);
    loading.jumps = std::move(path.jumps);
    return;
  }
  const double step = std::min(loading.interval(), loading.max_step.value_or(loading.end_time));
  const auto brief = std::adjacent_find(path.stops.begin(), path.stops.end(),
                                        [&](double a, double b) { return b - a < step / 2; });
  if (brief != path.stops.end())
    result.warnings.push_back(
        formatted("At t = %.6g the loads change faster than the fixed substeps can follow, so the "
                  "results may miss some of them. Leave out 'Time tolerance = 0'.",
                  *brief));
}

void read_observers(const Section &root, Case &result) {
  for (const Section &section : root.named_subsections("Probe"))
    result.probes.emplace_back(section, result.model.dimension());
  for (const Section &section : root.named_subsections("Postprocessor")) {
    auto plugin = section.select<Postprocessor>("Model", "");
    section.read({plugin.get()});
    result.postprocessors.push_back({section.name(), std::move(plugin),
                                     [section](const auto &key) { return section.where(key); }});
  }
}

/// The keys that can be checked before the mesh is made, which may take long.
void read_settings(const Section &root, CaseKeys &top, GeometryKeys &geometry,
                   EquationKeys &equations, Case &result) {
  root.allow_subsections(
      {"Mesh", "Periodic", "Loading", "Solver", "Output"},
      {"Solid", "Third medium", "Boundary", "Extension", "Probe", "Postprocessor"});
  Model &model = result.model;
  RadiationKeys radiation(model);
  root.read({&top, &geometry, &radiation});
  for (const std::string &library : split_list(top.libraries))
    load_plugin_library(library, root.where("Plugin libraries"));
  check_plugin_names(root.where("Plugin libraries"));

  ContactKeys control(model);
  root.subsection("Loading").read({&result.loading, &equations});
  root.subsection("Solver").read({&result.linear_solver, &result.newton, &control});
  root.subsection("Output").read({&result.output, &result.checkpoints});
  model.end_time = result.loading.end_time;
}

void read_model(const Section &root, const GeometryKeys &geometry, const EquationKeys &equations,
                Case &result) {
  Model &model = result.model;
  geometry.apply_to(root, result.mesh_facts.geometries, model);
  read_domains(root, model);
  model.boundaries = read_boundaries(root, model.mesh);
  model.periodicity = read_periodicity(root.subsection("Periodic"), model.mesh);
  model.extensions = read_extensions(root, model.mesh);
  check_meshed_media(model);
  note_glued_parts(model);
  check_axisymmetry(model);
  equations.apply_to(root, model);
  settle_interfaces(model);
  limit_rigid_moduli(model);
  choose_default_moduli(model);
  result.loading.transient = model.transient;
  result.loading.has_history = model.mechanical && model.has_history();
  result.loading.starts_short = model.keeps_variables();
  plan_load_path(result);
  note_idle_keys(root, result);
}

void take_over_plugins(const Case &earlier, Case &result) {
  result.postprocessors = earlier.postprocessors;
  for (std::size_t index = 0; index < result.model.extensions.size(); ++index)
    result.model.extensions[index].plugin = earlier.model.extensions[index].plugin;
}

} // namespace

void CaseKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Dimension", dimension, "2 or 3; see Geometry.",
                    dealii::Patterns::Integer(2, 3));
  prm.add_parameter("Plugin libraries", libraries, "Shared libraries with further plugins.",
                    file_list());
}

ParameterFile read_parameters(const Setup &setup) {
  ParameterFile file = setup.parameter_text
                           ? ParameterFile(*setup.parameter_text, setup.parameter_file)
                           : ParameterFile(setup.parameter_file);
  for (const std::string &assignment : setup.assignments)
    file.set(assignment);
  return file;
}

Case read_case(const ParameterFile &file, const GivenMesh &given, MPI_Comm communicator,
               const Case *earlier) {
  const Section root = file.root();
  Case result;
  CaseKeys top;
  GeometryKeys geometry;
  EquationKeys equations;
  collectively(communicator, [&] { read_settings(root, top, geometry, equations, result); });
  read_case_mesh(root, given, top.dimension, communicator, earlier, result);
  collectively(communicator, [&] {
    read_model(root, geometry, equations, result);
    read_observers(root, result);
    result.saved_text = file.saved_text();
  });
  if (earlier != nullptr)
    take_over_plugins(*earlier, result);
  return result;
}

} // namespace tertium
