#include "model/reading/interface_keys.h"

namespace tertium {

void FaceKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Emissivity", solid.emissivity,
                    "Of its faces towards a medium, for radiation across the gap.",
                    dealii::Patterns::Double(0, 1));
  prm.add_parameter("Frictional heat weight", solid.heat_weight,
                    "Two faces share the heat of their friction in the ratio of these weights.",
                    dealii::Patterns::Double(0));
}

void FrictionKeys::declare_parameters(dealii::ParameterHandler &prm) {
  add_expression(prm, "Friction coefficient", friction.coefficient, {"p", "theta"},
                 "Coulomb's μ: a number, or a formula in the contact pressure p and the "
                 "temperature theta. Left out, there is no friction.");
  prm.add_parameter("Frictional heat", friction.heat_share,
                    "The share of the friction's work that becomes heat.",
                    dealii::Patterns::Double(0, 1));
}

void FrictionKeys::finish_parameters() {
  Expression &formula = friction.coefficient;
  if (!formula || formula.depends_on("p") || formula.depends_on("theta"))
    return;
  if (formula({0, 0}) < 0)
    throw ParameterError("Friction coefficient", "'Friction coefficient' must be 0 or more.");
  if (formula({0, 0}) == 0)
    formula = {};
}

void settle_interfaces(Model &model) {
  for (Domain &domain : model.domains)
    if (domain.friction.law && !model.mechanical) {
      domain.friction.law.reset();
      model.notices.push_back("The friction of " + domain.title() +
                              " has no effect, since nothing moves.");
    }
  const auto emitter = std::find_if(model.domains.begin(), model.domains.end(),
                                    [](const Domain &domain) { return domain.emissivity > 0; });
  if (emitter == model.domains.end())
    return;
  model.radiates = model.thermal && model.domains.back().is_medium();
  if (!model.radiates)
    model.notices.push_back("The 'Emissivity' of " + emitter->title() + " has no effect, since " +
                            (model.thermal ? "there is no Third medium. For radiation to the "
                                             "ambient, give it in a Boundary."
                                           : "the case has no thermal conditions."));
  for (const Domain &domain : model.domains)
    if (model.radiates && !domain.is_medium() && domain.emissivity == 0)
      model.notices.push_back(domain.title() + " has no 'Emissivity', so no radiation crosses the "
                                               "gaps next to it.");
}

} // namespace tertium
