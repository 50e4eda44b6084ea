#pragma once

#include <tertium/mesh/mesh.h>

#include <memory>
#include <tuple>

namespace tertium {

/// A copy of a serial triangulation that a user's program made, in 2D or 3D. It may be empty.
class OwnTriangulation {
public:
  using Names = std::map<unsigned int, std::string>;

  OwnTriangulation() = default;

  /// Throws InputError for a kind of triangulation that Tertium cannot take.
  template <int dim>
  OwnTriangulation(const dealii::Triangulation<dim, dim> &original, Names region_names,
                   Names face_names);

  explicit operator bool() const { return get<2>() != nullptr || get<3>() != nullptr; }

  /// Null for the other dimension.
  template <int dim>
  const dealii::Triangulation<dim, dim> *get() const {
    return std::get<dim - 2>(copies).get();
  }

  unsigned int n_cells() const;

  /// Another copy, with each cell halved @p times.
  OwnTriangulation refined(unsigned int times) const;

  /// The active cells in their order. Across a hanging face they share no face.
  Mesh active_cells() const;

private:
  template <int dim>
  using Copy = std::shared_ptr<dealii::Triangulation<dim, dim>>;

  std::tuple<Copy<2>, Copy<3>> copies;
  Names region_names, face_names;
};

/// What to_mesh() gives, for hanging nodes too. Throws InputError for wedges and pyramids, and for
/// a distributed triangulation.
template <int dim>
Mesh active_cells_of(const dealii::Triangulation<dim, dim> &triangulation,
                     const OwnTriangulation::Names &region_names,
                     const OwnTriangulation::Names &face_names);

/// Throws InputError for a distributed triangulation.
template <int dim>
void check_is_serial(const dealii::Triangulation<dim, dim> &triangulation);

} // namespace tertium
