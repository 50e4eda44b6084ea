#pragma once

#include "output/medium_error.h"

namespace tertium {

/// "Stiffness = 1, Coupling modulus = 2, Gradient modulus = 3"
std::string moduli_text(const MediumModuli &moduli);

/// "0.042%", to two digits.
std::string percentage(double share);

/// Its depth and place, and what would lessen it.
std::string explain_overlap(const Model &model, const Domain &domain, const Overlap &overlap);

/// The main cause of a medium's error, its place, and what would lessen it.
std::string explain_error(const Model &model, unsigned int medium, const MediumError &error);

/// Throws RunError if surfaces have passed through each other at @p x, or if chosen moduli leave
/// too great an error. Collective.
void refuse_unless_result(const ContactSystem &system, const Vector &x, double time,
                          const Assessment &assessment);

} // namespace tertium
