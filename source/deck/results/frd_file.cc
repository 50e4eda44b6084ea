#include "deck/results/frd_file.h"

#include <boost/algorithm/string/case_conv.hpp>

#include <ctime>
#include <iomanip>

namespace tertium {
namespace {

/// printf is several times as fast as a stream, which matters for large meshes.
void add_record(std::string &text, unsigned int number, const std::vector<double> &values) {
  std::array<char, 32> field{};
  text.append(field.data(), std::snprintf(field.data(), field.size(), " -1%10u", number));
  for (const double value : values)
    text.append(field.data(),
                std::snprintf(field.data(), field.size(), "%12.5E", printable(value)));
  text += '\n';
}

std::string header_line(const std::string &text) {
  return formatted("    1U%-66s\n", text);
}

std::string now_as(const char *pattern) {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::ostringstream text;
  text << std::put_time(localtime_r(&now, &parts), pattern);
  return folded(text.str());
}

std::string element_record(const DeckMesh::Element &element, Numbers nodes, unsigned int material) {
  static const std::map<ElementShape, std::array<unsigned int, 2>> types{
      {ElementShape::hexahedron, {1, 4}},
      {ElementShape::wedge, {2, 5}},
      {ElementShape::tetrahedron, {3, 6}},
      {ElementShape::triangle, {7, 8}},
      {ElementShape::quadrilateral, {9, 10}}};
  const bool is_quadratic = element.nodes.size() > vertex_count(element.shape);

  // The nodes on the upright edges come before those of the top.
  if (is_quadratic &&
      (element.shape == ElementShape::hexahedron || element.shape == ElementShape::wedge)) {
    const std::ptrdiff_t around = vertex_count(element.shape) / 2;
    std::rotate(nodes.end() - 2 * around, nodes.end() - around, nodes.end());
  }
  std::string text = formatted(" -1%10u%5u    0%5u", element.number,
                               types.at(element.shape)[is_quadratic ? 1 : 0], material);
  for (std::size_t k = 0; k < nodes.size(); ++k)
    text += formatted(k % 10 == 0 ? "\n -2%10u" : "%10u", nodes[k]);
  return text + '\n';
}

std::vector<double> frd_vector(const Vector3 &vector) {
  return {vector[0], vector[1], vector[2]};
}

std::vector<double> frd_tensor(const Matrix3 &tensor) {
  return {tensor[0][0], tensor[1][1], tensor[2][2], tensor[0][1], tensor[1][2], tensor[2][0]};
}

struct FrdField {
  std::string key, name;
  std::vector<std::string> components;
  std::function<std::vector<double>(const NodeResult &, const ContactResult &)> values;
};

std::vector<std::string> tensor_names(const std::string &stem) {
  return {stem + "XX", stem + "YY", stem + "ZZ", stem + "XY", stem + "YZ", stem + "ZX"};
}

const std::vector<FrdField> &frd_fields() {
  using Values = std::vector<double>;
  static const std::vector<FrdField> fields{
      {"u",
       "DISP",
       {"D1", "D2", "D3"},
       [](auto &node, auto &) { return frd_vector(node.displacement); }},
      {"nt", "NDTEMP", {"T"}, [](auto &node, auto &) { return Values{node.temperature}; }},
      {"s", "STRESS", tensor_names("S"),
       [](auto &node, auto &) { return frd_tensor(node.mean.stress); }},
      {"e", "TOSTRAIN", tensor_names("E"),
       [](auto &node, auto &) { return frd_tensor(node.mean.strain); }},
      {"me", "MESTRAIN", tensor_names("ME"),
       [](auto &node, auto &) { return frd_tensor(node.mean.mechanical_strain); }},
      {"rf", "FORC", {"F1", "F2", "F3"}, [](auto &node, auto &) { return frd_vector(node.force); }},
      {"peeq", "PE", {"PE"}, [](auto &node, auto &) { return Values{node.mean.plastic_strain}; }},
      {"cstr",
       "CONTACT",
       {"COPEN", "CSLIP1", "CSLIP2", "CPRESS", "CSHEAR1", "CSHEAR2"},
       [](auto &, auto &contact) {
         return Values{contact.gap, contact.slip, 0, contact.pressure, contact.shear, 0};
       }},
      {"hfl",
       "FLUX",
       {"F1", "F2", "F3"},
       [](auto &node, auto &) { return frd_vector(node.mean.heat_flux); }},
      {"rfl", "RFL", {"RFL"}, [](auto &node, auto &) { return Values{node.heat_flow}; }}};
  return fields;
}

std::string block_header(const FrdField &field, const Increment &increment, std::size_t n_nodes,
                         unsigned int number, bool runs_in_time) {
  const std::size_t count = field.components.size();
  const std::string time = formatted(
      increment.time >= 1 && increment.time < 1e10 ? "%#12.10g" : "%12.5E", increment.time);
  std::string text =
      formatted("    1PSTEP%26u%12u%12u          \n", number, increment.in_step,
                increment.step + 1) +
      formatted("  100CL%5u%s%12u%20s%2u%5u%10s%2u\n", (100 + increment.in_all) % 100000, time,
                n_nodes, "", runs_in_time ? 1 : 0, increment.in_all, "", 1) +
      formatted(" -4  %-8s%5u    1\n", field.name, count == 3 ? 4 : count);
  for (unsigned int k = 0; k < count; ++k)
    text += formatted(" -5  %-8s    1%5u%5u%5u\n", field.components[k],
                      count == 1   ? 1
                      : count == 3 ? 2
                                   : 4,
                      count == 1 ? 0 : k % 3 + 1,
                      count < 6 ? 0
                      : k < 3   ? k + 1
                                : (k + 1) % 3 + 1);
  return count == 3 ? text + " -5  ALL         1    2    0    0    1ALL\n" : text;
}

/// On the slaves. A node on an edge gets the mean of its ends.
std::map<unsigned int, ContactResult> contact_field(const Translation &translation,
                                                    unsigned int step, const DeckState &state) {
  const DeckMesh &mesh = translation.mesh;
  std::map<unsigned int, ContactResult> field;
  for (std::size_t index = 0; index < translation.media.size(); ++index) {
    const auto found = state.contacts.find(translation.media[index][step]);
    if (found == state.contacts.end())
      continue;
    const ElementFaces &slave = translation.deck.pairs[index].slave.faces;
    for (const ElementFace &face : slave.empty() ? mesh.outer_faces_at({}, 0) : slave)
      for (const auto &[node, own] : contact_on(mesh, face, found->second))
        if (own.pressure >= field[node].pressure)
          field[node] = own;
  }
  return field;
}

} // namespace

std::string frd_opening(const Deck &deck, const ShownMesh &mesh) {
  std::string text = "    1C\n";
  for (const std::string &line : deck.heading)
    text += header_line(single_spaced(line));
  for (const auto &[key, value] :
       std::vector<std::pair<std::string, std::string>>{{"USER", ""},
                                                        {"DATE", now_as("%d.%B.%Y")},
                                                        {"TIME", now_as("%H:%M:%S")},
                                                        {"HOST", ""},
                                                        {"PGM", "Tertium"},
                                                        {"VERSION", "Version " TERTIUM_VERSION},
                                                        {"DIR", ""},
                                                        {"DBN", ""}})
    text += header_line(formatted("%-18s%s", key, value));
  std::map<std::string, unsigned int> materials;
  for (const auto &[key, material] : deck.materials)
    text += header_line(formatted("MAT%5u%s",
                                  materials.emplace(key, materials.size() + 1).first->second,
                                  boost::to_upper_copy(single_spaced(material.name))));
  std::map<unsigned int, unsigned int> of_elements;
  for (const DeckSection &section : deck.sections)
    for (const unsigned int element : section.elements)
      of_elements[element] = materials[folded(section.material.text)];

  text += formatted("    2C%30u%38u\n", mesh.nodes.size(), 1);
  for (const auto &[node, position] : mesh.nodes)
    add_record(text, node, {position.begin(), position.end()});
  text += formatted(" -3\n    3C%30u%38u\n", mesh.elements.size(), 1);
  for (const auto &[number, nodes] : mesh.elements)
    text += element_record(deck.mesh.elements.at(number), nodes, of_elements[number]);
  return text + " -3\n";
}

std::set<std::string> frd_keys(const Translation &translation, unsigned int step) {
  const auto keys_of = [](const DeckStep &own) {
    std::set<std::string> keys;
    for (const std::set<std::string> &some : own.fields)
      keys.insert(some.begin(), some.end());
    return keys;
  };
  const std::vector<DeckStep> &steps = translation.deck.steps;
  std::set<std::string> keys = keys_of(steps[step]);
  if (std::all_of(steps.begin(), steps.end(),
                  [&](const DeckStep &own) { return keys_of(own).empty(); }))
    keys = {"u", "nt", "s"};
  if (keys.erase("cdis") > 0)
    keys.insert("cstr");
  for (const std::string &key : std::set(keys))
    if (!has_meaning(translation, step, key))
      keys.erase(key);
  return keys;
}

std::string frd_blocks(const Translation &translation, const ShownMesh &mesh,
                       const Increment &increment, const DeckState &state, unsigned int &n_blocks) {
  const std::set<std::string> keys = frd_keys(translation, increment.step);
  const DeckStep &step = translation.deck.steps[increment.step];
  std::map<unsigned int, ContactResult> contact = contact_field(translation, increment.step, state);
  std::string text;
  for (const FrdField &field : frd_fields()) {
    if (keys.count(field.key) == 0)
      continue;
    text += block_header(field, increment, mesh.nodes.size(), ++n_blocks,
                         step.is_transient() || step.has_inertia());
    for (const auto &[node, position] : mesh.nodes)
      add_record(text, node, field.values(state.nodes.at(node), contact[node]));
    text += " -3\n";
  }
  return text;
}

} // namespace tertium
