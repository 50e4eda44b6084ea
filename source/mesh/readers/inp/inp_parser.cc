#include "base/text.h"
#include "mesh/cell_geometry.h"
#include "mesh/mesh_limits.h"
#include "mesh/readers/inp/inp_sets.h"
#include "mesh/readers/inp/inp_skipped.h"

#include <algorithm>
#include <cmath>
#include <regex>
#include <set>
#include <utility>

namespace tertium {
namespace {

void rotate_nodes(std::vector<Coordinates> &nodes, const Coordinates &centre,
                  const Coordinates &unit_axis, double degrees) {
  const double sine = std::sin(degrees * M_PI / 180);
  const double cosine = std::cos(degrees * M_PI / 180);
  for (Coordinates &node : nodes) {
    const Coordinates arm{node[0] - centre[0], node[1] - centre[1], node[2] - centre[2]};
    const Coordinates sideways = cross(unit_axis, arm);
    const Coordinates inwards = cross(unit_axis, sideways);
    for (unsigned int d = 0; d < 3; ++d)
      node[d] += sine * sideways[d] + (1 - cosine) * inwards[d];
  }
}

/// Where an instance goes: it is moved first, then turned.
struct InpPlacement {
  Coordinates shift{};
  Coordinates centre{};
  Coordinates unit_axis{};
  double degrees = 0;
};

class InpParser {
public:
  explicit InpParser(const std::filesystem::path &file)
      : scanner(file), scopes(1), sets(scanner, scopes) {}

  InpModel run() {
    while (const std::optional<InpKeyword> keyword = scanner.next_keyword()) {
      has_parts = has_parts || keyword->name == "part" || keyword->name == "assembly";
      is_wanted[pass_of(*keyword)] = true;
      note_if_skipped(*keyword, scanner.location(), skipped);
    }

    // A deck without parts may be CalculiX's, which reads it kind by kind, in whatever order it is.
    for (const Pass pass : {of_mesh, of_sets, of_surfaces}) {
      if (pass != of_mesh && (has_parts || !is_wanted[pass]))
        continue;
      scanner.rewind();
      while (const std::optional<InpKeyword> keyword = scanner.next_keyword())
        if (has_parts || pass_of(*keyword) == pass)
          read_keyword(*keyword);
    }
    if (!open_blocks.empty())
      scanner.refuse("The file is truncated: it ends before *End " + open_blocks.back() + ".");
    // Without any instance, the parts stand where they were defined.
    if (scopes.size() == 1)
      for (auto &entry : parts)
        scopes.push_back(std::move(entry.second));
    set_offsets(&InpScope::node_of_label, &InpScope::node_offset);
    set_offsets(&InpScope::element_of_label, &InpScope::element_offset);
    return {std::move(scopes), scanner.file_names(), geometries, std::move(skipped)};
  }

private:
  enum Pass { of_mesh, of_sets, of_surfaces };

  static Pass pass_of(const InpKeyword &keyword) {
    return keyword.name == "surface"                           ? of_surfaces
           : keyword.name == "nset" || keyword.name == "elset" ? of_sets
                                                               : of_mesh;
  }

  /// Scopes keep their labels if no two have the same, and else follow each other.
  void set_offsets(InpLabels labels, unsigned int InpScope::*offset) {
    std::set<unsigned int> taken;
    bool do_clash = false;
    for (std::size_t s = 0; s < scopes.size() && scopes.size() > 1; ++s)
      for (const auto &entry : scopes[s].*labels)
        do_clash = do_clash || !taken.insert(entry.first).second;
    std::uint64_t last = 0;
    for (std::size_t s = 1; s <= scopes.size() && do_clash; ++s) {
      InpScope &own = scopes[s % scopes.size()];
      own.*offset = last;
      for (const auto &entry : own.*labels)
        last = std::max(last, std::uint64_t{own.*offset} + entry.first);
      if (last >= no_index)
        throw InputError({scanner.file_names()[0]},
                         "The labels of the instances add up to over 4294967294. Use lower ones.");
    }
  }

  void read_keyword(const InpKeyword &keyword) {
    const std::string &name = keyword.name;
    if (name == "node")
      read_nodes(keyword);
    else if (name == "element")
      read_elements(keyword);
    else if (name == "nset")
      sets.read_node_set(keyword, scope());
    else if (name == "elset")
      sets.read_element_set(keyword, scope());
    else if (name == "surface")
      sets.read_surface(keyword, scope());
    else if (name == "assembly")
      open_blocks.emplace_back("Assembly");
    else if (name == "endassembly")
      close_block("Assembly");
    else if (name == "part")
      open_scope("Part", keyword, {});
    else if (name == "endpart")
      end_part();
    else if (name == "instance")
      begin_instance(keyword);
    else if (name == "endinstance")
      end_instance();
    else
      check_harmless(name);
  }

  /// Most keywords are skipped, but not those that make nodes or elements.
  void check_harmless(const std::string &name) {
    static const std::set<std::string> generating{"ngen",  "nfill",  "ncopy", "nmap",
                                                  "elgen", "elcopy", "import"};
    const SourceLocation where = scanner.location();
    if (generating.count(name) > 0 || (name == "system" && scanner.next_data()))
      throw InputError(where, "*" + name +
                                  " is not supported. List all nodes in global Cartesian "
                                  "coordinates under *Node, and all elements under "
                                  "*Element.");
  }

  InpScope &scope() { return inner_scope ? *inner_scope : scopes[0]; }

  void open_scope(const std::string &block, const InpKeyword &keyword, InpScope contents) {
    if (inner_scope)
      scanner.refuse("*" + block + " cannot come before *End " + open_blocks.back() + ".");
    contents.name = keyword.value("name");
    if (contents.name.empty())
      scanner.refuse("*" + block + " needs name=NAME.");
    if (!scope_names.emplace(block, folded(contents.name)).second)
      scanner.refuse(block + ' ' + in_quotes(contents.name) + " is defined twice.");
    inner_scope = std::move(contents);
    open_blocks.push_back(block);
  }

  void close_block(const std::string &block) {
    if (open_blocks.empty() || open_blocks.back() != block)
      scanner.refuse("*End " + block + " has no matching *" + block + ".");
    open_blocks.pop_back();
  }

  void end_part() {
    close_block("Part");
    const std::string key = folded(scope().name);
    parts[key] = std::move(scope());
    inner_scope.reset();
  }

  void begin_instance(const InpKeyword &keyword) {
    const std::string part_name = keyword.value("part");
    const auto part = parts.find(folded(part_name));
    if (part == parts.end()) {
      std::vector<std::string> names;
      names.reserve(parts.size());
      for (const auto &entry : parts)
        names.push_back(entry.second.name);
      scanner.refuse("*Instance needs part=NAME of a part above, and there is no " +
                     in_quotes(part_name) + ". " + suggestion(part_name, names));
    }
    copied_elements += static_cast<double>(part->second.elements.size());
    copied_nodes += static_cast<double>(part->second.nodes.size());
    check_mesh_fits(copied_elements,
                    std::max(copied_elements, copied_nodes / 4) * bytes_per_mesh_cell,
                    scanner.location());
    sets.count_copy(part->second);
    open_scope("Instance", keyword, part->second);
    placement = read_placement();
  }

  InpPlacement read_placement() {
    InpPlacement result;
    for (unsigned int line = 0; scanner.next_data(); ++line) {
      const std::size_t size = scanner.fields().size();
      if (line == 0 && size <= 3) {
        result.shift = point_at(0);
      } else if (line <= 1 && size == 7) {
        line = 1;
        result.centre = point_at(0);
        const Coordinates tip = point_at(3);
        Coordinates &axis = result.unit_axis;
        axis = {tip[0] - result.centre[0], tip[1] - result.centre[1], tip[2] - result.centre[2]};
        const double norm = length(axis);
        if (!std::isnormal(norm))
          scanner.refuse("The two points on the axis of rotation must differ.");
        axis = {axis[0] / norm, axis[1] / norm, axis[2] / norm};
        result.degrees = scanner.number(scanner.fields()[6]);
      } else {
        scanner.refuse("An instance takes a translation 'x, y, z', then a rotation as two points "
                       "on its axis and an angle in degrees.");
      }
    }
    return result;
  }

  void end_instance() {
    close_block("Instance");
    for (Coordinates &node : scope().nodes)
      for (unsigned int d = 0; d < 3; ++d)
        node[d] += placement.shift[d];
    rotate_nodes(scope().nodes, placement.centre, placement.unit_axis, placement.degrees);
    scope().is_turned = placement.degrees != 0;
    scopes.push_back(std::move(scope()));
    inner_scope.reset();
  }

  /// Missing coordinates are zero.
  Coordinates point_at(std::size_t first_field) const {
    Coordinates point{};
    for (std::size_t d = 0; d < 3 && first_field + d < scanner.fields().size(); ++d)
      point[d] = scanner.number(scanner.fields()[first_field + d]);
    return point;
  }

  /// Whether the line's further fields could be the decimals of its first ones.
  bool has_decimal_commas() const {
    return std::none_of(
        scanner.fields().begin(), scanner.fields().end(),
        [](std::string_view field) { return field.find('.') != std::string_view::npos; });
  }

  void read_nodes(const InpKeyword &keyword) {
    if (keyword.has("system") && folded(keyword.value("system")) != "r")
      scanner.refuse("Only Cartesian coordinates (system=R) are supported.");
    InpScope &owner = scope();
    InpSet *set = keyword.has("nset") ? &sets.named_set(keyword, "nset", owner.node_sets) : nullptr;
    if (keyword.has("input"))
      scanner.include(keyword.value("input"));
    while (scanner.next_data()) {
      // Three more fields are the normal of a shell. As in CalculiX, a node may be defined again.
      if (const std::size_t size = scanner.fields().size();
          size > 4 && size != 7 && has_decimal_commas())
        scanner.refuse("A node must be 'label, x, y' or 'label, x, y, z', with decimal points.");
      const unsigned int label = scanner.label(scanner.fields()[0]);
      const auto [entry, is_new] = owner.node_of_label.emplace(label, owner.nodes.size());
      owner.nodes.resize(owner.nodes.size() + (is_new ? 1 : 0));
      owner.nodes[entry->second] = point_at(1);
      if (set != nullptr)
        sets.append(set->nodes, {0, label, label, 1});
    }
  }

  void read_elements(const InpKeyword &keyword) {
    auto known = inp_element_type(keyword.value("type"), scanner.location());
    if (!known)
      skipped.add(SkippedInput::no_solid, keyword.value("type"), scanner.location());

    // Gmsh writes edges as trusses and some faces as membranes, in sets with these names.
    static const std::regex gmsh_set("(Line|Surface)[0-9]{1,10}");
    if (known && std::regex_match(keyword.value("elset"), gmsh_set))
      known->loss.reset();
    const auto type = known ? std::make_shared<const InpElementType>(*known) : nullptr;
    if (const auto geometry = inp_geometry(keyword.value("type")))
      geometries.emplace(*geometry, scanner.location());
    InpScope &owner = scope();
    InpSet *set =
        keyword.has("elset") ? &sets.named_set(keyword, "elset", owner.element_sets) : nullptr;
    if (keyword.has("input"))
      scanner.include(keyword.value("input"));
    while (type != nullptr && scanner.next_data()) {
      const FilePlace place = scanner.place();
      const unsigned int label = scanner.label(scanner.fields()[0]);
      if (!owner.element_of_label.emplace(label, owner.elements.size()).second)
        scanner.refuse("Element " + std::to_string(label) + " is defined twice.");
      owner.elements.push_back({label, type, read_element_nodes(label, type->n_nodes), place});
      if (set != nullptr)
        sets.append(set->elements, {0, label, label, 1});
    }
  }

  std::vector<unsigned int> read_element_nodes(unsigned int element, std::size_t count) {
    std::vector<unsigned int> labels;
    labels.reserve(count);
    std::size_t first_field = 1;
    do {
      // As in CalculiX, what comes after the last node is passed over.
      for (std::size_t f = std::exchange(first_field, 0);
           f < scanner.fields().size() && labels.size() < count; ++f)
        labels.push_back(scanner.label(scanner.fields()[f]));
    } while (labels.size() < count && scanner.next_data() &&
             labels.size() + scanner.fields().size() <= count);
    if (labels.size() != count)
      scanner.refuse("Element " + std::to_string(element) + " has " +
                     std::to_string(labels.size()) + " nodes, but its type needs " +
                     std::to_string(count) + ".");
    return labels;
  }

  InpScanner scanner;
  std::array<bool, 3> is_wanted{true, false, false}; ///< By pass.
  bool has_parts = false;
  StatedGeometries geometries;
  SkippedInput skipped;
  std::vector<InpScope> scopes;
  InpSetReader sets;
  std::map<std::string, InpScope> parts;
  std::set<std::pair<std::string, std::string>> scope_names;
  std::optional<InpScope> inner_scope; ///< The part or instance being read.
  std::vector<std::string> open_blocks;
  InpPlacement placement;
  double copied_elements = 0;
  double copied_nodes = 0;
};

} // namespace

InpModel parse_inp(const std::filesystem::path &file) {
  return InpParser(file).run();
}

} // namespace tertium
