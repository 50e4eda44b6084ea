#pragma once

#include "material/built_in_law.h"
#include "material/solid/elastic_constants.h"

namespace tertium {

/// A law with two elastic constants.
class IsotropicLaw : public HyperelasticLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    constants.declare_parameters(prm);
  }
  void finish_parameters() override { constants.finish_parameters(); }
  bool has_moduli() const override { return constants.are_given(); }
  double bulk_modulus(double temperature) const override { return constants(temperature).bulk; }
  bool varies() const override { return constants.vary(); }

protected:
  ElasticConstants constants;
};

} // namespace tertium
