#include "model/reading/domain_reader.h"

#include "base/text.h"
#include "material/history_variables.h"
#include "material/interface/vacuum_contact.h"
#include "mesh/mesh_tools.h"
#include "model/reading/between.h"
#include "model/reading/formulation.h"
#include "model/reading/inertia_keys.h"
#include "model/reading/interface_keys.h"

#include <algorithm>

namespace tertium {
namespace {

/// Claims the regions in @p list for the model's last domain.
void claim_regions(const std::string &list, const SourceLocation &where, Model &model) {
  const unsigned int domain = model.domains.size() - 1;
  for (const unsigned int index : find_regions(model.outline, list, where)) {
    const RegionOutline &region = model.outline.regions[index];
    for (const unsigned int piece : region.pieces) {
      unsigned int &owner = model.piece_domains[piece];
      if (owner != no_index && owner != domain)
        throw InputError(where, "Cells of the region " + in_quotes(label(region)) +
                                    " already belong to " + model.domains[owner].title() +
                                    ". Each cell takes one material.");
      if (std::exchange(owner, domain) == no_index)
        model.piece_regions[piece] =
            region.number >= 0 ? region.number : static_cast<int>(index + 1);
    }
  }
}

Domain &start_domain(const Section &section, Model &model) {
  Domain &domain = model.domains.emplace_back();
  domain.name = section.name();
  domain.where = section.where();
  domain.material.law = section.select<SolidLaw>("Model", "neo-Hookean");
  return domain;
}

void examine_law(const Section &section, Material &material) {
  material.built_in = dynamic_cast<const BuiltInLaw *>(material.law.get());
  material.history_law = dynamic_cast<const HistoryLaw *>(material.law.get());
  material.strain_law = dynamic_cast<StrainLaw *>(material.law.get());
  if (material.strain_law != nullptr && material.is_medium())
    throw InputError(section.where("Model"), "That 'Model' does not keep a Third medium from being "
                                             "squeezed flat. Leave it out, or take a rubber's.");
  if (material.strain_law != nullptr && !material.thermal_expansion.is_zero())
    material.strain_law->elongation = material.thermal_strain();
  if (const HistoryLaw *law = material.history_law) {
    check_history_variables(law->history_variables(), section.where("Model"));
    material.is_symmetric = law->is_symmetric();
    material.has_energy = law->has_energy();
  } else {
    material.is_symmetric = has_symmetric_tangent(*material.law, material.reference_temperature);
    material.has_energy = material.is_symmetric;
  }
  if (material.is_medium() && (material.history_law != nullptr || !material.has_energy))
    throw InputError(section.where("Model"), "A Third medium needs a hyperelastic 'Model', with no "
                                             "history and a symmetric tangent.");
  material.moduli = initial_moduli(*material.law, material.reference_temperature);
}

void finish_domain(const Section &section, const DomainKeys &keys, Model &model) {
  keys.locate_loads(section);
  if (!keys.domain.is_meshed)
    claim_regions(keys.regions, section.where("Regions"), model);
  Material &material = keys.domain.material;
  if (keys.density && !material.heat_capacity && !model.is_dynamic)
    throw InputError(section.where("Density"),
                     "'Density' and 'Heat capacity' go together. Give both or neither, or set "
                     "'Inertia = true'.");
  try {
    examine_law(section, material);
  } catch (const PropertyOutOfRange &error) {
    throw InputError(section.where(error.key),
                     std::string(error.what()) + " That is the " +
                         (section.has("Stress-free temperature") ? "'Stress-free" : "'Reference") +
                         " temperature', at which the material is unloaded.");
  }
  if (!(material.moduli.bulk > 0 && material.moduli.shear > 0))
    throw InputError(section.where("Model"), keys.domain.title() +
                                                 " is unstable when undeformed. Its constants must "
                                                 "give a positive bulk and shear modulus.");

  // A vacuum is fine where the contact conducts by a law of its own.
  const double k = material.constant_conductivity;
  const bool may_be_zero = material.is_medium() && material.conductivity_law->needs_gap();
  if (keys.conductivity && !material.conductivity_formula && (k < 0 || (k == 0 && !may_be_zero)))
    throw InputError(section.where("Conductivity"),
                     std::string("'Conductivity' must be ") +
                         (may_be_zero ? "0 or more." : "greater than 0."));
}

void read_solid(const Section &section, Model &model) {
  Domain &domain = start_domain(section, model);
  DomainKeys keys(domain, model.dimension());
  FormulationKeys formulation;
  FaceKeys faces(domain);
  StressFreeKeys stress_free;
  InertiaKeys inertia(domain, model.dimension());
  section.read({&keys, &stress_free, &formulation, &faces, &inertia, domain.material.law.get()});
  inertia.locate_loads(section);
  stress_free.apply_to(domain.material);
  finish_domain(section, keys, model);
  formulation.apply_to(domain, model);
}

void check_regularization(const Section &section, const Model &model, const Domain &medium) {
  const unsigned int fields = model.auxiliary_fields(medium);
  for (const Domain &other : model.domains)
    if (const unsigned int count = model.auxiliary_fields(other);
        fields * count > 0 && fields != count)
      throw InputError(section.where("Regularization"),
                       "This regularization has another number of auxiliary fields than that of " +
                           other.title() + ". Use the same one in both.");
  if (medium.material.regularization->needs_hessian() && model.degree == 1 &&
      model.outline.has_simplices())
    throw InputError(section.where("Regularization"),
                     "This regularization needs second derivatives, which linear triangles and "
                     "tetrahedra lack. Set 'Degree = 2', or use 'auxiliary fields' or "
                     "'corotational'.");
}

template <typename Interface>
bool is_named(const Interface &plugin, const std::string &name) {
  const std::unique_ptr<Plugin> named = registered_plugins(typeid(Interface)).at(name).create();
  const Plugin &other = *named;
  return typeid(plugin) == typeid(other);
}

void read_medium(const Section &root, const Section &section, Model &model) {
  Domain &domain = start_domain(section, model);
  Material &material = domain.material;
  material.regularization = section.select<Regularization>(
      "Regularization",
      model.degree == 1 || model.outline.has_simplices() ? "auxiliary fields" : "direct gradient");
  material.conductivity_law = section.select<ConductivityLaw>("Conductivity model", "logarithmic");
  domain.thickness =
      std::min_element(model.domains.begin(), model.domains.end() - 1,
                       [](const Domain &a, const Domain &b) { return a.thickness < b.thickness; })
          ->thickness;
  material.reference_temperature = model.domains.front().material.reference_temperature;
  DomainKeys keys(domain, model.dimension());
  MediumKeys medium(domain);
  BetweenKeys between(domain);
  FrictionModel &friction = domain.friction;
  FrictionKeys friction_keys(friction);
  friction.law = section.select<FrictionLaw>("Friction model", "Coulomb");
  DuringKeys during(domain.during, load_step_names(root));
  section.read({&between, &during, &keys, &medium, &friction_keys, material.law.get(),
                material.regularization.get(), material.conductivity_law.get(),
                friction.law.get()});
  if (!friction.coefficient && is_named(*friction.law, "Coulomb"))
    friction.law.reset();
  if (keys.conductivity && !material.conductivity_formula && material.constant_conductivity == 0 &&
      is_named(*material.conductivity_law, "logarithmic"))
    material.conductivity_law = perfect_contact_in_vacuum();
  medium.locate_loads(section);
  if (domain.is_meshed)
    material.regularization = no_regularization();
  finish_domain(section, keys, model);
  check_regularization(section, model, domain);

  domain.moduli = {
      medium.stiffness.value_or(material.law->has_moduli() ? material.moduli.shear : NAN),
      {medium.coupling.value_or(NAN), medium.gradient.value_or(NAN),
       medium.length.value_or(model.extent)}};
  domain.lobatto = medium.quadrature == "lobatto";
  if (domain.is_meshed)
    read_between(section, between, model);
  else if (!domain.during.steps.empty())
    throw InputError(section.where("During"), "A medium that is drawn in the mesh acts in all load "
                                              "steps. Remove 'During', or use 'Between'.");
}

void check_all_cells_claimed(const Model &model, const SourceLocation &where) {
  // Of overlapping regions, the smallest is the one that was forgotten.
  const RegionOutline *bare = nullptr;
  for (const RegionOutline &region : model.outline.regions)
    if ((bare == nullptr || region.n_cells < bare->n_cells) &&
        std::any_of(region.pieces.begin(), region.pieces.end(),
                    [&](unsigned int piece) { return model.piece_domains[piece] == no_index; }))
      bare = &region;
  if (bare != nullptr)
    throw InputError(where, "The region " + in_quotes(label(*bare)) +
                                " has no material. List it under 'Regions' in a Solid or Third "
                                "medium section" +
                                (model.meshes_media() ? ", or leave it out of the mesh: 'Between' "
                                                        "needs no cells in the gap."
                                                      : "."));
}

void check_media_touch_solids(const Model &model) {
  std::vector<bool> touches(model.domains.size());
  for (unsigned int piece = 0; piece < model.outline.pieces.size(); ++piece)
    for (const unsigned int other : model.outline.pieces[piece].neighbours)
      if (model.is_solid(other))
        touches[model.piece_domains[piece]] = true;
  for (std::size_t index = 0; index < model.domains.size(); ++index)
    if (const Domain &domain = model.domains[index];
        domain.is_medium() && !domain.is_meshed && !touches[index])
      throw InputError(domain.where, domain.title() +
                                         " shares no nodes with any solid, so it cannot carry "
                                         "contact. Leave it out of the mesh and use 'Between', or "
                                         "mesh them together: in Gmsh with Coherence or "
                                         "BooleanFragments, in Abaqus by merging the parts.");
}

} // namespace

void read_domains(const Section &root, Model &model) {
  model.piece_domains.assign(model.outline.pieces.size(), no_index);
  model.piece_regions.resize(model.outline.pieces.size());
  for (const Section &section : root.named_subsections("Solid"))
    read_solid(section, model);
  if (model.domains.empty())
    throw InputError(root.where(), "There is no solid. Add a 'subsection Solid NAME' with its "
                                   "Regions and elastic constants.");
  model.softest_modulus = std::numeric_limits<double>::max();
  for (const Domain &solid : model.domains)
    model.softest_modulus = std::min(model.softest_modulus, solid.material.moduli.young());

  for (const Section &section : root.named_subsections("Third medium"))
    read_medium(root, section, model);
  const Section mesh = root.subsection("Mesh");
  check_all_cells_claimed(model, mesh.where(mesh.has("Layers") ? "Layers" : "File"));
  check_media_touch_solids(model);
}

} // namespace tertium
