#include "model/node_list.h"

#include "base/number_text.h"
#include "mesh/numbering/file_numbering.h"

#include <boost/algorithm/string.hpp>

#include <regex>

namespace tertium {
namespace {

std::vector<unsigned int> nodes_named(const FileNumbering &numbering, const std::string &name,
                                      const SourceLocation &where) {
  if (const std::optional<unsigned int> number = typed_number<unsigned int>(name)) {
    if (numbering.nodes.count(*number) == 0)
      throw InputError(where, formatted("No cell of the mesh has the node %u.", *number));
    return {*number};
  }
  if (const auto set = numbering.node_sets.find(folded(name)); set != numbering.node_sets.end())
    return set->second;
  std::vector<std::string> names;
  names.reserve(numbering.node_sets.size());
  for (const auto &entry : numbering.node_sets)
    names.push_back(entry.first);
  throw InputError(where, in_quotes(name) + " is neither the number of a node nor a node set. " +
                              suggestion(name, names));
}

[[noreturn]] void refuse_equation(const std::string &equation, const std::string &cause) {
  throw ParameterError("Equations",
                       "Bad value for 'Equations': " + in_quotes(equation) + ' ' + cause +
                           ". Write such as 'x(12) - 0.5 * y(13) = 0', with x, y, z or "
                           "theta at node numbers and semicolons between equations.");
}

NodeEquation parse_equation(const std::string &text, unsigned int dimension) {
  static const std::regex term(
      R"(([-+]?)(?:([0-9.]{1,40}(?:e[-+]?[0-9]{1,3})?)\*)?(x|y|z|theta)\(([0-9]{1,10})\))");
  const std::string packed = boost::erase_all_copy(folded(with_ascii_minus(text)), " ");
  const std::size_t equals = std::min(packed.find('='), packed.size());
  const auto value = to_number<double>(packed.substr(std::min(equals + 1, packed.size())));
  if (!value || !std::isfinite(*value))
    refuse_equation(text, "does not end in '=' and a number");

  NodeEquation equation{{}, *value};
  const auto end = packed.begin() + static_cast<std::ptrdiff_t>(equals);
  std::smatch match;
  for (auto next = packed.begin(); next != end; next = match[0].second) {
    if (!std::regex_search(next, end, match, term, std::regex_constants::match_continuous) ||
        (next != packed.begin() && match.length(1) == 0))
      refuse_equation(text, "has a term that cannot be read");
    const auto factor = match[2].matched ? to_number<double>(match.str(2)) : 1.0;
    const auto node = to_number<unsigned int>(match.str(4));
    const unsigned int component = match[3] == "theta" ? dimension : match.str(3)[0] - 'x';
    if (!factor || !node || (match[3] == "z" && dimension == 2))
      refuse_equation(text, "has the bad term " + in_quotes(match.str()));
    if (!equation.terms.empty() &&
        (component == dimension) != (equation.terms[0].component == dimension))
      refuse_equation(text, "mixes temperatures with displacements");
    if (*factor != 0)
      equation.terms.push_back({*node, component, match[1] == "-" ? -*factor : *factor});
  }
  if (equation.terms.empty())
    refuse_equation(text, "has no unknown");
  return equation;
}

} // namespace

WeightedNodes find_nodes(const FileNumbering &numbering, const std::string &list,
                         const SourceLocation &where) {
  if (numbering.empty())
    throw InputError(where, "Node numbers need a mesh from an Abaqus or CalculiX file in which no "
                            "element is repeated. Use 'Faces' or a 'Point' instead.");
  WeightedNodes nodes;
  for (const std::string &item : split_list(list)) {
    const std::size_t colon = item.rfind(':');
    const std::optional<double> weight =
        colon == std::string::npos ? 1 : typed_number<double>(item.substr(colon + 1));
    if (!weight || !std::isfinite(*weight))
      throw InputError(where, in_quotes(item) + " has no number after its colon. Write a weight "
                                                "as in '12: 0.5'.");
    for (const unsigned int node : nodes_named(numbering, item.substr(0, colon), where))
      if (nodes.emplace(node, *weight).first->second != *weight)
        throw InputError(where, formatted("The node %u has two weights. List it once.", node));
  }
  return nodes;
}

std::vector<NodeEquation> parse_equations(const std::string &text, unsigned int dimension) {
  std::vector<std::string> items;
  boost::split(items, text, [](char letter) { return letter == ';'; });
  std::vector<NodeEquation> equations;
  for (const std::string &item : items)
    if (!trimmed(item).empty())
      equations.push_back(parse_equation(trimmed(item), dimension));
  return equations;
}

} // namespace tertium
