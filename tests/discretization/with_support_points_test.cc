#include "discretization/elements/with_support_points.h"

#include <boost/container/small_vector.hpp>
#include <gtest/gtest.h>

namespace tertium {
namespace {

using FewPoints = boost::container::small_vector<dealii::Point<1>, 4>;

// The forms of the function in deal.II 9.8, with a number in place of the cell.
class ReturningMapping {
public:
  virtual ~ReturningMapping() = default;
  FewPoints points_of(int cell) const { return compute_mapping_support_points(cell); }

protected:
  virtual FewPoints compute_mapping_support_points(const int &cell) const {
    return {dealii::Point<1>(cell)};
  }
};

class FillingMapping {
public:
  virtual ~FillingMapping() = default;
  FewPoints points_of(int cell) const {
    FewPoints points(3);
    compute_mapping_support_points(cell, points);
    return points;
  }

protected:
  virtual void compute_mapping_support_points(const int &cell, FewPoints &points) const {
    points.assign(1, dealii::Point<1>(cell));
  }
};

template <typename Base>
struct DoublingMapping : WithSupportPoints<1, Base> {
  DoublingMapping() : WithSupportPoints<1, Base>(Base()) {}

  std::vector<dealii::Point<1>> support_points(const int &cell) const override {
    return {2 * this->inherited_support_points(cell)[0]};
  }
};

TEST(WithSupportPoints, OverridesEachFormOfTheFunction) {
  EXPECT_EQ(DoublingMapping<ReturningMapping>().points_of(3), FewPoints{dealii::Point<1>(6)});
  EXPECT_EQ(DoublingMapping<FillingMapping>().points_of(3), FewPoints{dealii::Point<1>(6)});
}

} // namespace
} // namespace tertium
