// The member of MeshedMedium that gives its cells a shape and fields for the output.
#include "contact/gap/gap_conduction.h"
#include "contact/gap/meshed_medium.h"

namespace tertium {

std::vector<LooseCell> MeshedMedium::shown_cells(const Vector &state) const {
  const Positions positions = cells->skin().positions(&state);
  const std::vector<Values> variables = cells->read(state, Reading::state);
  std::vector<LooseCell> shown(cells->size());
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const GapPoint &point = points()[k];
    const GapCell &cell = point.cell;
    const Linearized now = respond_exactly(k, variables[k], false);
    const GapCell::Shape &shape = now.geometry.shape;
    const Vector3 apex = shape.lean + now.line.gap * shape.normal - cell.offset(space.dimension);
    Values shown_variables = variables[k];
    for (unsigned int i = 0; i < space.dimension; ++i)
      shown_variables[point.displacement(GapPoint::across, i)] = apex[i];
    const Matrix3 gradient = point.displacement_gradient(shown_variables);

    PointValues values;
    values.domain = index;
    values.in_medium = true;
    values.deformation_gradient = identity_matrix() + gradient;
    values.cauchy_stress = -now.line.pressure * outer_product(shape.normal, shape.normal);
    if (space.model.thermal && domain.material.conducts && !cell.key.is_edge_cell())
      values.heat_flux =
          GapConduction(point, domain.material, initial_shape(k), now.line, variables[k])
              .heat_flux();
    const Point3 origin(cells->skin().nodes[cell.node]);
    const Vector3 shift = cell.shape(positions).centre - origin;
    const auto values_at = [&](const Vector3 &offset) {
      values.position = origin + offset;
      values.displacement = shift + gradient * offset;
      values.temperature = space.model.thermal ? variables[k][point.temperature(point.centre())]
                                               : domain.material.reference_temperature;
      for (unsigned int part = 0; part < space.dimension && space.model.thermal; ++part)
        values.temperature +=
            variables[k][point.temperature(part)] * (point.gradients[part] * offset);
      return values;
    };
    shown[k].volume = point.volume;
    shown[k].centre = values_at(cell.offset(space.dimension) / (space.dimension + 1));
    for (unsigned int v = 0; v <= space.dimension; ++v)
      shown[k].vertices[v] = values_at(cell.offset(v));
  }
  return shown;
}

} // namespace tertium
