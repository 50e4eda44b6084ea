#include "output/contact_table.h"

#include "mesh/mesh_tools.h"
#include "output/csv.h"

namespace tertium {

std::string contact_table_head(const Model &model) {
  if (model.bonds.empty() && !model.domains.back().is_medium())
    return "";
  return model.dimension() == 2 ? "step,t,through,part,other_part,force_x,force_y,area,"
                                  "max_pressure,x,y,heat_flow\n"
                                : "step,t,through,part,other_part,force_x,force_y,force_z,area,"
                                  "max_pressure,x,y,z,heat_flow\n";
}

std::string contact_table_rows(unsigned int step, double time,
                               const std::vector<PartContacts> &contacts) {
  std::string text;
  for (const PartContacts &through : contacts)
    for (const auto &[parts, total] : through.totals) {
      if (!(total.area > 0))
        continue;
      const Mesh &mesh = through.model.mesh;
      text += csv_number(step) + ',' + csv_number(time) + ',' + csv_text(through.name) + ',' +
              csv_text(label(mesh.regions[parts.first])) + ',' +
              csv_text(label(mesh.regions[parts.second]));
      std::vector<double> numbers(total.force.begin_raw(),
                                  total.force.begin_raw() + mesh.dimension);
      numbers.insert(numbers.end(), {total.area, total.pressure.value_or(0)});
      numbers.insert(numbers.end(), total.place.begin_raw(),
                     total.place.begin_raw() + mesh.dimension);
      numbers.push_back(total.heat_flow);
      for (const double number : numbers)
        text += ',' + csv_number(number);
      text += '\n';
    }
  return text;
}

} // namespace tertium
