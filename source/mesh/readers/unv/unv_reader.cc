#include "base/text.h"
#include "mesh/readers/common/element_list.h"
#include "mesh/readers/unv/unv_element_types.h"
#include "mesh/readers/unv/unv_scanner.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <utility>

namespace tertium {
namespace {

class UnvReader {
public:
  UnvReader(std::string_view text, const std::string &file) : scanner(text, file) {
    list.file_names = {file};
  }

  FileMesh run() {
    while (const std::optional<unsigned int> dataset = scanner.next_dataset())
      read_dataset(*dataset);
    note_local_systems();
    note_structures();
    add_groups();
    return assemble_mesh(std::move(list));
  }

private:
  void read_dataset(unsigned int dataset) {
    static const std::set<unsigned int> groups_of_pairs{752, 2417, 2429, 2430, 2432},
        groups_of_fours{2435, 2452, 2467, 2477},
        headers_and_results{18, 55, 56, 57, 58, 82, 151, 2400, 2414, 2431};
    if (dataset == 2411 || dataset == 781)
      read_nodes();
    else if (dataset == 2412)
      read_elements();
    else if (groups_of_pairs.count(dataset) > 0 || groups_of_fours.count(dataset) > 0)
      read_groups(groups_of_pairs.count(dataset) > 0 ? 2 : 4);
    else if (dataset == 164)
      read_units();
    else if (dataset == 2420)
      read_systems();
    else if (dataset == 15 || dataset == 71 || dataset == 780)
      scanner.refuse(formatted("Dataset %u is of an old version. Export the mesh with its nodes in "
                               "dataset 2411 and its elements in 2412.",
                               dataset));
    else if (headers_and_results.count(dataset) == 0)
      list.skipped.add(SkippedInput::case_data, formatted("dataset %u", dataset),
                       scanner.location());
  }

  FilePlace place() const { return {0, scanner.line()}; }

  void read_units() {
    scanner.need_record();
    if (const double per_metre = scanner.triple()[0]; std::abs(per_metre - 1) > 1e-9)
      list.facts.notices.push_back(
          formatted("Lengths are not converted: they stay in the unit at %s, of which %g make a "
                    "metre.",
                    scanner.location().text(), per_metre));
  }

  void read_systems() {
    // The part's number and name come first.
    scanner.need_record();
    scanner.name();
    while (scanner.next_record()) {
      scanner.expect_fields(3, "a coordinate system's label, type and colour");
      const int label = scanner.integer(0);
      bool is_global = scanner.integer(1) == 0;
      scanner.name();
      for (const Coordinates &row : {Coordinates{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})
        is_global = scanner.triple() == row && is_global;
      if (!is_global)
        local_systems.insert(label);
    }
  }

  /// The format has all nodes in the part's system, but some programs mean the one that they name.
  void note_local_systems() {
    for (const auto &[system, first] : first_node_of_system)
      if (local_systems.count(system) > 0) {
        list.facts.notices.push_back(formatted(
            "The node at %s names the local coordinate system %d. All coordinates are taken as "
            "global and Cartesian, as the format defines them; check the shape of the mesh.",
            list.location(first).text(), system));
        return;
      }
  }

  void read_nodes() {
    while (scanner.next_record()) {
      scanner.expect_fields(4, "a node's label, two coordinate systems and colour");
      const unsigned int label = scanner.label(0);
      const FilePlace start = place();
      first_node_of_system.try_emplace(scanner.integer(1), start);
      list.add_node(label, scanner.triple(), start);
    }
  }

  void read_elements() {
    while (scanner.next_record()) {
      scanner.expect_fields(6, "an element's label, type, property, material, colour and size");
      const unsigned int label = scanner.label(0), descriptor = scanner.label(1),
                         property = std::max(0, scanner.integer(2)), n_nodes = scanner.label(5);
      const int material = scanner.integer(3);
      const FilePlace start = place();
      if (const auto kind = skipped_unv_kind(descriptor)) {
        list.skipped.add(*kind, formatted("element type %u", descriptor), scanner.location());
        scanner.labels(n_nodes);
        element_of_label.emplace(label, no_index);
        continue;
      }
      const std::optional<UnvElementType> type = unv_element_type(descriptor, n_nodes);
      if (!type)
        scanner.refuse(formatted("Element type %u with %u nodes is not supported. %s", descriptor,
                                 n_nodes, supported_cells));
      if (!element_of_label.emplace(label, list.elements.size()).second)
        scanner.refuse("Element " + std::to_string(label) + " is defined twice.");
      if (type->geometry)
        list.facts.geometries.emplace(*type->geometry, scanner.location());
      if (material > 0)
        elements_of_material[material].push_back(list.elements.size());
      if (is_unv_beam(descriptor))
        scanner.labels(3);
      const std::vector<unsigned int> nodes = scanner.labels(n_nodes);
      ListedElement element{type->shape, type->places, property, start};
      for (unsigned int &node : element.nodes)
        node = nodes[node];
      list.elements.push_back(std::move(element));
    }
  }

  /// Each member takes @p stride fields, of which the first two are its kind and its label.
  void read_groups(std::size_t stride) {
    constexpr unsigned int node_code = 7, element_code = 8;
    while (scanner.next_record()) {
      if (stride == 4 || scanner.fields().size() < 6)
        scanner.expect_fields(8, "a group's number, six sets and size");
      group_places.push_back(place());
      ListedGroup &group = list.groups.emplace_back();
      group.number = static_cast<int>(scanner.label(0));
      const std::size_t size = scanner.label(scanner.fields().size() - 1);
      group.name = scanner.name();
      const std::vector<unsigned int> members = scanner.labels(size * stride);
      for (std::size_t k = 0; k < members.size(); k += stride)
        if (members[k] == node_code || members[k] == element_code)
          (members[k] == node_code ? group.nodes : group.elements).push_back(members[k + 1]);
    }
  }

  /// A mesher's lines and faces only mark the cells, but a solver's model gives them a section.
  void note_structures() {
    if (list.skipped.has(SkippedInput::case_data))
      for (ListedElement &element : list.elements)
        element.structural_type = element.shape == ElementShape::line ? "a beam" : "a shell";
  }

  void add_groups() {
    for (std::size_t g = 0; g < list.groups.size(); ++g) {
      ListedGroup &group = list.groups[g];
      for (const unsigned int label : std::exchange(group.elements, {})) {
        const auto found = element_of_label.find(label);
        if (found == element_of_label.end())
          missing_members.try_emplace(g, label);
        else if (found->second != no_index)
          group.elements.push_back(found->second);
      }
    }

    // Salome leaves out the pyramids and polyhedra of a mesh, but not out of its groups.
    if (!missing_members.empty()) {
      const auto [g, label] = *missing_members.begin();
      list.facts.notices.push_back(formatted(
          "The group %s at %s lists element %u, which the file does not hold. Cells that the "
          "format lacks, such as pyramids, may have left holes in the mesh.",
          in_quotes(list.groups[g].name), list.location(group_places[g]).text(), label));
    }
    if (list.groups.empty() && elements_of_material.empty())
      list.group_by_part();
    for (auto &[material, elements] : elements_of_material)
      list.groups.push_back({"", material, std::move(elements), {}, true});
  }

  UnvScanner scanner;
  ElementList list;
  std::unordered_map<unsigned int, unsigned int> element_of_label; ///< no_index if it is skipped.
  std::map<int, std::vector<unsigned int>> elements_of_material;
  std::vector<FilePlace> group_places;
  std::map<std::size_t, unsigned int> missing_members; ///< The first of each group.
  std::set<int> local_systems;
  std::map<int, FilePlace> first_node_of_system;
};

} // namespace

FileMesh read_unv(const std::filesystem::path &file) {
  const std::string text = decode_text(read_mesh_bytes(file));
  return UnvReader(text, file.string()).run();
}

} // namespace tertium
