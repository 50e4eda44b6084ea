#include "base/text.h"
#include "mesh/readers/nastran/bulk_scanner.h"
#include "mesh/readers/nastran/grid_points.h"
#include "mesh/readers/nastran/nastran_entry_types.h"

#include <boost/algorithm/string/predicate.hpp>

#include <set>

namespace tertium {
namespace {

/// The fields before an element's nodes are its number and its property.
constexpr std::size_t first_node_field = 2;

void add_nastran_element(const BulkEntry &entry, const NastranElementType &type,
                         ElementList &list) {
  entry.label(0);
  ListedElement element{type.shape, {}, entry.label(1, 0), entry.place(), type.name};
  const unsigned int n_vertices = vertex_count(type.shape);
  for (const unsigned int place : type.places) {
    const std::size_t field = first_node_field + place;
    const bool is_vertex = element.nodes.size() < n_vertices;
    const unsigned int label = is_vertex ? entry.label(field) : entry.label(field, 0);
    element.nodes.push_back(is_vertex || label != 0 ? label : no_index);
  }
  while (element.nodes.back() == no_index)
    element.nodes.pop_back();

  // Solids have nothing after their nodes, so more data is that of a line whose name is lost.
  if (dimension_of(type.shape) == 3)
    for (std::size_t f = first_node_field + type.places.size(); f < entry.fields.size(); ++f)
      if (!entry.is_blank(f))
        entry.refuse(f, "blank");

  if (type.geometry)
    list.facts.geometries.emplace(*type.geometry, entry.where);
  if (entry.name == "CHEXA" && element.nodes.size() == n_vertices &&
      list.facts.notice_at_degree_1.empty())
    list.facts.notice_at_degree_1 = stiffer_cells_notice(entry.name, entry.where);
  list.elements.push_back(std::move(element));
}

/// A mesher writes lines and faces that only mark the cells, and gives them no property.
void demote_elements_without_property(const std::set<unsigned int> &properties, ElementList &list) {
  for (ListedElement &element : list.elements)
    if (properties.count(element.part) == 0)
      element.structural_type = nullptr;
}

} // namespace

FileMesh read_nastran(const std::filesystem::path &file) {
  ElementList list;
  GridPoints grids;
  std::set<unsigned int> properties;
  BulkFiles files = scan_bulk_data(file, [&](const BulkEntry &entry) {
    if (grids.read(entry, list.skipped))
      return;
    if (is_nastran_section(entry.name))
      properties.insert(entry.label(0));
    if (const NastranElementType *type = nastran_element_type(entry.name))
      add_nastran_element(entry, *type, list);
    else if (boost::starts_with(entry.name, "CPYRA"))
      throw InputError(entry.where, std::string("This element is a pyramid. ") + supported_cells);
    else if (const auto kind = skipped_nastran_kind(entry.name))
      list.skipped.add(*kind, entry.name.substr(0, 8), entry.where);
  });
  if (!files.has_end)
    list.facts.notices.push_back(file.string() + " has no ENDDATA, so it may have been cut short.");
  list.file_names = std::move(files.names);
  grids.add_to(list);
  demote_elements_without_property(properties, list);
  list.group_by_part();
  return assemble_mesh(std::move(list));
}

} // namespace tertium
