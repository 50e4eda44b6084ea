#include "dynamics/motion_transfer.h"

#include "terms/transfer.h"

namespace tertium {

Motion transferred(const Motion &motion, const DiscreteSystem &from, const DiscreteSystem &to) {
  Motion moved = motion;
  Motion::for_each_vector(moved,
                          [&](const char *, Vector &values) { values.reinit(to.space.partition); });
  const Vector &velocity = motion.rates.velocity;
  moved.rates.velocity = transfer_states(from, {velocity, velocity, velocity}, to)[0];
  return moved;
}

} // namespace tertium
