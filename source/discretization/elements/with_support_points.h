#pragma once

#include <deal.II/grid/tria.h>

#include <vector>

// deal.II 9.8 has changed compute_mapping_support_points(), and not alike in all mappings. So its
// form is taken from the mapping, and not from the version.
namespace tertium {

/// Makes that function public, to ask for its type.
template <typename Base>
struct OpenMapping : Base {
  using Base::compute_mapping_support_points;
};

/// The mapping @p Base, with the support points that a derived class gives.
template <int dim, typename Base,
          typename Form = decltype(&OpenMapping<Base>::compute_mapping_support_points)>
class WithSupportPoints;

/// For a mapping that returns the points.
template <int dim, typename Base, typename Points, typename CellIterator>
class WithSupportPoints<dim, Base, Points (Base::*)(const CellIterator &) const> : public Base {
protected:
  explicit WithSupportPoints(const Base &base) : Base(base) {}

  virtual std::vector<dealii::Point<dim>> support_points(const CellIterator &cell) const = 0;

  std::vector<dealii::Point<dim>> inherited_support_points(const CellIterator &cell) const {
    const Points points = Base::compute_mapping_support_points(cell);
    return {points.begin(), points.end()};
  }

  Points compute_mapping_support_points(const CellIterator &cell) const final {
    const std::vector<dealii::Point<dim>> own = support_points(cell);
    return Points(own.begin(), own.end());
  }
};

/// For a mapping that fills an argument with them.
template <int dim, typename Base, typename Points, typename CellIterator>
class WithSupportPoints<dim, Base, void (Base::*)(const CellIterator &, Points &) const>
    : public Base {
protected:
  explicit WithSupportPoints(const Base &base) : Base(base) {}

  virtual std::vector<dealii::Point<dim>> support_points(const CellIterator &cell) const = 0;

  std::vector<dealii::Point<dim>> inherited_support_points(const CellIterator &cell) const {
    Points points;
    Base::compute_mapping_support_points(cell, points);
    return {points.begin(), points.end()};
  }

  void compute_mapping_support_points(const CellIterator &cell, Points &points) const final {
    const std::vector<dealii::Point<dim>> own = support_points(cell);
    points.assign(own.begin(), own.end());
  }
};

} // namespace tertium
