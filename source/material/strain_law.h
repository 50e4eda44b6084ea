#pragma once

#include "material/built_in_law.h"

#include <functional>

namespace tertium {

/// A built-in law that is stated in a strain tensor. It has a form for small strain, and takes the
/// thermal strain off by itself.
class StrainLaw : public BuiltInLaw {
public:
  /// Whether it has no other form.
  virtual bool is_always_small() const { return false; }

  bool is_small() const { return is_always_small() || is_made_small; }

  bool is_made_small = false;

  /// The free thermal stretch less 1, over the temperature. Empty if it does not expand.
  std::function<double(double)> elongation;

protected:
  double elongation_at(double temperature) const {
    return elongation ? elongation(temperature) : 0;
  }
};

} // namespace tertium
