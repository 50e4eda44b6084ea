#include "deck/translation/case_text.h"

#include "base/parameters/parameter_syntax.h"

#include <sstream>

namespace tertium {
namespace {

std::string fresh_name(const std::string &hint, std::set<std::string> &taken) {
  const std::string plain = plain_name(hint);
  std::string name = plain;
  for (unsigned int count = 2; !taken.insert(folded(name)).second; ++count)
    name = plain + '_' + std::to_string(count);
  return name;
}

template <typename Members>
const std::string &group_name(std::map<Members, std::string> &groups, const Members &members,
                              const std::string &hint, std::set<std::string> &taken) {
  std::string &name = groups[members];
  return name = name.empty() ? fresh_name(hint, taken) : name;
}

/// On lines that go on after a comma or a semicolon.
std::string wrapped(const std::string &value) {
  constexpr std::size_t width = 70;
  std::string text;
  std::size_t start = 0;
  for (std::size_t end = 0; (end = value.find_first_of(",;", start + width)) != std::string::npos;
       start = end + 1)
    text += value.substr(start, end + 1 - start) + " \\\n     ";
  return text + value.substr(start);
}

void write_numbers(const Numbers &numbers, std::ostream &out) {
  constexpr std::size_t per_line = 16;
  for (std::size_t k = 0; k < numbers.size(); ++k)
    out << numbers[k] << (k + 1 == numbers.size() ? "\n" : (k + 1) % per_line == 0 ? ",\n" : ", ");
}

} // namespace

std::string plain_name(const std::string &text) {
  constexpr std::size_t most_letters = 60;
  std::string name = text.substr(0, most_letters);
  std::replace_if(
      name.begin(), name.end(),
      [](unsigned char letter) { return letter > 127 || std::isalnum(letter) == 0; }, '_');
  const bool is_fit = !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
                      folded(name) != "all";
  return is_fit ? name : "set_" + name;
}

std::string CaseText::add(const std::string &kind, const std::string &hint,
                          const SourceLocation &where, Settings settings) {
  std::string name = hint.empty() ? "" : fresh_name(hint, section_names);
  blocks.push_back({name.empty() ? kind : kind + ' ' + name, where, std::move(settings)});
  return name;
}

std::string CaseText::regions(const Numbers &elements, const std::string &hint) {
  return group_name(element_sets, elements, hint, group_names);
}

std::string CaseText::faces(const ElementFaces &faces, const std::string &hint) {
  return group_name(surfaces, faces, hint, group_names);
}

std::string CaseText::nodes(const Numbers &nodes, const std::string &hint) {
  return nodes.size() == 1 ? std::to_string(nodes[0])
                           : group_name(node_sets, nodes, hint, group_names);
}

std::string CaseText::nodes(const WeightedNodes &weights) {
  std::string list;
  for (const auto &[node, weight] : weights)
    list += (list.empty() ? "" : ", ") + std::to_string(node) + ": " + exact_text(weight);
  return list;
}

std::string CaseText::table(const TableRows &rows) {
  constexpr std::size_t most_rows_in_formula = 40;
  if (rows.size() <= most_rows_in_formula)
    return table_formula("t", rows);
  std::string text = "t, value\n";
  for (const std::vector<double> &row : rows)
    text += exact_text(row) + '\n';
  const std::string name = formatted("%s_table_%u.csv", stem, tables.size() + 1);
  return "table(t, \"" + tables.try_emplace(text, name).first->second + "\")";
}

std::string CaseText::parameters(bool is_for_reader) const {
  std::ostringstream out;
  const auto place = [&](const SourceLocation &where) {
    if (!is_for_reader)
      out << "#from " << where.line << ' ' << single_spaced(where.file) << '\n';
  };
  out << (is_for_reader ? "" : generated_parameters);
  for (const auto &[title, where, settings] : blocks) {
    if (is_for_reader)
      out << "\n# " << single_spaced(where.text()) << '\n';
    place(where);
    if (!title.empty())
      out << "subsection " << title << '\n';
    for (const Setting &setting : settings) {
      place(setting.where.file.empty() ? where : setting.where);
      out << (title.empty() ? "" : "  ") << "set " << setting.key << " = " << wrapped(setting.value)
          << '\n';
    }
    out << (title.empty() ? "" : "end\n");
  }
  return out.str();
}

std::string CaseText::mesh_text() const {
  std::ostringstream out;
  out << "*NODE\n";
  for (const unsigned int node : mesh.meshed_nodes)
    out << node << ", " << exact_text({mesh.nodes.at(node).begin(), mesh.nodes.at(node).end()})
        << '\n';
  std::size_t n_nodes = 0;
  for (const auto &[number, element] : mesh.elements) {
    if (std::exchange(n_nodes, element.nodes.size()) != element.nodes.size())
      out << "*ELEMENT, TYPE=" << (mesh.dimension == 3 ? "C3D" : "CPE") << n_nodes << '\n';
    Numbers line{number};
    line.insert(line.end(), element.nodes.begin(), element.nodes.end());
    write_numbers(line, out);
  }
  for (const auto &[elements, name] : element_sets)
    write_numbers(elements, out << "*ELSET, ELSET=" << name << '\n');
  for (const auto &[nodes, name] : node_sets)
    write_numbers(nodes, out << "*NSET, NSET=" << name << '\n');
  for (const auto &[faces, name] : surfaces) {
    out << "*SURFACE, NAME=" << name << '\n';
    for (const auto &[element, side] : faces)
      out << element << ", S" << side << '\n';
  }
  return out.str();
}

std::map<std::string, std::string> CaseText::files() const {
  std::map<std::string, std::string> all{{mesh_file(), mesh_text()}};
  for (const auto &[text, name] : tables)
    all[name] = text;
  return all;
}

} // namespace tertium
