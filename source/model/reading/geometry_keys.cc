#include "model/reading/geometry_keys.h"

#include "base/text.h"

namespace tertium {

void GeometryKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter(
      "Geometry", name,
      "What a 2D mesh stands for. In an axisymmetric one x is the radius, and forces "
      "and heat flows are over the full circle; in the others they are over the solids' "
      "Thickness. automatic is axisymmetric for CAX cells, and else plane strain.",
      dealii::Patterns::Selection("automatic|plane strain|plane stress|axisymmetric"));
}

void GeometryKeys::apply_to(const Section &root, const StatedGeometries &stated,
                            Model &model) const {
  if (model.dimension() == 3) {
    if (name != "automatic")
      throw InputError(root.where("Geometry"),
                       "'Geometry' is for 2D meshes. Remove it, or set 'Dimension = 2'.");
    return;
  }
  const auto round = stated.find(PlaneGeometry::axisymmetric);
  if (name == "automatic" && round != stated.end() && stated.size() > 1)
    throw InputError(round->second, "The mesh has both axisymmetric and plane cells, but a case "
                                    "has one geometry. Set 'Geometry' to say which.");
  if (name == "automatic" && stated.count(PlaneGeometry::plane_stress) > 0)
    model.notices.push_back(formatted(
        "The mesh has plane stress or shell cells, as at %s, but is solved in plane strain, since "
        "meshers give such a type to all 2D cells. Set 'Geometry' to plane stress or plane strain.",
        stated.at(PlaneGeometry::plane_stress).text()));
  if (name == "plane stress")
    model.geometry = PlaneGeometry::plane_stress;
  if (name != "axisymmetric" && (name != "automatic" || round == stated.end()))
    return;

  model.geometry = PlaneGeometry::axisymmetric;
  if (const double least = model.outline.extent.low[0]; least < -model.axis_tolerance())
    throw InputError(name == "automatic" ? round->second : root.where("Geometry"),
                     formatted("In an axisymmetric model x is the radius, but the mesh reaches to "
                               "x = %g. Mesh one side of the axis only, with x >= 0.",
                               least));
}

void check_depths(const Model &model) {
  const bool is_round = model.is_axisymmetric();
  if (!is_round && std::all_of(model.domains.begin(), model.domains.end(),
                               [](const Domain &domain) { return domain.thickness == 1; }))
    return;
  if (!model.periodicity.pairs.empty())
    throw InputError(
        model.periodicity.pairs[0][0].where,
        is_round ? "Periodic faces do not go with an axisymmetric model. For a long tube, hold "
                   "one end in y and give the other 'Coupled = y'."
                 : "Periodic faces do not go with a 'Thickness'. Leave that out.");
  for (const ExtensionEntry &extension : model.extensions)
    if (extension.is_term && !extension.uses_depths)
      throw InputError(extension.where, extension.title +
                                            " is written for plane models of unit depth. In an "
                                            "axisymmetric one, or with a Thickness, it "
                                            "must multiply each JxW by LocalTerms::depths, and its "
                                            "uses_depths() must return true.");
}

} // namespace tertium
