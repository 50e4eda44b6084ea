#include "model/periodicity.h"

#include "base/text.h"
#include "mesh/mesh_tools.h"

namespace tertium {

Vector3 Periodicity::gradient(unsigned int component, double time, double shortfall) const {
  Vector3 row;
  for (unsigned int j = 0; j < dimension; ++j)
    row[j] = gradients[component * dimension + j].ramped(Point3(), time, shortfall);
  return row;
}

void PeriodicKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Faces", faces,
                    "Pairs of opposite face groups with matching nodes, such as x_min: x_max, "
                    "y_min: y_max.");
  prm.add_parameter("Displacement gradient", displacement_gradient,
                    "The mean of F − I, row by row: formulas in t, separated by commas or "
                    "semicolons. Left out, it is 0.",
                    formula_list());
  prm.add_parameter("Temperature gradient", temperature_gradient,
                    "The mean of Grad θ: a formula in t for each direction. Left out, it is 0.",
                    formula_list());
}

void PeriodicKeys::finish_parameters() {
  const unsigned int n = periodicity.dimension;
  if (!displacement_gradient.empty())
    parse_loads("Displacement gradient", displacement_gradient, {"t"}, periodicity.gradients.data(),
                n * n);
  if (!temperature_gradient.empty())
    parse_loads("Temperature gradient", temperature_gradient, {"t"},
                &periodicity.gradients[std::size_t{n} * n], n);
  if (split_list(faces).empty() && !(displacement_gradient + temperature_gradient).empty())
    throw ParameterError("Faces", "'Faces' is missing. List pairs of opposite face groups, such as "
                                  "'x_min: x_max, y_min: y_max'.");
}

Periodicity read_periodicity(const Section &section, const MeshOutline &mesh) {
  Periodicity periodicity;
  periodicity.dimension = mesh.dimension;
  PeriodicKeys keys(periodicity);
  section.read({&keys});
  keys.locate_loads(section);
  const SourceLocation where = section.where("Faces");
  for (const std::string &item : split_list(keys.faces)) {
    const std::size_t colon = item.find(':');
    if (colon == std::string::npos)
      throw InputError(where, "Bad value for 'Faces': " + in_quotes(item) +
                                  " is no pair. Join two opposite face groups with a colon, as in "
                                  "'x_min: x_max, y_min: y_max'.");
    const auto side = [&](const std::string &name) {
      return Place{
          in_quotes(trimmed(name)), where, {}, find_face_groups(mesh, name, where), {}, {}};
    };
    periodicity.pairs.push_back({side(item.substr(0, colon)), side(item.substr(colon + 1))});
  }
  return periodicity;
}

} // namespace tertium
