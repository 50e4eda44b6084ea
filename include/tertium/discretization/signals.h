#pragma once

#include <tertium/discretization/discretization.h>
#include <tertium/output/solution.h>

#include <boost/signals2/signal.hpp>

namespace dealii {
template <int dim, int spacedim>
class DataOut;
}

namespace tertium {

/// The moments of a run at which your code can be called. All ranks get each call together, so a
/// slot may communicate; if it throws, it must do so on all ranks.
template <int dim>
struct Signals {
  /// Before the first solve on a mesh: at the start of a run, and after each rebuild.
  boost::signals2::signal<void(const Discretization<dim> &)> after_setup;

  /// After each reported state has been written.
  boost::signals2::signal<void(const Solution &)> after_state;

  /// Before the fields of a state are written. What a slot passes to add_data_vector() joins them
  /// in the same files, and must outlive the call. The DoFHandler is attached already.
  boost::signals2::signal<void(const Solution &, dealii::DataOut<dim, dim> &)> add_fields;
};

} // namespace tertium
