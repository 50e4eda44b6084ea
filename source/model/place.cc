#include "model/place.h"

#include "mesh/mesh_tools.h"

namespace tertium {

void PlaceKeys::declare_parameters(dealii::ParameterHandler &prm) {
  if ((kinds & of_faces) != 0)
    prm.add_parameter("Faces", faces, "The names or numbers of face groups.");
  if ((kinds & of_cells) != 0)
    prm.add_parameter("Regions", regions, "The names or numbers of regions, instead of faces.");
  if (kinds != 0)
    add_load(prm, "Where", place.filter,
             "Keeps the faces or cells at whose undeformed centre this holds. Alone, it picks from "
             "the whole outer surface.");
  if ((kinds & of_node) == 0)
    return;
  prm.add_parameter("Point", point, "The coordinates of one node, instead of faces.");
  prm.add_parameter("Nodes", place.node_list,
                    "Node sets or node numbers of an .inp mesh, instead of faces. With a weight, "
                    "as in `12: 0.5`, a node gets that multiple of each value.");
}

void PlaceKeys::finish_parameters() {
  const bool has_faces = !faces.empty() || (place.filter && regions.empty());
  const int given =
      int{has_faces} + int{!regions.empty()} + int{!point.empty()} + int{place.is_on_nodes()};
  if (kinds == of_cells && regions.empty())
    throw ParameterError("Regions", "'Regions' is missing. List the regions that it acts in.");
  if (kinds == of_faces && !has_faces)
    throw ParameterError("Faces", "'Faces' is missing. Select faces with it and/or with 'Where'.");
  if (kinds != 0 && given != 1)
    throw ParameterError(place.is_on_nodes()          ? "Nodes"
                         : point.empty() && given > 1 ? "Regions"
                                                      : "Point",
                         "A Boundary needs either 'Faces' and/or 'Where', or a 'Point', or "
                         "'Regions', or 'Nodes', or 'Equations'.");
  if (place.filter.expression.depends_on("t"))
    throw ParameterError("Where", "'Where' cannot change with t. Use x, y and z alone.");
  if (!point.empty())
    place.point = point_of(point, dimension);
}

void PlaceKeys::resolve(const Section &section, const std::string &kind_of_section,
                        const MeshOutline &mesh) const {
  locate_loads(section);
  place.title = kind_of_section + " '" + section.name() + '\'';
  place.where = section.where(place.is_on_nodes() ? (section.has("Nodes") ? "Nodes" : "Equations")
                              : place.point       ? "Point"
                              : regions.empty()   ? "Faces"
                                                  : "Regions");
  if (!faces.empty())
    place.face_groups = find_face_groups(mesh, faces, place.where);
  if (!regions.empty())
    place.regions = find_regions(mesh, regions, place.where);
}

} // namespace tertium
