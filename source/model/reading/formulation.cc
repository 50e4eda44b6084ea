#include "model/reading/formulation.h"

namespace tertium {
namespace {

/// Above this Poisson's ratio a solid counts as incompressible. The margin is for roundoff.
constexpr double locking_poisson = 0.49 + 1e-9;

/// Quadratic cells hold out up to this one.
constexpr double quadratic_locking_poisson = 0.499 + 1e-9;

bool has_cells(const Model &model, unsigned int domain, CellShape shape) {
  for (std::size_t piece = 0; piece < model.piece_domains.size(); ++piece)
    if (model.piece_domains[piece] == domain && model.outline.pieces[piece].shape == shape)
      return true;
  return false;
}

} // namespace

void FormulationKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter(
      "Formulation", name,
      "automatic is locking-free for plasticity and for a Poisson ratio above 0.49. "
      "With incompatible modes, linear quadrilaterals and hexahedra bend well. Reduced "
      "integration is for Serendipity cells. Other cells take both as automatic.",
      dealii::Patterns::Selection(
          "automatic|displacement|locking-free|incompatible modes|reduced integration"));
  prm.add_parameter("Conduction", conduction,
                    "The shape through which heat flows, and to which the Conductivity refers.",
                    dealii::Patterns::Selection("deformed|undeformed"));
  add_optional(prm, "Thickness", thickness,
               "In plane strain or plane stress, the extent along z. Left out, 1.", positive());
}

void FormulationKeys::apply_to(Domain &solid, Model &model) const {
  Material &material = solid.material;
  if (thickness && (model.dimension() == 3 || model.is_axisymmetric()))
    throw InputError(solid.where, solid.title() + " has a 'Thickness', which is for plane strain "
                                                  "and plane stress. Remove it.");
  solid.thickness = thickness.value_or(1);
  material.conducts_undeformed = conduction == "undeformed";
  material.has_incompatible_modes = name == "incompatible modes" && model.degree == 1;
  material.is_integrated_less = name == "reduced integration" && model.serendipity;
  material.is_plane_stress = model.geometry == PlaneGeometry::plane_stress;
  if (material.is_plane_stress) {
    if (name == "locking-free")
      model.notices.push_back("'Formulation' has no effect in " + solid.title() +
                              ", since plane stress does not lock.");
    return;
  }

  const bool is_plastic = material.history_law != nullptr && material.history_law->is_plastic();
  const double poisson = material.moduli.poisson();
  const bool keeps_volume = is_plastic || poisson > locking_poisson;
  const bool is_special = material.has_incompatible_modes || material.is_integrated_less;
  const bool is_automatic = name != "displacement" && !is_special;
  material.is_locking_free = name == "locking-free" || (is_automatic && keeps_volume);
  if (!keeps_volume && !material.is_locking_free)
    return;

  const unsigned int index = model.domains.size() - 1;
  const bool has_tetrahedra = has_cells(model, index, CellShape::tetrahedron);
  const std::string opening =
      solid.title() + (is_plastic ? " flows at constant volume" : " is nearly incompressible");
  if (model.degree == 1 && (has_tetrahedra || has_cells(model, index, CellShape::triangle)))
    model.notices.push_back((keeps_volume ? opening + ", so its"
                                          : solid.title() + " has no locking-free form for its") +
                            " linear " + (has_tetrahedra ? "tetrahedra" : "triangles") +
                            (keeps_volume ? " lock, and are far too stiff." : ".") +
                            " Set 'Degree = 2', or use " +
                            (has_tetrahedra ? "hexahedra." : "quadrilaterals."));
  else if (!material.is_locking_free && !is_special &&
           (model.degree == 1 || poisson > quadratic_locking_poisson))
    model.notices.push_back(opening + ", so its displacement elements lock, and are too stiff. "
                                      "Leave out its 'Formulation'.");
  else if (has_tetrahedra && poisson > quadratic_locking_poisson)
    model.notices.push_back(opening +
                            ", so its quadratic tetrahedra may lock where it is confined, "
                            "and their pressure is rough. Hexahedra do neither.");
}

} // namespace tertium
