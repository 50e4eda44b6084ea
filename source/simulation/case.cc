#include "simulation/case.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "contact/control/modulus_choice.h"
#include "model/reading/between.h"
#include "model/reading/default_moduli.h"
#include "model/reading/domain_reader.h"
#include "model/reading/geometry_keys.h"
#include "model/reading/inertia_keys.h"
#include "model/reading/interface_keys.h"
#include "model/reading/parts.h"
#include "model/reading/rigid_solids.h"
#include "simulation/case_mesh.h"
#include "simulation/idle_keys.h"
#include "simulation/whole_mesh_work.h"

namespace tertium {
namespace {

void read_observers(const Section &root, Case &result) {
  for (const Section &section : root.named_subsections("Probe"))
    result.probes.emplace_back(section, result.model.dimension());
  for (const Section &section : root.named_subsections("Cut"))
    result.cuts.emplace_back(section, result.model.outline);
  for (const Section &section : root.named_subsections("Postprocessor")) {
    auto plugin = section.select<Postprocessor>("Model", "");
    section.read({plugin.get()});
    result.postprocessors.push_back({section.name(), std::move(plugin),
                                     [section](const auto &key) { return section.where(key); }});
  }
}

/// The keys that can be checked before the mesh is made, which may take long.
void read_settings(const Section &root, CaseKeys &top, GeometryKeys &geometry, Case &result) {
  root.allow_subsections({"Mesh", "Periodic", "Loading", "Solver", "Output"},
                         {"Solid", "Third medium", "Boundary", "Bond", "Bolt", "Extension", "Probe",
                          "Cut", "Postprocessor", "Load step"});
  Model &model = result.model;
  RadiationKeys radiation(model);
  root.read({&top, &geometry, &radiation});
  for (const std::string &library : split_list(top.libraries))
    load_plugin_library(library, root.where("Plugin libraries"));
  check_plugin_names(root.where("Plugin libraries"));

  ContactKeys control(model);
  EquationKeys equations;
  root.subsection("Loading").read({&result.loading, &equations});
  root.subsection("Solver").read({&result.linear_solver, &result.newton, &control});
  root.subsection("Output").read({&result.output, &result.checkpoints, &result.progress});
  result.load_steps.read(root, result.loading, equations);
  model.end_time = result.load_steps.end_time();
  model.is_dynamic = result.load_steps.have_inertia();
}

void read_model(const Section &root, const GeometryKeys &geometry, Case &result) {
  Model &model = result.model;
  geometry.apply_to(root, result.mesh_facts.geometries, model);
  read_domains(root, model);
  const auto bends = [](const Domain &domain) { return domain.material.has_incompatible_modes; };
  if (const std::string &notice = result.mesh_facts.notice_at_degree_1;
      model.degree == 1 && !notice.empty() &&
      std::none_of(model.domains.begin(), model.domains.end(), bends))
    model.notices.push_back(notice);
  find_parts(model);
  model.boundaries = read_boundaries(root, model.outline);
  model.periodicity = read_periodicity(root.subsection("Periodic"), model.outline);
  model.extensions = read_extensions(root, model.outline);
  check_meshed_media(model);
  read_bonds(root, model);
  read_bolts(root, model);
  check_depths(model);
}

void complete_model(const Section &root, Case &result) {
  Model &model = result.model;
  result.load_steps.common_equations().apply_to(root, model);
  check_densities(model);
  settle_interfaces(model);
  limit_rigid_moduli(model);
  choose_default_moduli(model);
  note_idle_keys(root, result);
  result.load_steps.keep(model);
  result.enter_load_step(0);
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
  collectively(communicator, [&] { read_settings(root, top, geometry, result); });
  read_case_mesh(root, given, top.dimension, communicator, earlier, result);
  collectively(communicator, [&] { read_model(root, geometry, result); });
  work_on_whole_mesh(communicator, result.model);
  collectively(communicator, [&] {
    complete_model(root, result);
    read_observers(root, result);
    result.saved_text = file.saved_text();
  });
  if (earlier != nullptr)
    take_over_plugins(*earlier, result);
  return result;
}

} // namespace tertium
