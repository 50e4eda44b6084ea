#include "mesh/readers/common/element_list.h"

#include "base/text.h"
#include "mesh/node_cells.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace tertium {
namespace {

/// Nodes and cells get the order that Gmsh would give them, so that a mesh is numbered alike in all
/// formats. A checkpoint holds only for one numbering.
class ListAssembler {
public:
  explicit ListAssembler(ElementList given) : list(std::move(given)), order(list.elements.size()) {
    std::iota(order.begin(), order.end(), 0);
    const auto key = [&](unsigned int index) {
      const ListedElement &element = list.elements[index];
      return std::tuple(dimension_of(element.shape), element.part, element.shape);
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](unsigned int a, unsigned int b) { return key(a) < key(b); });
    mesh.dimension = order.empty() ? 0 : dimension_of(list.elements[order.back()].shape);
  }

  FileMesh run() {
    if (mesh.dimension < 2)
      throw InputError({list.file_names[0]},
                       std::string("The file has no surface or volume elements. ") +
                           supported_cells);
    number_nodes();
    add_cells();
    if (mesh.dimension == 2 && !list.facts.geometries.empty())
      turn_x_z_plane();
    const NodeCells around(mesh);
    note_other_elements(around);
    add_groups(around);
    for (std::string &notice : list.skipped.notices())
      list.facts.notices.push_back(std::move(notice));
    auto locate = [names = std::move(list.file_names),
                   places = std::move(cell_places)](unsigned int cell) {
      return SourceLocation{names[places[cell].file], places[cell].line};
    };
    return {std::move(mesh), std::move(locate), std::move(list.facts)};
  }

private:
  /// Puts indices in place of the elements' labels. Nodes go part by part, and by label in each.
  void number_nodes() {
    const auto part_of = [&](unsigned int index) {
      return std::pair(dimension_of(list.elements[index].shape), list.elements[index].part);
    };
    std::vector<unsigned int> fresh;
    for (std::size_t k = 0; k < order.size(); ++k) {
      const ListedElement &element = list.elements[order[k]];
      for (const unsigned int label : element.nodes) {
        if (label == no_index || !node_of_label.emplace(label, no_index).second)
          continue;
        if (list.nodes.count(label) == 0)
          throw InputError(list.location(element.place), "The element uses node " +
                                                             std::to_string(label) +
                                                             ", which the file does not define.");
        fresh.push_back(label);
      }
      if (k + 1 < order.size() && part_of(order[k + 1]) == part_of(order[k]))
        continue;
      std::sort(fresh.begin(), fresh.end());
      for (const unsigned int label : std::exchange(fresh, {})) {
        node_of_label[label] = mesh.nodes.size();
        mesh.nodes.push_back(list.nodes[label]);
      }
    }
    for (ListedElement &element : list.elements)
      for (unsigned int &node : element.nodes)
        node = node == no_index ? no_index : node_of_label[node];
  }

  void add_cells() {
    cell_of.resize(order.size(), no_index);
    for (const unsigned int index : order)
      if (const ListedElement &element = list.elements[index];
          dimension_of(element.shape) == mesh.dimension) {
        cell_of[index] = mesh.cells.size();
        mesh.cells.push_back(cell_of_element(element.shape, element.nodes));
        cell_places.push_back(element.place);
      }
  }

  /// Nastran and I-DEAS have their axisymmetric cells, and some plane ones, in the x-z plane.
  void turn_x_z_plane() {
    const Coordinates first = mesh.nodes[mesh.cells[0].nodes[0]];
    Coordinates reach{};
    for (const MeshCell &cell : mesh.cells)
      for (unsigned int v = 0; v < vertex_count(cell.shape); ++v)
        for (unsigned int d = 0; d < 3; ++d)
          reach[d] = std::max(reach[d], std::abs(mesh.nodes[cell.nodes[v]][d] - first[d]));
    if (reach[1] >= 1e-6 * reach[2])
      return;
    for (Coordinates &node : mesh.nodes)
      std::swap(node[1], node[2]);
    list.facts.notices.push_back("The cells of " + list.file_names[0] +
                                 " lie in the x-z plane, so its z is y here.");
  }

  std::vector<unsigned int> vertices_of(const ListedElement &element) const {
    return {element.nodes.begin(), element.nodes.begin() + vertex_count(element.shape)};
  }

  void note_other_elements(const NodeCells &around) {
    for (const ListedElement &element : list.elements) {
      const unsigned int dimension = dimension_of(element.shape);
      if (dimension == 0 || dimension == mesh.dimension)
        continue;
      if (element.structural_type != nullptr)
        list.skipped.add(SkippedInput::no_solid, element.structural_type,
                         list.location(element.place));
      else if (!around.share_a_cell(vertices_of(element)))
        list.skipped.add(SkippedInput::no_solid, dimension == 1 ? "a free line" : "a free face",
                         list.location(element.place));
    }
  }

  void add_groups(const NodeCells &around) {
    std::set<int> region_numbers, face_numbers;
    std::set<std::string> face_names;
    std::vector<const ListedGroup *> of_nodes;
    for (const ListedGroup &group : list.groups) {
      Region region{group.name, group.number, {}};
      FaceGroup faces{group.name, group.number, {}};
      for (const unsigned int index : group.elements)
        if (cell_of[index] != no_index)
          region.cells.push_back(cell_of[index]);
        else if (dimension_of(list.elements[index].shape) + 1 == mesh.dimension)
          faces.faces.push_back(vertices_of(list.elements[index]));
      if (region.cells.empty() && faces.faces.empty())
        of_nodes.push_back(&group);
      const auto is_kept = [&](std::set<int> &numbers) {
        return numbers.insert(group.number).second || !group.is_fallback;
      };
      if (!region.cells.empty() && is_kept(region_numbers))
        mesh.regions.push_back(std::move(region));
      if (!faces.faces.empty() && is_kept(face_numbers)) {
        face_names.insert(folded(group.name));
        mesh.face_groups.push_back(std::move(faces));
      }
    }
    for (const ListedGroup *group : of_nodes)
      if (group->name.empty() || face_names.count(folded(group->name)) == 0)
        add_node_group(*group, face_numbers.count(group->number) == 0, around);
  }

  void add_node_group(const ListedGroup &group, bool keeps_number, const NodeCells &around) {
    std::vector<unsigned int> nodes;
    for (const unsigned int label : group.nodes)
      if (const auto found = node_of_label.find(label); found != node_of_label.end())
        nodes.push_back(found->second);
    FaceGroup faces{group.name, keeps_number ? group.number : -1,
                    around.faces_within(std::move(nodes))};
    if (!faces.faces.empty())
      mesh.face_groups.push_back(std::move(faces));
  }

  ElementList list;
  std::vector<unsigned int> order;   ///< Of the elements.
  std::vector<unsigned int> cell_of; ///< For each element, or no_index.
  std::unordered_map<unsigned int, unsigned int> node_of_label;
  Mesh mesh;
  std::vector<FilePlace> cell_places;
};

} // namespace

void ElementList::add_node(unsigned int label, const Coordinates &point, const FilePlace &place) {
  if (nodes.emplace_hint(nodes.end(), label, point)->second != point)
    throw InputError(location(place), "Node " + std::to_string(label) +
                                          " is defined twice, at different points. Give each node "
                                          "a number of its own.");
}

void ElementList::group_by_part() {
  std::map<unsigned int, std::vector<unsigned int>> members;
  for (unsigned int index = 0; index < elements.size(); ++index)
    if (elements[index].part != 0)
      members[elements[index].part].push_back(index);
  for (auto &[part, indices] : members)
    groups.push_back({"", static_cast<int>(part), std::move(indices), {}});
}

FileMesh assemble_mesh(ElementList list) {
  return ListAssembler(std::move(list)).run();
}

} // namespace tertium
