#include "results/extra_fields.h"

#include "discretization/grid.h"

#include <deal.II/numerics/data_out.h>

namespace tertium {
namespace {

ExtraField &field_called(const std::string &name, unsigned int size, const Space &space,
                         std::vector<ExtraField> &fields) {
  for (ExtraField &field : fields)
    if (field.name == name && field.size == size)
      return field;
  return fields.emplace_back(
      ExtraField{name, size, std::vector<std::vector<float>>(space.cells.size())});
}

/// Sets @p field from the entries at @p offset of each point's history.
void sample_history(const DiscreteSystem &system, const HistoryTable &table, std::size_t offset,
                    ExtraField &field) {
  std::map<const ReferenceElement *, ShapeTable> patches;
  for (const auto &element : system.space.elements)
    patches[element.get()] = patch_points(*element);
  for (const HistoryTable::Site &site : table.sites) {
    const ReferenceElement &element = *system.space.cells[site.cell].element;
    const std::vector<Point3> &points = patches[&element].points;
    field.values[site.cell].resize(points.size() * field.size);
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (site.face != no_index) {
        const ReferenceFace &face = element.faces[site.face];
        const Vector3 normal = cross_product_3d(face.tangents[0], face.tangents[1]);
        if (std::abs(normal * (points[k] - face.centre.points[0])) > 1e-9)
          continue;
      }
      std::copy_n(&table.committed[*system.history.nearest(table, site.cell, points[k]) + offset],
                  field.size, &field.values[site.cell][k * field.size]);
    }
  }
}

/// Lays open what it has built.
template <int dim>
struct OpenDataOut : dealii::DataOut<dim> {
  using dealii::DataOut<dim>::get_dataset_names;
  using dealii::DataOut<dim>::get_nonscalar_data_ranges;
  using dealii::DataOut<dim>::get_patches;
};

/// Copies @p count rows of the patches, which come in the order of the owned cells.
template <int dim>
void copy_rows(const Grid<dim> &grid, const OpenDataOut<dim> &data_out, unsigned int first,
               unsigned int count, ExtraField &field) {
  auto patch = data_out.get_patches().begin();
  for (const unsigned int cell : grid.space_cells) {
    if (cell == no_index || !grid.space.cells[cell].owned)
      continue;
    const dealii::Table<2, float> &data = patch++->data;
    field.values[cell].resize(data.n_cols() * field.size);
    for (std::size_t k = 0; k < data.n_cols(); ++k)
      for (unsigned int c = 0; c < count; ++c)
        field.values[cell][k * field.size + c / dim * 3 + c % dim] = data(first + c, k);
  }
}

} // namespace

ShapeTable patch_points(const ReferenceElement &element) {
  if (element.simplex || element.nodes.size() == element.n_vertices)
    return element.at_nodes;
  std::vector<Point3> points;
  for (unsigned int k = 0; k < (element.dimension == 3 ? 3U : 1U); ++k)
    for (unsigned int j = 0; j < 3; ++j)
      for (unsigned int i = 0; i < 3; ++i)
        points.emplace_back(i / 2.0, j / 2.0, k / 2.0);
  return element.tabulate(points);
}

std::vector<ExtraField> history_fields(const DiscreteSystem &system) {
  std::vector<ExtraField> fields;
  for (const HistoryTable &table : system.history.tables) {
    std::size_t offset = 0;
    for (const auto &[name, initial, is_written] : table.variables) {
      const std::size_t size = initial.size();
      const bool is_one_array = size == 1 || size == 3 || size == 9;
      for (std::size_t k = 0; is_written && k < (is_one_array ? 1 : size); ++k)
        sample_history(system, table, offset + k,
                       field_called(is_one_array ? name : name + '_' + std::to_string(k + 1),
                                    is_one_array ? size : 1, system.space, fields));
      offset += size;
    }
  }
  return fields;
}

template <int dim>
std::vector<ExtraField> plugin_fields(const Space &space, const Signals<dim> &signals,
                                      const Solution &solution) {
  if (signals.add_fields.empty())
    return {};
  const Grid<dim> &grid = space.grid<dim>();
  OpenDataOut<dim> data_out;
  data_out.attach_dof_handler(grid.dofs);

  // Without any nodal data, DataOut would give cells of all shapes the first mapping.
  if (space.elements.size() > 1)
    data_out.add_data_vector(solution.vector(), "tertium_state",
                             dealii::DataOut<dim>::type_dof_data);
  const unsigned int n_own_rows = data_out.get_dataset_names().size();
  signals.add_fields(solution, data_out);
  data_out.build_patches(grid.mappings, space.model.degree);

  const std::vector<std::string> names = data_out.get_dataset_names();
  std::vector<ExtraField> fields;
  for (unsigned int row = n_own_rows; row < names.size();) {
    std::string name = names[row];
    unsigned int count = 1;
    for (const auto &[first, last, title, kind] : data_out.get_nonscalar_data_ranges())
      if (first == row) {
        name = title.empty() ? name : title;
        count = last + 1 - first;
      }
    fields.push_back({name,
                      count == 1     ? 1U
                      : count == dim ? 3U
                                     : 9U,
                      std::vector<std::vector<float>>(space.cells.size())});
    copy_rows(grid, data_out, row, count, fields.back());
    row += count;
  }
  return fields;
}

template std::vector<ExtraField> plugin_fields(const Space &, const Signals<2> &, const Solution &);
template std::vector<ExtraField> plugin_fields(const Space &, const Signals<3> &, const Solution &);

} // namespace tertium
