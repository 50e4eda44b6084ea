#include "material/interface/vacuum_contact.h"

#include "material/interface/gap_conductance.h"

namespace tertium {
namespace {

/// A conductance of 1 tells how far the gap has closed. What is left of it conducts like a solid.
class VacuumContact : public GapConductance {
public:
  Number conductivity(const MediumState &state) const override {
    return state.solid_conductivity * GapConductance::conductivity(state) / state.gap;
  }

private:
  Number conductance(const Number & /*pressure*/, const Number & /*temperature*/) const override {
    return 1;
  }
};

} // namespace

std::unique_ptr<ConductivityLaw> perfect_contact_in_vacuum() {
  return std::make_unique<VacuumContact>();
}

} // namespace tertium
