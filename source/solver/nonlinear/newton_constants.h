#pragma once

// The constants of Newton's method. None changes what counts as a solution, except those under
// `convergence`. "Change" is the largest change of ln J in the barrier over the last step, less
// what was foreseen.
namespace tertium::constants {

namespace stages {
/// The decades by which the barrier comes down at a time: one or two iterations follow such a drop.
/// A barrier that buckles takes the second value.
constexpr double usual_drop = 1.25;
constexpr double drop_after_shift = 0.5;
/// A remainder up to this many drops goes in one, since a stage of its own costs an iteration.
constexpr double longest_last_drop = 1.3;
/// Below this change the drops double, starting at the second value.
constexpr double idle_change = 0.3;
constexpr double first_fast_drop = 2;
/// A stage is left after a step this long. A snap-through costs least at a high stage, so after a
/// shift the change must also be below the second value.
constexpr double settled_length = 0.7;
constexpr double settled_change_after_shift = 0.3;
/// A first step this short shows that the contacts have far to go. The stage rises by the second
/// value, and by the third for each decade by which the step falls short of 1.
constexpr double blocked_length = 0.3;
constexpr double rise_when_blocked = 0.5;
constexpr double rise_by_decade = 1.5;
/// A later step this short shows that the stage is too low, so it rises by the second value.
constexpr double stuck_length = 0.03;
constexpr double rise_when_stuck = 1;
/// So do this many shortened steps.
constexpr unsigned int longest_crawl = 10;
constexpr double rise_after_crawl = 2;
} // namespace stages

namespace shift {
/// The first one. About 1 makes any tangent definite, but also slows every mode.
constexpr double first = 0.02;
/// It rises and falls by this factor; each try costs a factorization.
constexpr double factor = 4;
/// Below this it is dropped, so that convergence turns quadratic.
constexpr double negligible = 2e-3;
/// After a shorter step than this it is still of use, and stays.
constexpr double trusted_length = 0.7;
/// If this one gives no descent, the fault is not indefiniteness.
constexpr double hopeless = 1e4;
/// A shift that is needed again starts below the last one, but no lower than this.
constexpr double least = 1e-6;
} // namespace shift

namespace local {
/// Local solves begin after this many shifted steps, and follow each step that is shortened or
/// shifted, or has more than the second change.
constexpr unsigned int first_shifted_steps = 2;
constexpr double unsettled_change = 0.3;
/// One ends after a full step with less change and shift than these, or after the third value.
constexpr double settled_change = 0.1;
constexpr double settled_shift = 0.01;
constexpr unsigned int most_iterations = 30;
} // namespace local

namespace attempt {
/// It fails after this many steps in a row that are shorter than the second value.
constexpr unsigned int most_short_steps = 10;
constexpr double short_length = 1e-3;
/// A rough solution has this change and relative residual; the estimate of the barrier's error is
/// then good enough to choose the next moduli.
constexpr double rough_change = 0.5;
constexpr double rough_residual = 0.05;
/// Couplings are judged by the motion along them, which needs this residual.
constexpr double rough_residual_for_couplings = 1e-3;
/// Below this the loads count as held. Friction leaves a little when it starts a substep.
constexpr double resting_residual = 1e-5;
/// A step in the temperature is too long if its slope has turned, to this share of the first one.
/// It is then bisected up to this often, which finds a latent heat a millionth as wide as the step.
constexpr double overshot_slope = 0.5;
constexpr unsigned int most_bisections = 20;
} // namespace attempt

namespace forcing {
/// The linear tolerance while the tangent still changes much: more digits would be thrown away.
constexpr double loose = 0.03;
/// That of a step which may be the whole solution of a nearly linear problem, as a tangent
/// predictor.
constexpr double predictor = loose / 10;
/// The same where a penalty's misfit makes up nearly all of the right side.
constexpr double predictor_with_penalties = predictor / 1e3;
/// A rough direction that leads uphill is found again, this much more exactly.
constexpr double sharpening = 1e-3;
/// The tightest; single-precision factors reach it without being replaced.
constexpr double tightest = 1e-7;
constexpr double tightest_for_slacks = 1e-11;
/// The next residual is about this times the square of the change, however good the solve.
constexpr double nonlinear_share = 0.3;
/// The last solve aims this far below what convergence needs, to spare one more iteration.
constexpr double last_margin = 5;
/// Above this change, old factors are not worth a try.
constexpr double tangent_jump = 0.3;
} // namespace forcing

namespace line_search {
/// Armijo's share of the slope that a step must realize; the customary value.
constexpr double sufficient_descent = 1e-4;
/// The tries, each with half the length. Beyond them a larger shift is the better remedy.
constexpr unsigned int most_halvings = 12;
/// Energies are compared to this many times their estimated roundoff.
constexpr double noise_margin = 100;
/// At the minimum of a parabola the energy has fallen by half the slope. A shifted step that falls
/// by this share stopped short of it, and is doubled up to the second value.
constexpr double short_fall = 0.6;
constexpr double longest_extension = 32;
/// A doubling that the barrier cuts below this factor is not worth its energy.
constexpr double least_extension = 1.2;
} // namespace line_search

namespace convergence {
/// A residual's roundoff, in machine epsilons of its terms.
constexpr double roundoff_epsilons = 4;
/// That is rough. A residual within this factor of it is done once it changes by less than the
/// second factor in an iteration.
constexpr double roundoff_reach = 1e3;
constexpr double stagnation = 2;
/// So is a heat balance within this share of its terms, once the forces are at their roundoff.
constexpr double inherited_noise = 1e-5;
/// The error may be this many times the tolerance, since its estimate is one-sided.
constexpr double error_allowance = 10;
/// A field is known to this share of its size.
constexpr double resolution = 1e-14;
} // namespace convergence

} // namespace tertium::constants
