#pragma once

#include "contact/estimate/medium_error.h"

/// How one medium's chosen moduli follow from its error. solver/README.md has the reasons.
namespace tertium::tuning_rules {

/// Nothing goes lower: a medium that must is holding a part which nothing else ever will.
constexpr MediumTuning no_limit{24, 24};

/// Whether one round of softening can bring @p error within @p tolerance.
bool is_within_reach(double error, double tolerance);

/// Lower moduli, but not beyond @p limit, nor so low that gaps drown in roundoff. @p exponent is
/// the barrier's.
MediumTuning softened(MediumTuning tuning, const MediumTuning &limit, const Domain &medium,
                      const MediumError &error, double tolerance, double exponent);

/// Higher moduli, where they have become much lower than @p error asks for.
MediumTuning recovered(MediumTuning tuning, const MediumError &error, double tolerance,
                       double exponent);

/// A stiffer regularization, if it is chosen and may still rise.
MediumTuning firmed(MediumTuning tuning, const Domain &medium);

/// With about this chosen γ, unless it has nearly that already.
MediumTuning with_stiffness(MediumTuning tuning, const Domain &medium, double stiffness);

} // namespace tertium::tuning_rules
