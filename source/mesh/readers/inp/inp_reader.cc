#include "base/sort_uniquely.h"
#include "base/text.h"
#include "mesh/face_table.h"
#include "mesh/node_cells.h"
#include "mesh/readers/inp/inp_model.h"

#include <algorithm>
#include <set>

namespace tertium {
namespace {

using FaceList = std::vector<std::vector<unsigned int>>;

/// Resolves the labels of an InpModel and turns its sets into regions and face groups.
class InpAssembler {
public:
  explicit InpAssembler(const InpModel &model) : model(model), skipped(model.skipped) {
    mesh.dimension = 0;
    for (const InpScope &scope : model.scopes) {
      first_node.push_back(static_cast<unsigned int>(mesh.nodes.size()));
      mesh.nodes.insert(mesh.nodes.end(), scope.nodes.begin(), scope.nodes.end());
      for (const InpElement &element : scope.elements)
        mesh.dimension = std::max(mesh.dimension, element.type->dimension());
      std::set<std::string> names;
      for (const InpSets *sets : {&scope.surfaces, &scope.element_sets, &scope.node_sets})
        for (const auto &entry : *sets)
          if (names.insert(entry.first).second)
            ++scopes_with_name[entry.first];
    }
  }

  FileMesh run() {
    if (mesh.dimension < 2)
      throw InputError({model.file_names[0]},
                       "The file has no surface or volume elements. An Abaqus "
                       "mesh lists them under *Element, type=...");
    for (unsigned int s = 0; s < model.scopes.size(); ++s)
      add_elements(s);
    const FaceTable faces(mesh);
    around.emplace(mesh);
    for (unsigned int s = 0; s < model.scopes.size(); ++s) {
      add_regions(s);
      add_face_groups(s, faces);
      number_node_sets(s);
    }
    add_instance_regions();
    note_element_types();
    MeshFileFacts facts{model.geometries, skipped.notices(), notice_at_degree_1,
                        std::move(numbering)};
    if (shell_side)
      facts.notices.push_back(
          "S1 and S2 of a shell, as at " + shell_side->text() +
          ", are its two sides, and are left out. Its edges are S3 and on, or E1 and on.");
    auto locate = [names = model.file_names, places = std::move(cell_places)](unsigned int c) {
      return SourceLocation{names[places[c].file], places[c].line};
    };
    return {std::move(mesh), std::move(locate), std::move(facts)};
  }

private:
  /// An element of any dimension.
  struct Item {
    unsigned int dimension;
    unsigned int index; ///< Into mesh.cells or lower_elements.
    const InpElementType *type;
  };

  struct LowerElement {
    std::vector<unsigned int> nodes;
    unsigned int n_vertices;

    LocalNodes vertices() const { return {nodes.begin(), nodes.begin() + n_vertices}; }
  };

  [[noreturn]] void refuse(const FilePlace &place, const std::string &cause) const {
    throw InputError({model.file_names[place.file], place.line}, cause);
  }

  /// Counts each *Element line once.
  void note_element_types() {
    std::set<const InpElementType *> noted;
    for (const std::vector<Item> &of_scope : items)
      for (const Item &item : of_scope) {
        const InpElementType &type = *item.type;
        std::optional<SkippedInput::Kind> kind;
        if (item.dimension == mesh.dimension) {
          if (type.bends_better && notice_at_degree_1.empty())
            notice_at_degree_1 = stiffer_cells_notice(type.name, type.where);
          if (type.is_special)
            kind = SkippedInput::special;
        } else if (type.loss || !around->share_a_cell(lower_elements[item.index].vertices())) {
          kind = type.loss.value_or(SkippedInput::no_solid);
        }
        if (kind && noted.insert(&type).second)
          skipped.add(*kind, type.name, type.where);
      }
  }

  std::vector<unsigned int> nodes_of(const InpElement &element, unsigned int scope) const {
    std::vector<unsigned int> nodes = element.node_labels;
    const auto &node_of_label = model.scopes[scope].node_of_label;
    for (unsigned int &node : nodes) {
      const auto found = node_of_label.find(node);
      if (found == node_of_label.end())
        refuse(element.place,
               "The element uses node " + std::to_string(node) + ", which no *Node defines.");
      node = first_node[scope] + found->second;
    }

    // Only a line has its middle node between its vertices.
    if (element.type->shape == ElementShape::line)
      std::swap(nodes[1], nodes.back());
    return nodes;
  }

  void add_elements(unsigned int scope) {
    std::vector<Item> &added = items.emplace_back();
    for (const InpElement &element : model.scopes[scope].elements) {
      const InpElementType &type = *element.type;
      const bool is_cell = type.dimension() == mesh.dimension;
      added.push_back(
          {type.dimension(),
           static_cast<unsigned int>(is_cell ? mesh.cells.size() : lower_elements.size()), &type});
      if (is_cell) {
        mesh.cells.push_back(cell_of_element(type.shape, nodes_of(element, scope)));
        cell_places.push_back(element.place);
        number_cell(element, model.scopes[scope]);
      } else {
        lower_elements.push_back({nodes_of(element, scope), vertex_count(type.shape)});
      }
    }
  }

  void number_cell(const InpElement &element, const InpScope &scope) {
    numbering.cell_elements.push_back(numbering.elements.size());
    numbering.elements.push_back({scope.element_offset + element.label, element.type->shape, {}});
    for (const unsigned int label : element.node_labels) {
      Coordinates position = scope.nodes[scope.node_of_label.at(label)];
      position[2] *= mesh.dimension - 2;
      numbering.nodes.emplace(scope.node_offset + label, position);
      numbering.elements.back().nodes.push_back(scope.node_offset + label);
    }
  }

  void number_node_sets(unsigned int home) {
    for (const auto &[key, set] : model.scopes[home].node_sets) {
      std::vector<unsigned int> &numbers = numbering.node_sets[folded(group_name(key, set, home))];
      const auto add = [&](unsigned int scope, unsigned int label, unsigned int /*index*/) {
        if (const unsigned int number = model.scopes[scope].node_offset + label;
            numbering.nodes.count(number) > 0)
          numbers.push_back(number);
      };
      visit_inp_labels(model, set.nodes, home, &InpScope::node_of_label, add);
      visit_inp_labels(model, set.elements, home, &InpScope::element_of_label,
                       [&](unsigned int scope, unsigned int, unsigned int index) {
                         for (const unsigned int label :
                              model.scopes[scope].elements[index].node_labels)
                           add(scope, label, 0);
                       });
      sort_uniquely(numbers);
    }
  }

  std::vector<Item> items_in(const InpRanges &ranges, unsigned int home) const {
    std::vector<Item> found;
    visit_inp_labels(model, ranges, home, &InpScope::element_of_label,
                     [&](unsigned int scope, unsigned int, unsigned int index) {
                       found.push_back(items[scope][index]);
                     });
    return found;
  }

  /// A name that several scopes use gets that of its instance in front.
  std::string group_name(const std::string &key, const InpSet &set, unsigned int scope) const {
    return scope > 0 && scopes_with_name.at(key) > 1 ? model.scopes[scope].name + '.' + set.name
                                                     : set.name;
  }

  void add_region(std::string name, const std::vector<Item> &members) {
    Region region{std::move(name), -1, {}};
    for (const Item &item : members)
      if (item.dimension == mesh.dimension)
        region.cells.push_back(item.index);
    if (!region.cells.empty())
      mesh.regions.push_back(std::move(region));
  }

  void add_regions(unsigned int scope) {
    for (const auto &[key, set] : model.scopes[scope].element_sets)
      if (!set.only_builds_surface)
        add_region(group_name(key, set, scope), items_in(set.elements, scope));
  }

  void add_instance_regions() {
    for (std::size_t s = 1; s < model.scopes.size() && model.scopes.size() > 2; ++s)
      if (scopes_with_name.count(folded(model.scopes[s].name)) == 0)
        add_region(model.scopes[s].name, items[s]);
  }

  /// Where sets share a name, a surface wins over an element set, and that over a node set.
  void add_face_groups(unsigned int scope, const FaceTable &table) {
    std::set<std::string> taken;
    const auto add_all = [&](const InpSets &sets, const auto &faces_of) {
      for (const auto &[key, set] : sets) {
        if (set.only_builds_surface || taken.count(key) > 0)
          continue;
        FaceList faces = faces_of(set);
        if (faces.empty())
          continue;
        taken.insert(key);
        mesh.face_groups.push_back({group_name(key, set, scope), -1, std::move(faces)});
      }
    };
    add_all(model.scopes[scope].surfaces,
            [&](const InpSet &surface) { return faces_of_surface(surface, scope, table); });
    add_all(model.scopes[scope].element_sets, [&](const InpSet &set) {
      FaceList faces;
      for (const Item &item : items_in(set.elements, scope))
        add_if_face(item, faces);
      return faces;
    });
    add_all(model.scopes[scope].node_sets,
            [&](const InpSet &set) { return around->faces_within(nodes_in(set, scope)); });
  }

  /// CalculiX lets a surface of nodes have the name of one of faces, which then wins.
  FaceList faces_of_surface(const InpSet &surface, unsigned int scope, const FaceTable &table) {
    const auto [known, is_new] = surface_faces.try_emplace(&surface);
    if (!is_new)
      return known->second;
    FaceList faces;
    for (const InpSurfacePiece &piece : surface.pieces)
      for (const Item &item : items_in(piece.elements, scope))
        add_piece_faces(piece, item, table, faces);
    if (faces.empty())
      faces = around->faces_within(nodes_in(surface, scope));
    for (const auto &operand : surface.operands) {
      const unsigned int home = operand.first == 0 ? scope : operand.first;
      const FaceList others =
          faces_of_surface(model.scopes[home].surfaces.at(operand.second), home, table);
      const FaceList before = std::exchange(faces, {});
      const auto out = std::back_inserter(faces);
      if (&operand == surface.operands.data() || surface.combination == InpSet::unite)
        std::set_union(before.begin(), before.end(), others.begin(), others.end(), out);
      else if (surface.combination == InpSet::intersect)
        std::set_intersection(before.begin(), before.end(), others.begin(), others.end(), out);
      else
        std::set_difference(before.begin(), before.end(), others.begin(), others.end(), out);
    }
    for (std::vector<unsigned int> &face : faces)
      std::sort(face.begin(), face.end());
    sort_uniquely(faces);
    return known->second = faces;
  }

  void add_if_face(const Item &item, FaceList &faces) const {
    if (item.dimension + 1 == mesh.dimension)
      faces.push_back(lower_elements[item.index].vertices());
  }

  void add_piece_faces(const InpSurfacePiece &piece, const Item &item, const FaceTable &table,
                       FaceList &faces) {
    if (item.dimension != mesh.dimension) {
      if (piece.face == 0 || (item.type->is_shell && !piece.is_edge && piece.face <= 2))
        add_if_face(item, faces);
      return;
    }
    const MeshCell &cell = mesh.cells[item.index];
    const ShapeFacts &shape = shape_table(cell.shape);
    const unsigned int n_sides = item.type->is_shell && !piece.is_edge ? 2 : 0;
    const bool is_wedge = item.type->shape == ElementShape::wedge;
    const std::size_t last = is_wedge ? 5 : n_sides + shape.faces.size();
    if (piece.face > last)
      refuse(piece.place,
             formatted("A %s has the faces %s1 to %s%u only.", is_wedge ? "wedge" : shape.name,
                       piece.is_edge ? "E" : "S", piece.is_edge ? "E" : "S", last));

    // The two sides of a shell are no faces of a plane mesh. A wedge's hexahedron has none at S5.
    if (piece.face > n_sides)
      faces.push_back(
          face_vertices(cell, is_wedge && piece.face == 5 ? 5 : piece.face - n_sides - 1));
    else if (piece.face > 0 && !shell_side)
      shell_side = SourceLocation{model.file_names[piece.place.file], piece.place.line};
    if (piece.face > 0)
      return;
    for (unsigned int f = 0; f < shape.faces.size(); ++f)
      if (const auto [begin, end] = table.find(face_vertices(cell, f)); end - begin == 1)
        faces.push_back(face_vertices(cell, f));
  }

  std::vector<unsigned int> nodes_in(const InpSet &set, unsigned int home) const {
    std::vector<unsigned int> nodes;
    visit_inp_labels(model, set.nodes, home, &InpScope::node_of_label,
                     [&](unsigned int scope, unsigned int, unsigned int index) {
                       nodes.push_back(first_node[scope] + index);
                     });
    for (const Item &item : items_in(set.elements, home))
      for (const unsigned int node : item.dimension == mesh.dimension
                                         ? mesh.cells[item.index].nodes
                                         : lower_elements[item.index].nodes)
        if (node != no_index)
          nodes.push_back(node);
    sort_uniquely(nodes);
    return nodes;
  }

  const InpModel &model;
  SkippedInput skipped;
  FileNumbering numbering;
  Mesh mesh;
  std::vector<FilePlace> cell_places;
  std::vector<unsigned int> first_node; ///< Of each scope.
  std::vector<std::vector<Item>> items; ///< For each scope and element.
  std::vector<LowerElement> lower_elements;
  std::map<std::string, unsigned int> scopes_with_name;
  std::map<const InpSet *, FaceList> surface_faces;
  std::optional<SourceLocation> shell_side; ///< The first that a surface names.
  std::optional<NodeCells> around;
  std::string notice_at_degree_1;
};

} // namespace

FileMesh assemble_inp(const InpModel &model) {
  return InpAssembler(model).run();
}

FileMesh read_inp(const std::filesystem::path &file) {
  return assemble_inp(parse_inp(file));
}

} // namespace tertium
