#include "deck/card.h"

#include "base/number_text.h"

#include <boost/algorithm/string.hpp>

#include <fstream>

namespace tertium {
namespace {

std::string packed_word(const std::string &text) {
  return boost::erase_all_copy(folded(inp_name(text)), " ");
}

/// Gives the cards of parts and instances their scopes.
class ScopeKeeper {
public:
  void add(Card card) {
    if (card.name == "part") {
      target = &parts[folded(card.value("name"))];
    } else if (card.name == "instance") {
      scope = ++n_instances;
      copy_cards(parts[folded(card.value("part"))]);
    } else if (card.name == "endpart" || card.name == "endinstance") {
      target = &cards;
      scope = 0;
    }
    card.scope = scope;
    target->push_back(std::move(card));
  }

  /// Without any instance, each part is a scope.
  std::vector<Card> finish() {
    for (auto part = parts.begin(); part != parts.end() && n_instances == 0; ++part) {
      ++scope;
      copy_cards(part->second);
    }
    return std::move(cards);
  }

private:
  void copy_cards(const std::vector<Card> &of_part) {
    for (const Card &card : of_part)
      cards.emplace_back(card).scope = scope;
  }

  std::vector<Card> cards;
  std::map<std::string, std::vector<Card>> parts;
  std::vector<Card> *target = &cards;
  unsigned int scope = 0, n_instances = 0;
};

} // namespace

std::string DataLine::word(std::size_t index) const {
  return has(index) ? packed_word(fields[index]) : "";
}

double DataLine::number(std::size_t index, double missing) const {
  return has(index) ? inp_number(fields[index], where) : missing;
}

unsigned int DataLine::whole_number(std::size_t index) const {
  const std::optional<unsigned int> value = to_number<unsigned int>(word(index));
  if (!value)
    throw InputError(where, formatted("Expected a whole number in field %u, but found %s.",
                                      index + 1, has(index) ? in_quotes(fields[index]) : "none"));
  return *value;
}

bool Card::flag(const std::string &key) const {
  return word(key, "no") != "no";
}

std::string Card::text(const std::string &key) const {
  asked.insert(key);
  return value(key);
}

std::string Card::required(const std::string &key) const {
  if (text(key).empty())
    throw InputError(where, title() + " needs the parameter " + boost::to_upper_copy(key) + '.');
  return value(key);
}

std::string Card::word(const std::string &key, const std::string &missing) const {
  const std::string given = packed_word(text(key));
  return has(key) ? given : missing;
}

std::optional<double> Card::number(const std::string &key) const {
  return text(key).empty() ? std::nullopt : std::optional(inp_number(value(key), where));
}

std::vector<std::string> Card::unasked() const {
  std::vector<std::string> keys;
  for (const auto &entry : parameters)
    if (!entry.first.empty() && asked.count(entry.first) == 0)
      keys.push_back(entry.first);
  return keys;
}

const DataLine &Card::first_line() const {
  if (lines.empty())
    throw InputError(where, title() + " needs a line of data.");
  return lines.front();
}

std::string Card::title() const {
  const std::string quoted = in_quotes(boost::to_upper_copy(spelling));
  return quoted.substr(1, quoted.size() - 2);
}

std::string Card::with(const std::string &key) const {
  const std::string quoted =
      in_quotes(boost::to_upper_copy(value(key).empty() ? key : key + '=' + value(key)));
  return title() + ", " + quoted.substr(1, quoted.size() - 2);
}

std::vector<Card> read_cards(const std::filesystem::path &file) {
  static const std::set<std::string> of_mesh{"node", "element", "nset", "elset", "surface"};
  InpScanner scanner(file);
  ScopeKeeper keeper;
  while (std::optional<InpKeyword> keyword = scanner.next_keyword()) {
    Card card(std::move(*keyword), scanner.location());
    if (card.has("input") && of_mesh.count(card.name) == 0)
      scanner.include(card.text("input"));
    while (of_mesh.count(card.name) == 0 && scanner.next_data())
      card.lines.push_back(
          {{scanner.fields().begin(), scanner.fields().end()}, scanner.location()});
    keeper.add(std::move(card));
  }
  return keeper.finish();
}

bool is_deck(const std::filesystem::path &file) {
  if (folded(file.extension().string()) != ".inp")
    return false;
  std::ifstream stream(file);
  std::string word;
  stream >> word;
  word = folded(word);
  return word != "set" && word != "subsection" && word != "include" && word.rfind('#', 0) != 0;
}

} // namespace tertium
