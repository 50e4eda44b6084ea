#include "simulation/case.h"

#include <tertium/mesh/mesh_generator.h>

#include "base/text.h"
#include "mesh/mesh_tools.h"
#include "simulation/default_moduli.h"
#include "simulation/domain_reader.h"
#include "simulation/section_keys.h"

#include <algorithm>

namespace tertium {
namespace {

/// Refuses a mesh whose matrix alone would not fit.
void check_size(const Model &model, unsigned int n_ranks, const SourceLocation &where) {
  const double dimension = model.dimension();
  const double coarse = static_cast<double>(model.mesh.cells.size());
  const double cells = coarse * std::pow(2, dimension * model.refinements);
  const double vertices = vertex_count(model.mesh.cells.front().shape);
  const double unknowns = (dimension + 1) * vertices * (model.degree == 2 ? 2 : 1);
  check_mesh_fits(cells, 1000 * coarse + (1000 + 8 * unknowns * unknowns) * cells / n_ranks, where);
}

void read_mesh(const Section &section, const Setup &setup, unsigned int dimension, Model &model) {
  MeshKeys keys(model);
  if (setup.mesh) {
    section.read({&keys});
    model.mesh = *setup.mesh;
  } else {
    const auto generator =
        section.select<MeshGenerator>("Source", section.has("File") ? "file" : "layers");
    section.read({&keys, generator.get()});
    try {
      model.mesh = generator->generate(dimension);
    } catch (const ParameterError &error) {
      throw InputError(section.where(error.key), error.what());
    }
  }
  if (model.mesh.dimension != dimension)
    throw InputError(section.where(), "The mesh is in " + std::to_string(model.mesh.dimension) +
                                          "D. Set 'Dimension' to match it.");
  prepare_mesh(model.mesh, section.where());
  const auto [low, high] = bounding_box(model.mesh);
  model.extent = std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]});
}

void read_boundaries(const Section &root, Model &model) {
  for (const Section &section : root.named_subsections("Boundary")) {
    Boundary &boundary = model.boundaries.emplace_back();
    BoundaryKeys keys(boundary, model.dimension());
    section.read({&keys});
    keys.locate_loads(section);
    boundary.name = section.name();
    boundary.where = section.where(boundary.point ? "Point" : "Faces");
    if (!keys.faces.empty())
      boundary.face_groups = find_face_groups(model.mesh, keys.faces, boundary.where);
  }
}

void choose_heat_equation(const std::string &conduction, Model &model) {
  const auto any_domain = [&](const auto &has) {
    return std::any_of(model.domains.begin(), model.domains.end(), has);
  };
  const bool stores_heat =
      conduction == "transient" || (conduction == "automatic" && any_domain([](const Domain &d) {
                                      return d.material.volumetric_heat_capacity > 0;
                                    }));
  const unsigned int theta = model.dimension();
  model.thermal =
      any_domain([&](const Domain &d) {
        return d.heat_source || (stores_heat && d.initial_temperature);
      }) ||
      std::any_of(model.boundaries.begin(), model.boundaries.end(), [&](const Boundary &b) {
        return b.prescribed[theta] || b.flux[theta] || b.convection || b.emissivity > 0;
      });
  model.transient = model.thermal && stores_heat;
}

void read_observers(const Section &root, Case &result) {
  for (const Section &section : root.named_subsections("Probe")) {
    ProbeKeys keys(result.model.dimension());
    section.read({&keys});
    result.probes.push_back({section.name(), keys.point, section.where("Point")});
  }
  for (const Section &section : root.named_subsections("Postprocessor")) {
    auto plugin = section.select<Postprocessor>("Model", "");
    section.read({plugin.get()});
    result.postprocessors.push_back({section.name(), std::move(plugin),
                                     [section](const auto &key) { return section.where(key); }});
  }
}

} // namespace

Case read_case(const Setup &setup, unsigned int n_ranks) {
  ParameterFile file = setup.parameter_text
                           ? ParameterFile(*setup.parameter_text, setup.parameter_file)
                           : ParameterFile(setup.parameter_file);
  for (const std::string &assignment : setup.assignments)
    file.set(assignment);
  const Section root = file.root();
  root.allow_subsections({"Mesh", "Loading", "Solver", "Output"},
                         {"Solid", "Third medium", "Boundary", "Probe", "Postprocessor"});
  TopKeys top;
  root.read({&top});
  for (const std::string &library : split_list(top.libraries))
    load_plugin_library(library, root.where("Plugin libraries"));
  check_plugin_names(root.where("Plugin libraries"));

  Case result;
  Model &model = result.model;
  model.stefan_boltzmann = top.stefan_boltzmann;
  model.absolute_zero = top.absolute_zero;
  LoadingKeys loading(result);
  SolverKeys solver(result);
  OutputKeys output(result.output);
  root.subsection("Loading").read({&loading});
  root.subsection("Solver").read({&solver});
  root.subsection("Output").read({&output});

  const Section mesh = root.subsection("Mesh");
  read_mesh(mesh, setup, top.dimension, model);
  check_size(model, n_ranks, mesh.where(model.refinements > 0 ? "Refinements" : "Cells"));
  read_domains(root, model);
  read_boundaries(root, model);
  choose_heat_equation(loading.conduction, model);
  if (model.thermal)
    complete_thermal_properties(root, model);
  choose_default_moduli(model);
  result.stepper.transient = model.transient;
  read_observers(root, result);
  result.saved_text = file.saved_text();
  return result;
}

} // namespace tertium
