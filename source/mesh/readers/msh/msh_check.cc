#include "mesh/readers/msh/msh_check.h"

#include "base/number_text.h"
#include "base/text.h"
#include "mesh/readers/gmsh/gmsh_model.h"
#include "mesh/readers/msh/msh_stream.h"

#include <cmath>
#include <limits>
#include <set>
#include <sstream>
#include <unordered_set>

namespace tertium {
namespace {

using MshSize = std::uint64_t;

/// Gmsh handles tags as int in places.
constexpr std::int64_t max_msh_tag = std::numeric_limits<int>::max() - 1;

class MshChecker {
public:
  MshChecker(std::string_view contents, const std::string &file)
      : contents(contents), stream(contents, file) {}

  CheckedMsh run() {
    if (stream.at_end())
      stream.refuse("The file is empty. A .msh file starts with $MeshFormat.");
    while (!stream.at_end() && result.is_checked)
      check_section();
    if (!result.is_checked)
      return {std::string(contents.substr(std::min(contents.find("$MeshFormat"), contents.size()))),
              {},
              false};
    if (seen.count("Elements") == 0)
      stream.refuse("The file has no $Elements section. It is truncated or holds no mesh.");
    result.contents = stream.take_copy();
    return std::move(result);
  }

private:
  void check_section() {
    const std::string header(stream.word());
    const std::string name = folded(header);
    if (seen.empty() && name == "$nod") {
      is_version_1 = true;
      seen.insert("MeshFormat");
      stream.write_line("$MeshFormat\n2.2 0 8\n$EndMeshFormat");
    }
    if (seen.empty() && name != "$meshformat" && name != "$comments")
      stream.refuse("This is not a Gmsh mesh: it starts with " + in_quotes(header) +
                    " instead of $MeshFormat.");
    if (name.rfind('$', 0) != 0)
      stream.refuse("Expected a section such as $Nodes, but found " + in_quotes(header) + ".");

    if (name == "$partitionedentities" || name == "$parametricnodes")
      result.is_checked = false;
    else if (is_version_1 && name == "$nod")
      copy_section("Nodes", &MshChecker::node_list, "$EndNod");
    else if (is_version_1 && name == "$elm")
      copy_section("Elements", &MshChecker::first_element_list, "$EndElm");
    else if (name == "$meshformat")
      copy_section("MeshFormat", &MshChecker::format);
    else if (name == "$physicalnames")
      copy_section("PhysicalNames", &MshChecker::physical_names);
    else if (name == "$entities" && is_version_4)
      copy_section("Entities", &MshChecker::entities);
    else if (name == "$nodes")
      copy_section("Nodes", is_version_4 ? &MshChecker::node_blocks : &MshChecker::node_list);
    else if (name == "$elements")
      copy_section("Elements",
                   is_version_4 ? &MshChecker::element_blocks : &MshChecker::element_list);
    else
      skip_section(header.substr(header.find('$') + 1));
  }

  void copy_section(const std::string &name, void (MshChecker::*body)(),
                    const std::string &other_end = "") {
    if (!seen.insert(name).second)
      stream.refuse("This is a second $" + name + " section. A file must hold one mesh.");
    stream.set_section(name);
    stream.write_line('$' + name);
    (this->*body)();
    if (!result.is_checked)
      return;
    stream.end_binary_block();
    const std::string end(stream.word());
    if (folded(end) != folded(other_end.empty() ? "$End" + name : other_end))
      stream.refuse("Expected $End" + name + ", but found " + in_quotes(end) +
                    ". The section does not match its counts, or the file is truncated.");
    stream.write_line("$End" + name);
  }

  void skip_section(const std::string &name) {
    stream.set_section(name);
    const std::string end = folded("$End" + name);
    for (;;)
      if (const std::string_view word = stream.word();
          word[0] == '$' && folded(std::string(word)) == end)
        return;
  }

  void start_values() {
    if (is_binary)
      stream.start_binary_block();
  }

  void format() {
    const auto version = stream.read<double>("a version");
    if (!(version >= 2 && version <= 4.1)) {
      std::ostringstream text;
      text << "The file has version " << version << ". Save it from Gmsh as version 2.2 or 4.1.";
      stream.refuse(text.str());
    }
    result.is_checked = version <= 2.2 || version == 4.1;
    if (!result.is_checked)
      return;
    is_version_4 = version == 4.1;
    is_binary = stream.read<int>("0 for ASCII or 1 for binary") != 0;
    const int data_size = stream.read<int>("a data size");
    stream.write_line(std::string(is_version_4 ? "4.1" : "2.2") + (is_binary ? " 1 8" : " 0 8"));
    start_values();
    if (is_binary && (data_size != sizeof(MshSize) || stream.copy<int>("1") != 1))
      stream.refuse("The binary data is damaged, or has another word size or byte order than this "
                    "machine. Save the mesh as ASCII.");
  }

  void physical_names() {
    // Gmsh reads a name through a buffer of this size, less the quotes.
    constexpr std::size_t longest_name = 250;
    const int n_names = stream.read<int>("the number of names");
    stream.check_count(n_names, "the number of names");
    std::vector<std::string> lines;
    for (int i = 0; i < n_names; ++i) {
      const int first = stream.read<int>("a dimension");
      std::istringstream rest{std::string(stream.rest_of_line())};

      // Version 2.0 gives no dimension, so the name goes with all.
      int number = first;
      const bool has_dimension = rest.peek() != '"';
      if (has_dimension && !(rest >> number >> std::ws))
        stream.refuse("Expected a group number after its dimension.");
      if (has_dimension && (first < 0 || first > 3))
        stream.refuse("Found " + std::to_string(first) +
                      " as a dimension. It must be from 0 to 3.");
      std::string name;
      std::getline(rest, name);
      if (name.size() < 2 || name.size() > longest_name + 2 || name.front() != '"' ||
          name.back() != '"' || name.find('\0') != std::string::npos)
        stream.refuse("A group name must be in double quotes and have at most " +
                      std::to_string(longest_name) + " bytes.");
      for (int d = has_dimension ? first : 1; d <= (has_dimension ? first : 3); ++d)
        lines.push_back(std::to_string(d) + ' ' + std::to_string(number) + ' ' + name);
    }
    stream.write_line(std::to_string(lines.size()));
    for (const std::string &line : lines)
      stream.write_line(line);
  }

  /// Copies the groups of each entity. Boxes and boundaries do not matter for a mesh.
  void entities() {
    if (seen.count("Nodes") > 0)
      stream.refuse("$Entities must come before $Nodes.");
    start_values();
    std::array<std::int64_t, 4> counts{};
    for (std::int64_t &n_entities : counts)
      n_entities = count<MshSize>("the number of entities");
    stream.end_record();
    for (int d = 0; d <= 3; ++d)
      for (std::int64_t e = 0; e < counts[d]; ++e)
        entity(d);
  }

  void entity(int entity_dimension) {
    const std::int64_t entity_tag = tag<int>("an entity tag");
    if (!known_entities.emplace(entity_dimension, entity_tag).second)
      stream.refuse("Entity " + std::to_string(entity_tag) + " is defined twice.");
    for (int i = 0; i < (entity_dimension == 0 ? 3 : 6); ++i) {
      // Gmsh writes the box of an empty entity with numbers that overflow.
      if (is_binary)
        stream.read<double>("a coordinate");
      else
        stream.word();
      stream.write(0.);
    }
    for (std::int64_t n = count<MshSize>("the number of groups"); n > 0; --n)
      stream.write(group_number());
    if (entity_dimension > 0) {
      const auto n_bounds = stream.read<MshSize>("the number of bounding entities");
      for (MshSize b = 0; b < n_bounds; ++b)
        stream.read<int>("a bounding entity");
      stream.write(MshSize{0});
    }
    stream.end_record();
  }

  void node_list() {
    const std::int64_t n_nodes = count<int>("the number of nodes");
    stream.end_record();
    start_values();
    for (std::int64_t n = 0; n < n_nodes; ++n) {
      new_node<int>();
      coordinates();
    }
  }

  void node_blocks() {
    check_blocks([&] {
      const int block_dimension = dimension();
      known_entities.emplace(block_dimension, tag<int>("an entity tag"));
      const bool parametric = stream.read<int>("0 or 1") != 0;
      stream.write(0);
      const std::int64_t n_nodes = count<MshSize>("the number of nodes");
      stream.end_record();
      for (std::int64_t n = 0; n < n_nodes; ++n)
        new_node<MshSize>();
      for (std::int64_t n = 0; n < n_nodes; ++n) {
        coordinates();
        for (int d = 0; parametric && d < block_dimension; ++d)
          stream.read<double>("a parametric coordinate");
      }
      return n_nodes;
    });
  }

  void element_list() {
    std::int64_t left = count<int>("the number of elements");
    stream.end_record();
    start_values();
    while (left > 0) {
      if (!is_binary)
        new_element<int>();
      const GmshElementType type = element_type();
      const std::int64_t run = is_binary ? count<int>("the number of elements") : 1;
      if (run < 1 || run > left)
        stream.refuse("A block of $Elements does not match the section's count.");
      const int n_tags = stream.read<int>("the number of tags");
      stream.check_count(n_tags, "the number of tags");
      stream.write(2);
      for (std::int64_t e = 0; e < run; ++e, --left) {
        if (is_binary)
          new_element<int>();
        element_tags(n_tags);
        element_nodes<int>(type);
      }
    }
  }

  /// Version 1 has two tags, and then the number of nodes.
  void first_element_list() {
    std::int64_t left = count<int>("the number of elements");
    for (stream.end_record(); left > 0; --left) {
      new_element<int>();
      const GmshElementType type = element_type();
      stream.write(2);
      element_tags(2);
      if (stream.read<int>("the number of nodes") != static_cast<int>(type.n_nodes))
        stream.refuse("An element of this type must have " + std::to_string(type.n_nodes) +
                      " nodes.");
      element_nodes<int>(type);
    }
  }

  /// Version 2 gives each element a group, but Gmsh puts whole entities in groups. Files in which
  /// one entity spans several groups are common, so each group becomes an entity of its own.
  void element_tags(int n_tags) {
    const int group = n_tags > 0 ? group_number() : 0;
    for (int t = 1; t < n_tags; ++t)
      stream.read<int>("a tag");
    stream.write(group);
    stream.write(group + 1);
  }

  void element_blocks() {
    check_blocks([&] {
      const int block_dimension = dimension();
      const std::int64_t entity_tag = tag<int>("an entity tag");
      const GmshElementType type = element_type();
      if (known_entities.count({block_dimension, entity_tag}) == 0 ||
          block_dimension != static_cast<int>(type.dimension))
        stream.refuse("These elements are in entity " + std::to_string(entity_tag) +
                      ", but the file defines no such entity of their dimension.");
      const std::int64_t n_elements = count<MshSize>("the number of elements");
      stream.end_record();
      for (std::int64_t e = 0; e < n_elements; ++e) {
        new_element<MshSize>();
        element_nodes<MshSize>(type);
      }
      return n_elements;
    });
  }

  /// The frame of $Nodes and $Elements in version 4. @p block returns the size of the one it read.
  template <typename BlockReader>
  void check_blocks(const BlockReader &block) {
    start_values();
    const std::int64_t n_blocks = count<MshSize>("the number of blocks");
    const std::int64_t total = count<MshSize>("the total count");
    stream.copy<MshSize>("the least tag");
    stream.copy<MshSize>("the greatest tag");
    stream.end_record();
    std::int64_t sum = 0;
    for (std::int64_t b = 0; b < n_blocks; ++b)
      sum += block();
    if (sum != total)
      stream.refuse("The blocks of this section hold " + std::to_string(sum) +
                    " entries, but its first line says " + std::to_string(total) + ".");
  }

  template <typename Number>
  std::int64_t count(const char *what) {
    const auto value = static_cast<std::int64_t>(stream.copy<Number>(what));
    stream.check_count(value, what);
    return value;
  }

  template <typename Number>
  std::int64_t tag(const char *what) {
    const auto value = static_cast<std::int64_t>(stream.copy<Number>(what));
    if (value < 0 || value > max_msh_tag)
      stream.refuse("Found " + std::to_string(value) + " as " + what + ". It must be from 0 to " +
                    std::to_string(max_msh_tag) + ".");
    return value;
  }

  /// The sign of a group number only orients the elements.
  int group_number() {
    const std::int64_t number = std::abs(std::int64_t{stream.read<int>("a group number")});
    if (number > max_msh_tag)
      stream.refuse("A group number must be at most " + std::to_string(max_msh_tag) + ".");
    return static_cast<int>(number);
  }

  int dimension() {
    const int value = stream.copy<int>("a dimension");
    if (value < 0 || value > 3)
      stream.refuse("Found " + std::to_string(value) + " as a dimension. It must be from 0 to 3.");
    return value;
  }

  template <typename Number>
  void new_node() {
    const std::int64_t node = tag<Number>("a node tag");
    if (!known_nodes.insert(node).second)
      stream.refuse("Node " + std::to_string(node) + " is defined twice.");
  }

  void coordinates() {
    for (unsigned int d = 0; d < 3; ++d)
      if (!std::isfinite(stream.copy<double>("a coordinate such as -1.5e-3")))
        stream.refuse("A node has a coordinate that is not a finite number.");
    stream.end_record();
  }

  template <typename Number>
  void new_element() {
    const std::int64_t element = tag<Number>("an element tag");
    if (!is_binary)
      result.element_lines.emplace_back(element, stream.line());
  }

  GmshElementType element_type() {
    const int type = stream.copy<int>("an element type");
    if (const std::optional<GmshElementType> supported = supported_gmsh_type(type))
      return *supported;
    stream.refuse(unsupported_gmsh_type(type));
  }

  template <typename Number>
  void element_nodes(const GmshElementType &type) {
    for (unsigned int n = 0; n < type.n_nodes; ++n)
      if (const std::int64_t node = tag<Number>("a node tag"); known_nodes.count(node) == 0)
        stream.refuse("An element uses node " + std::to_string(node) +
                      ", which no $Nodes section before it defines.");
    stream.end_record();
  }

  std::string_view contents;
  MshStream stream;
  CheckedMsh result;
  bool is_version_1 = false;
  bool is_version_4 = false;
  bool is_binary = false;
  std::set<std::string> seen;
  std::set<std::pair<int, std::int64_t>> known_entities;
  std::unordered_set<std::int64_t> known_nodes;
};

/// A binary file has a plain header and an int 1 soon after it, whose zero bytes no text in an
/// 8-bit encoding has.
bool is_binary_msh(const std::string &bytes) {
  const std::size_t header = bytes.find("$MeshFormat");
  return header != std::string::npos && bytes.find('\0', header) < header + 64;
}

} // namespace

CheckedMsh check_msh(const std::string &bytes, const std::string &file) {
  if (is_binary_msh(bytes))
    return MshChecker(bytes, file).run();
  const std::string text = decode_text(bytes);
  return MshChecker(text, file).run();
}

} // namespace tertium
