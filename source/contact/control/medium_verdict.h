#pragma once

#include "contact/estimate/medium_error.h"

namespace tertium {

/// "Stiffness = 1, Coupling modulus = 2, Gradient modulus = 3"
std::string moduli_text(const MediumModuli &moduli);

/// Whether a state with this @p error is no result.
bool is_beyond_bearing(const Model &model, unsigned int medium, const MediumError &error);

/// Its depth and place, and what would lessen it.
std::string explain_overlap(const Model &model, const Domain &domain, const Overlap &overlap);

/// The main cause of a medium's error, its place, and what would lessen it.
std::string explain_error(const Model &model, unsigned int medium, const MediumError &error);

/// Throws RunError if surfaces have passed through each other at @p x, or if chosen moduli leave
/// too great an error. Returns a warning instead where the model allows that passage. Collective.
std::string refuse_unless_result(const ContactSystem &system, const Vector &x, double time,
                                 const Assessment &assessment);

/// Whether the surfaces of a drawn medium have passed through each other in @p x. Collective.
bool has_passed_through(const ContactSystem &system, const Bodies &solids, const Vector &x);

/// Says where such surfaces have changed sides on the way from @p start to @p x, or is empty. A
/// shorter substep shows how. Collective.
std::string explain_leap(const ContactSystem &system, const Bodies &solids, const Vector &start,
                         const Vector &x);

} // namespace tertium
