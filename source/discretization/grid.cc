#include "discretization/grid.h"

#include "discretization/elements/nodal_mapping.h"

#include <boost/serialization/set.hpp>
#include <boost/serialization/utility.hpp>
#include <boost/serialization/vector.hpp>

namespace tertium {
namespace {

/// Empty but on rank 0.
std::vector<CellTags> tags_of_cells(const Model &model) {
  // A medium cell has more fields, and a share in the direct solve that multigrid adds there.
  constexpr unsigned int medium_cost = 4;
  std::vector<CellTags> tags;
  if (model.whole_mesh)
    for (const unsigned int piece : model.whole_mesh->pieces)
      tags.push_back({piece, model.piece_domains[piece], model.is_solid(piece) ? 1 : medium_cost});
  return tags;
}

const Mesh &whole_mesh_of(const Model &model) {
  static const Mesh none;
  return model.whole_mesh ? model.whole_mesh->mesh : none;
}

template <typename Set>
void unite_over_ranks(Set &items, MPI_Comm communicator) {
  for (const Set &theirs : dealii::Utilities::MPI::all_gather(communicator, items))
    items.insert(theirs.begin(), theirs.end());
}

} // namespace

template <int dim>
Grid<dim>::Grid(const Space &space, const Space *predecessor)
    : space(space),
      mesh(whole_mesh_of(space.model), tags_of_cells(space.model), space.model.refinements,
           space.communicator, space.model.triangulation.template get<dim>(),
           space.model.keeps_vertex_order),
      dofs(mesh.triangulation()), space_cells(mesh.triangulation().n_active_cells(), no_index),
      shared_view(predecessor != nullptr ? predecessor->grid<dim>().shared_view
                                         : std::make_shared<Discretization<dim>>()) {
  shared_view->grids.push_back(this);
}

template <int dim>
Grid<dim>::~Grid() {
  shared_view->grids.remove(this);
}

template <int dim>
void Grid<dim>::complete() {
  for (const ReferenceElement *element : elements)
    mappings.push_back(*make_nodal_mapping(*this, *element));
  number_boundaries();
}

template <int dim>
void Grid<dim>::number_boundaries() {
  const auto face_of = [&](const Face &face) { return cells[face.cell]->face(face.number); };
  std::set<std::vector<unsigned int>> memberships{{}};
  for (const Face &face : space.faces)
    if (face.neighbour_domain == no_index)
      memberships.insert(face.groups);
    else
      inner_groups.insert(face.groups.begin(), face.groups.end());
  unite_over_ranks(memberships, space.communicator);
  unite_over_ranks(inner_groups, space.communicator);

  // Groups may overlap, so an id stands for a combination of them. A user's own ids stay.
  for (const Face &face : space.faces)
    if (face.neighbour_domain == no_index) {
      if (!space.model.triangulation)
        face_of(face)->set_boundary_id(
            std::distance(memberships.begin(), memberships.find(face.groups)));
      boundary_kinds.emplace(face_of(face)->boundary_id(), face.groups);
    }
  unite_over_ranks(boundary_kinds, space.communicator);
}

template struct Grid<2>;
template struct Grid<3>;

} // namespace tertium
