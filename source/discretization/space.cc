#include "discretization/space.h"

#include "base/parallel/collective.h"
#include "discretization/elements/finite_elements.h"
#include "discretization/grid.h"
#include "discretization/relations/hanging_nodes.h"

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/hp/fe_collection.h>

#include <numeric>
#include <set>

namespace tertium {
namespace {

template <int dim>
std::unique_ptr<ReferenceElement>
reference_element_of(CellShape shape, const std::shared_ptr<const dealii::FiniteElement<dim>> &fe) {
  std::vector<Point3> nodes;
  for (const auto &point : fe->get_unit_support_points())
    nodes.push_back(resized<3>(point));
  const auto shape_function = [fe](unsigned int node, const Point3 &where, double *slots) {
    const dealii::Point<dim> point = resized<dim>(where);
    const dealii::Tensor<1, dim> gradient = fe->shape_grad(node, point);
    const dealii::Tensor<2, dim> hessian = fe->shape_grad_grad(node, point);
    slots[0] = fe->shape_value(node, point);
    for (unsigned int j = 0; j < dim; ++j) {
      slots[1 + j] = gradient[j];
      for (unsigned int k = j; k < dim; ++k)
        slots[hessian_slot(dim, j, k)] = hessian[j][k];
    }
  };
  return std::make_unique<ReferenceElement>(shape, nodes, shape_function);
}

template <int dim>
class SpaceBuilder {
public:
  SpaceBuilder(Space &space, const Space *predecessor)
      : space(space), model(space.model), grid(std::make_shared<Grid<dim>>(space, predecessor)) {
    space.any_grid = grid;
    distribute_dofs();
    renumber_dofs();
    collect_cells();
    grid->complete();
  }

private:
  using DofCell = typename Grid<dim>::DofCell;

  unsigned int domain_of(const DofCell &cell) const {
    return model.piece_domains[grid->mesh.piece_of(cell)];
  }

  bool has_auxiliary(const DofCell &cell) const {
    return model.auxiliary_fields(model.domains[domain_of(cell)]) > 0;
  }

  unsigned int element_index(const DofCell &cell) const {
    return n_shapes > 1 && cell->n_vertices() == 1U << dim ? 1 : 0;
  }

  void distribute_dofs() {
    const std::set<CellShape> shapes = model.outline.shapes();
    std::vector<std::shared_ptr<const dealii::FiniteElement<dim>>> scalars;
    for (const CellShape shape : shapes) {
      scalars.push_back(scalar_element<dim>(shape, model.degree, model.serendipity));
      space.elements.push_back(reference_element_of<dim>(shape, scalars.back()));
    }

    n_shapes = shapes.size();

    // At a vertex, deal.II ties every element to the first one there. Those with p go first, or p
    // would be split where triangles and quadrilaterals of the medium meet a solid.
    dealii::hp::FECollection<dim> collection;
    for (const auto &scalar : scalars)
      collection.push_back(dealii::FESystem<dim>(*scalar, dim + 1, *scalar, space.n_auxiliary));

    // In 3D, deal.II 9.4 joins the unknowns on an edge only if both elements have equally many. So
    // quadratic solids keep p there, and Conditions holds it at zero.
    const bool drops_auxiliary = space.n_auxiliary > 0 && (dim == 2 || model.degree == 1);
    if (drops_auxiliary)
      for (const auto &scalar : scalars)
        collection.push_back(dealii::FESystem<dim>(
            *scalar, dim + 1, dealii::FE_Nothing<dim>(scalar->reference_cell()),
            space.n_auxiliary));

    for (unsigned int index = 0; index < collection.size(); ++index)
      grid->elements.push_back(space.elements[index % n_shapes].get());

    for (const auto &cell : grid->dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        cell->set_active_fe_index(element_index(cell) +
                                  (drops_auxiliary && !has_auxiliary(cell) ? n_shapes : 0));
    grid->dofs.distribute_dofs(collection);
  }

  Point3 straight_position(const DofCell &cell, unsigned int node) const {
    const ReferenceElement &element = *space.elements[element_index(cell)];
    if (node < element.n_vertices)
      return resized<3>(cell->vertex(node));
    Point3 position;
    for (unsigned int v = 0; v < element.n_vertices; ++v)
      position += element.vertex_weight(v, element.nodes[node]) * resized<3>(cell->vertex(v));
    return position;
  }

  /// Calls visit(node, component, global index) for each unknown of @p cell.
  template <typename Visit>
  void for_each_dof(const DofCell &cell, const Visit &visit) {
    const dealii::FiniteElement<dim> &fe = cell->get_fe();
    indices.resize(fe.n_dofs_per_cell());
    cell->get_dof_indices(indices);
    for (unsigned int i = 0; i < indices.size(); ++i) {
      const auto [component, node] = fe.system_to_component_index(i);
      visit(node, component, indices[i]);
    }
  }

  /// Orders each rank's unknowns by field, then node, then component. Nodes go in the order of
  /// their coordinates, which keeps neighbours close in memory and gives multigrid even aggregates.
  void renumber_dofs() {
    const dealii::IndexSet &owned = grid->dofs.locally_owned_dofs();
    const GlobalDof first = owned.n_elements() > 0 ? owned.nth_index_in_set(0) : 0;
    using Key = std::array<std::int64_t, 6>;
    std::vector<Key> keys(owned.n_elements());
    const Point3 origin = point_at(model.outline.origin);
    for (const auto &cell : grid->dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        for_each_dof(cell, [&](unsigned int node, unsigned int component, GlobalDof dof) {
          if (!owned.is_element(dof) || keys[dof - first][0] != 0)
            return;
          const Field field = space.field_of(component);
          const Vector3 place = (straight_position(cell, node) - origin) * (1e9 / model.extent);
          keys[dof - first] = {field + 1,
                               std::llround(place[2]),
                               std::llround(place[1]),
                               std::llround(place[0]),
                               std::int64_t{cell->active_cell_index()} * 32 + node,
                               component};
          ++space.owned_ranges[field].end;
        });

    unsigned int start = 0;
    for (const Field field : all_fields) {
      Range &range = space.owned_ranges[field];
      range = {start, start + range.end};
      start = range.end;
    }
    std::vector<unsigned int> order(keys.size());
    std::iota(order.begin(), order.end(), 0U);
    std::sort(order.begin(), order.end(),
              [&](unsigned int a, unsigned int b) { return keys[a] < keys[b]; });
    std::vector<GlobalDof> numbers(keys.size());
    for (unsigned int i = 0; i < order.size(); ++i)
      numbers[order[i]] = first + i;
    grid->dofs.renumber_dofs(numbers);
  }

  void collect_cells() {
    const dealii::IndexSet &owned = grid->dofs.locally_owned_dofs();
    std::vector<GlobalDof> ghosts;
    std::vector<std::pair<GlobalDof, DofCell>> ordered;
    for (const auto &cell : grid->dofs.active_cell_iterators())
      if (!cell->is_artificial()) {
        for_each_dof(cell, [&](unsigned int, unsigned int, GlobalDof dof) {
          if (!owned.is_element(dof))
            ghosts.push_back(dof);
        });
        ordered.emplace_back(*std::min_element(indices.begin(), indices.end()), cell);
      }
    std::sort(ordered.begin(), ordered.end());
    std::sort(ghosts.begin(), ghosts.end());
    dealii::IndexSet ghost_set(owned.size());
    ghost_set.add_indices(ghosts.begin(), std::unique(ghosts.begin(), ghosts.end()));
    space.partition =
        std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghost_set, space.communicator);

    node_at_dof.assign(owned.n_elements() + ghost_set.n_elements(), no_index);
    for (const auto &entry : ordered) {
      add_faces(entry.second);
      add_cell(entry.second);
    }
  }

  void add_cell(const DofCell &cell) {
    const Cell record{space.elements[element_index(cell)].get(),
                      domain_of(cell),
                      dim + 1 + (has_auxiliary(cell) ? space.n_auxiliary : 0),
                      cell->is_locally_owned(),
                      grid->mesh.piece_of(cell),
                      grid->mesh.global_index(cell),
                      space.cell_nodes.size()};
    grid->space_cells[cell->active_cell_index()] = space.cells.size();
    grid->cells.push_back(cell);
    space.cells.push_back(record);

    std::array<Node, 27> nodes;
    for_each_dof(cell, [&](unsigned int node, unsigned int component, GlobalDof dof) {
      if (component == 0 || component == dim || component == dim + 1)
        nodes[node].dofs[space.field_of(component)] = space.partition->global_to_local(dof);
    });
    for (unsigned int a = 0; a < record.n_nodes(); ++a) {
      unsigned int &index = node_at_dof[nodes[a].dofs[temperature_field]];
      if (index == no_index) {
        index = space.nodes.size();
        const Point3 straight = straight_position(cell, a);
        nodes[a].position = resized<3>(grid->mesh.curved_position(cell, resized<dim>(straight)));
        space.nodes.push_back(nodes[a]);
      } else if (nodes[a].dofs[auxiliary_field] != no_index) {
        space.nodes[index].dofs[auxiliary_field] = nodes[a].dofs[auxiliary_field];
      }
      space.cell_nodes.push_back(index);
    }
  }

  void add_faces(const DofCell &cell) {
    const auto rank = [&](const DofCell &side) {
      return std::make_tuple(model.domains[domain_of(side)].is_medium(), side->level(),
                             grid->mesh.global_index(side));
    };
    for (const unsigned int number : cell->face_indices()) {
      Face face{static_cast<unsigned int>(space.cells.size()), number, no_index, true,
                grid->mesh.face_groups(cell, number)};
      if (!cell->at_boundary(number)) {
        const std::optional<DofCell> neighbour = neighbour_of(cell, number);
        if (!neighbour)
          continue;
        face.neighbour_domain = domain_of(*neighbour);
        if (face.groups.empty() && face.neighbour_domain == domain_of(cell))
          continue;
        face.neighbour_size = (*neighbour)->minimum_vertex_distance();
        face.neighbour_piece = grid->mesh.piece_of(*neighbour);
        face.takes_conditions = rank(cell) < rank(*neighbour);
      }
      space.faces.push_back(std::move(face));
    }
  }

  /// The cell beyond an inner face, if this rank knows it. Of finer ones, one in another domain.
  std::optional<DofCell> neighbour_of(const DofCell &cell, unsigned int face) const {
    const bool is_split = cell->face(face)->has_children();
    std::optional<DofCell> found;
    for (unsigned int k = 0; k < (is_split ? cell->face(face)->n_children() : 1); ++k)
      if (const DofCell other =
              is_split ? cell->neighbor_child_on_subface(face, k) : cell->neighbor(face);
          !other->is_artificial() && (!found || domain_of(*found) == domain_of(cell)))
        found = other;
    return found;
  }

  Space &space;
  const Model &model;
  std::shared_ptr<Grid<dim>> grid;
  unsigned int n_shapes = 0; // in the model's mesh
  std::vector<GlobalDof> indices;
  std::vector<unsigned int> node_at_dof;
};

} // namespace

Space::Space(const Model &model, MPI_Comm communicator, const Space *predecessor)
    : model(model), communicator(communicator), dimension(model.dimension()) {
  for (const Domain &domain : model.domains)
    n_auxiliary = std::max(n_auxiliary, model.auxiliary_fields(domain));
  if (dimension == 2)
    const SpaceBuilder<2> builder(*this, predecessor);
  else
    const SpaceBuilder<3> builder(*this, predecessor);
  owners.emplace(partition);
  ranges_by_rank = gather_items(communicator, std::vector{owned_ranges}, true);
  numbers = NodeNumbers(*this);
  hanging = find_hanging_nodes(*this);
  place_hanging_nodes(*this);
}

std::vector<std::uint64_t> Space::node_keys() const {
  std::vector<std::uint64_t> keys(nodes.size(), ~std::uint64_t{0});
  for (const Cell &cell : cells)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      std::uint64_t &key = keys[node_index(cell, a)];
      key = std::min(key, cell.global_index * 32 + a);
    }
  return keys;
}

unsigned int Space::component_of(GlobalDof dof) const {
  const unsigned int rank = owners->of(dof);
  const unsigned int index = dof - owners->first_of(rank);
  const Field field = *std::find_if(all_fields.begin(), all_fields.end(), [&](Field candidate) {
    return ranges_by_rank[rank][candidate].contains(index);
  });
  return first_component(field) + (index - ranges_by_rank[rank][field].begin) % field_width(field);
}

void Space::add_ghosts(std::vector<GlobalDof> dofs) {
  for (const GlobalDof dof : partition->ghost_indices())
    dofs.push_back(dof);
  const Partition wider = with_other_ghosts(partition, std::move(dofs));
  for (Node &node : nodes)
    for (unsigned int &dof : node.dofs)
      if (dof != no_index)
        dof = wider->global_to_local(partition->local_to_global(dof));
  partition = wider;
}

template <int dim>
Grid<dim> &Space::grid() const {
  if (dimension != dim)
    throw InputError("A function for " + std::to_string(dim) + "D was called for a case in " +
                     std::to_string(dimension) + "D.");
  return *std::get<dim - 2>(any_grid);
}

template Grid<2> &Space::grid() const;
template Grid<3> &Space::grid() const;

} // namespace tertium
