#include "base/text.h"
#include "discretization/constraints/conditions.h"
#include "discretization/grid.h"
#include "mesh/mesh_tools.h"

namespace tertium {
namespace {

/// The ids that are in @p wanted, which must not be in @p others too.
template <typename Id>
std::set<Id> ids_of_their_own(const std::set<Id> &wanted, const std::set<Id> &others,
                              const SourceLocation &call, const std::string &remedy) {
  for (const Id id : wanted)
    if (others.count(id) > 0)
      throw InputError(call, "It has no id to itself in the triangulation. " + remedy);
  return wanted;
}

std::vector<bool> pieces_called(const Model &model, const std::string &name,
                                const SourceLocation &call) {
  for (unsigned int domain = 0; domain < model.domains.size(); ++domain)
    if (folded(model.domains[domain].name) == folded(name)) {
      std::vector<bool> is_called;
      for (const unsigned int own : model.piece_domains)
        is_called.push_back(own == domain);
      return is_called;
    }
  return model.outline.pieces_in(find_regions(model.outline, name, call));
}

/// @p y has the prescribed values and the offsets.
dealii::AffineConstraints<double> affine_constraints(const Conditions &conditions,
                                                     const Vector &y) {
  const Partition &partition = y.get_partitioner();
  const Constraints &ties = conditions.constraints();
  dealii::IndexSet known = partition->locally_owned_range();
  known.add_indices(partition->ghost_indices());
  dealii::AffineConstraints<double> constraints;
#if DEAL_II_VERSION_GTE(9, 6, 0)
  constraints.reinit(partition->locally_owned_range(), known);
#else
  constraints.reinit(known);
#endif
  const WithGhosts all(y);
  for (const GlobalDof dof : known) {
    const unsigned int local = partition->global_to_local(dof);
    if (!conditions.is_prescribed[local])
      continue;
    const Combined leaders = ties.leaders_of(dof);
    if (std::any_of(leaders.begin(), leaders.end(),
                    [&](const auto &leader) { return !known.is_element(leader.first); }))
      continue; // It lies on no cell of this rank.
    constraints.add_line(dof);
    constraints.set_inhomogeneity(dof, all.values()[local]);
    for (const auto &[leader, weight] : leaders)
      constraints.add_entry(dof, leader, weight);
  }
  constraints.close();
  return constraints;
}

const Conditions &finished(const Conditions *conditions) {
  if (conditions == nullptr)
    throw InputError("The constraints were asked for while they are still being made. Do not call "
                     "constraints() from Extension::constrain().");
  return *conditions;
}

} // namespace

template <int dim>
MPI_Comm Discretization<dim>::communicator() const {
  return grid().space.communicator;
}

template <int dim>
const dealii::Triangulation<dim> &Discretization<dim>::triangulation() const {
  return grid().mesh.triangulation();
}

template <int dim>
std::set<dealii::types::material_id>
Discretization<dim>::material_ids(const std::string &name) const {
  const Model &model = grid().space.model;
  const SourceLocation call{"material_ids(" + in_quotes(name) + ')'};
  const std::vector<bool> is_called = pieces_called(model, name, call);
  std::vector<unsigned int> ids = model.piece_domains;
  if (model.triangulation)
    for (const auto &cell : triangulation().active_cell_iterators())
      ids[grid().mesh.piece_of(cell)] = cell->material_id();
  std::set<dealii::types::material_id> wanted;
  std::set<dealii::types::material_id> others;
  for (std::size_t piece = 0; piece < ids.size(); ++piece)
    (is_called[piece] ? wanted : others).insert(ids[piece]);
  return ids_of_their_own(wanted, others, call, "Give it a section of its own.");
}

template <int dim>
std::set<dealii::types::boundary_id>
Discretization<dim>::boundary_ids(const std::string &names) const {
  const SourceLocation call{"boundary_ids(" + in_quotes(names) + ')'};
  const std::vector<unsigned int> groups =
      find_face_groups(grid().space.model.outline, names, call);
  for (const unsigned int group : groups)
    if (grid().inner_groups.count(group) > 0)
      throw InputError(call, "It has faces inside the mesh, where deal.II keeps no boundary ids. A "
                             "FaceTerm can act on those.");
  std::set<dealii::types::boundary_id> wanted;
  std::set<dealii::types::boundary_id> others;
  for (const auto &[id, its_groups] : grid().boundary_kinds) {
    const bool is_called = std::find_first_of(its_groups.begin(), its_groups.end(), groups.begin(),
                                              groups.end()) != its_groups.end();
    (is_called ? wanted : others).insert(id);
  }
  return ids_of_their_own(wanted, others, call, "Set one before you pass the triangulation.");
}

template <int dim>
const dealii::hp::MappingCollection<dim> &Discretization<dim>::mappings() const {
  return grid().mappings;
}

template <int dim>
const dealii::Mapping<dim> &Discretization<dim>::mapping() const {
  if (grid().space.elements.size() > 1)
    throw InputError("mapping() was called for a mesh with cells of two shapes. Use mappings().");
  return grid().mappings[0];
}

template <int dim>
const dealii::DoFHandler<dim> &Discretization<dim>::dof_handler() const {
  return grid().dofs;
}

template <int dim>
unsigned int Discretization<dim>::n_auxiliary_fields() const {
  return grid().space.n_auxiliary;
}

template <int dim>
dealii::AffineConstraints<double> Discretization<dim>::constraints(double time) const {
  const Conditions &conditions = finished(grid().conditions);
  Vector y = *grid().initial_state;
  conditions.prescribe({time}, *grid().initial_state, y);
  return affine_constraints(conditions, y);
}

template <int dim>
dealii::AffineConstraints<double> Discretization<dim>::homogeneous_constraints() const {
  return affine_constraints(finished(grid().conditions), Vector(grid().space.partition));
}

template class Discretization<2>;
template class Discretization<3>;

} // namespace tertium
