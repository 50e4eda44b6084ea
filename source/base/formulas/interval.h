#pragma once

#include <boost/numeric/interval.hpp>

#include <limits>

namespace tertium {

/// It is not rounded outwards, so that it agrees with the formulas that it bounds.
using Interval =
    boost::numeric::interval<double,
                             boost::numeric::interval_lib::policies<
                                 boost::numeric::interval_lib::save_state_nothing<
                                     boost::numeric::interval_lib::rounded_arith_exact<double>>,
                                 boost::numeric::interval_lib::checking_base<double>>>;

/// Also true of an interval that holds only an infinity.
inline bool is_point(const Interval &interval) {
  return interval.lower() == interval.upper();
}

} // namespace tertium
