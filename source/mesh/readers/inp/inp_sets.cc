#include "mesh/readers/inp/inp_sets.h"

#include "base/number_text.h"
#include "base/text.h"
#include "mesh/mesh_limits.h"
#include "mesh/readers/inp/inp_skipped.h"

namespace tertium {
namespace {

std::vector<std::string> inp_set_names(const InpSets &sets) {
  std::vector<std::string> names;
  names.reserve(sets.size());
  for (const auto &entry : sets)
    names.push_back(entry.second.name);
  return names;
}

/// The index of the instance with this name, or 0.
unsigned int find_instance(const std::vector<InpScope> &scopes, const std::string &name) {
  const std::string key = folded(name);
  for (unsigned int s = 1; s < scopes.size(); ++s)
    if (folded(scopes[s].name) == key)
      return s;
  return 0;
}

} // namespace

void visit_inp_labels(const InpModel &model, const InpRanges &ranges, unsigned int home,
                      InpLabels labels,
                      const std::function<void(unsigned int, unsigned int, unsigned int)> &visit) {
  for (const InpRange &range : ranges) {
    const unsigned int scope = range.scope == 0 ? home : range.scope;
    const auto &index_of_label = model.scopes[scope].*labels;
    if ((range.last - range.first) / range.step > index_of_label.size()) {
      for (const auto &[label, index] : index_of_label)
        if (label >= range.first && label <= range.last && (label - range.first) % range.step == 0)
          visit(scope, label, index);
      continue;
    }
    for (std::uint64_t label = range.first; label <= range.last; label += range.step)
      if (const auto found = index_of_label.find(label); found != index_of_label.end())
        visit(scope, found->first, found->second);
  }
}

InpSet &InpSetReader::named_set(const InpKeyword &keyword, const std::string &key,
                                InpSets &sets) const {
  const std::string name = keyword.value(key);
  if (name.empty())
    scanner.refuse("This keyword needs " + key + "=NAME.");
  InpSet &set = sets[folded(name)];
  if (set.name.empty())
    set.name = name;
  return set;
}

void InpSetReader::count(const InpRange &range) {
  const unsigned int n_steps = (range.last - range.first) / range.step;
  n_entries += n_steps + 1.;
  if (n_entries > max_set_entries)
    scanner.refuse("The sets have more than " + std::to_string(max_set_entries) +
                   " entries in all, which is the limit.");
  // Sets that list each other can double in size with every line.
  constexpr std::size_t check_interval = 1U << 20U;
  if (++n_ranges % check_interval == 0)
    if (const auto shortage = memory_shortage(4. * sizeof range * static_cast<double>(n_ranges)))
      scanner.refuse("Storing the sets " + *shortage + ".");
}

void InpSetReader::append(InpRanges &target, const InpRange &range) {
  count(range);
  if (!target.empty() && target.back().scope == range.scope && target.back().step == 1 &&
      range.step == 1 && range.first > 0 && target.back().last == range.first - 1)
    target.back().last = range.last;
  else
    target.push_back(range);
}

void InpSetReader::count_copy(const InpScope &part) {
  const auto count_all = [&](const InpRanges &ranges) {
    for (const InpRange &range : ranges)
      count(range);
  };
  for (const InpSets *sets : {&part.node_sets, &part.element_sets, &part.surfaces})
    for (const auto &entry : *sets) {
      count_all(entry.second.nodes);
      count_all(entry.second.elements);
      for (const InpSurfacePiece &piece : entry.second.pieces)
        count_all(piece.elements);
    }
}

unsigned int InpSetReader::instance_of(const InpKeyword &keyword) const {
  if (!keyword.has("instance"))
    return 0;
  const std::string name = keyword.value("instance");
  if (const unsigned int instance = find_instance(scopes, name))
    return instance;
  std::vector<std::string> names;
  for (std::size_t s = 1; s < scopes.size(); ++s)
    names.push_back(scopes[s].name);
  scanner.refuse("There is no instance " + in_quotes(name) + ". " + suggestion(name, names));
}

InpSetReader::Reference InpSetReader::resolve(std::string_view field, InpScope &scope,
                                              unsigned int instance, Kind kind) {
  if (const std::optional<unsigned int> label = to_number<unsigned int>(field))
    return {instance, nullptr, *label};
  const auto sets_of = [&](unsigned int index) -> InpSets & {
    InpScope &owner = index == 0 ? scope : scopes[index];
    return kind == Kind::nodes ? owner.node_sets : owner.element_sets;
  };
  std::string name = inp_name(field);
  // What an instance holds can also be written as instance.name.
  if (const std::size_t dot = name.find('.');
      dot != std::string::npos && sets_of(instance).count(folded(name)) == 0)
    if (const unsigned int owner = find_instance(scopes, name.substr(0, dot))) {
      instance = owner;
      name.erase(0, dot + 1);
      if (const std::optional<unsigned int> label = to_number<unsigned int>(name))
        return {instance, nullptr, *label};
    }
  InpSets &sets = sets_of(instance);
  const auto found = sets.find(folded(name));
  if (found == sets.end())
    scanner.refuse(in_quotes(name) + " is neither a label nor " +
                   (kind == Kind::nodes ? "a node" : "an element") + " set defined above. " +
                   suggestion(name, inp_set_names(sets)));
  return {instance, &found->second, 0};
}

void InpSetReader::add(const Reference &reference, Kind kind, InpSet &target) {
  if (reference.set == nullptr) {
    append(kind == Kind::nodes ? target.nodes : target.elements,
           {reference.scope, reference.label, reference.label, 1});
    return;
  }
  if (reference.set == &target)
    return;
  for (InpRanges InpSet::*const ranges : {&InpSet::nodes, &InpSet::elements})
    for (InpRange range : reference.set->*ranges) {
      range.scope = range.scope == 0 ? reference.scope : range.scope;
      append(target.*ranges, range);
    }
}

InpRange InpSetReader::generated_range(unsigned int instance) const {
  const std::vector<std::string_view> &fields = scanner.fields();
  if (fields.size() == 2 || fields.size() == 3) {
    const InpRange range{instance, scanner.label(fields[0]), scanner.label(fields[1]),
                         fields.size() == 3 ? scanner.label(fields[2]) : 1};
    if (range.first <= range.last && range.step > 0)
      return range;
  }
  scanner.refuse("With generate, a line must be 'first, last, step', with first at most last and a "
                 "positive step.");
}

void InpSetReader::read_members(const InpKeyword &keyword, InpScope &scope, Kind kind,
                                InpSet &set) {
  const unsigned int instance = instance_of(keyword);
  const bool generate = keyword.has("generate");
  while (scanner.next_data()) {
    if (generate) {
      append(kind == Kind::nodes ? set.nodes : set.elements, generated_range(instance));
      continue;
    }
    for (const std::string_view field : scanner.fields())
      if (!field.empty())
        add(resolve(field, scope, instance, kind), kind, set);
  }
}

void InpSetReader::read_node_set(const InpKeyword &keyword, InpScope &scope) {
  InpSet &set = named_set(keyword, "nset", scope.node_sets);
  if (keyword.has("elset"))
    add(resolve(keyword.value("elset"), scope, instance_of(keyword), Kind::elements),
        Kind::elements, set);
  read_members(keyword, scope, Kind::nodes, set);
}

void InpSetReader::read_element_set(const InpKeyword &keyword, InpScope &scope) {
  read_members(keyword, scope, Kind::elements, named_set(keyword, "elset", scope.element_sets));
}

void InpSetReader::read_surface_piece(InpScope &scope, InpSet &surface) {
  const std::vector<std::string_view> &fields = scanner.fields();
  const std::string side = fields.size() > 1 ? folded(std::string(fields[1])) : "";
  unsigned int face = 0;
  if (side.size() == 2 && (side[0] == 's' || side[0] == 'e') && side[1] >= '1' && side[1] <= '6')
    face = side[1] - '0';
  else if (!side.empty() && side != "spos" && side != "sneg" && side != "sp" && side != "sn")
    scanner.refuse(in_quotes(std::string(fields[1])) +
                   " is not a face of an element. Valid here: S1 to S6, E1 to E4, SPOS, SNEG.");

  const Reference reference = resolve(fields[0], scope, 0, Kind::elements);
  InpSet members;
  add(reference, Kind::elements, members);
  surface.pieces.push_back(
      {std::move(members.elements), face, scanner.place(), !side.empty() && side[0] == 'e'});

  // Abaqus/CAE and Cubit make a set such as Top_S3 for each kind of face in a surface.
  if (reference.set != nullptr && !side.empty()) {
    const std::string name = folded(reference.set->name);
    if (name.size() > side.size() && name.substr(name.size() - side.size() - 1) == '_' + side)
      reference.set->only_builds_surface = true;
  }
}

void InpSetReader::read_combination(const std::string &kind, const InpScope &scope,
                                    InpSet &surface) {
  if (kind != "union" && kind != "intersection" && kind != "difference")
    scanner.refuse("Surfaces cannot be combined as " + in_quotes(kind) +
                   ". Valid here: union, intersection, difference.");
  surface.combination = kind == "union"        ? InpSet::unite
                        : kind == "difference" ? InpSet::subtract
                                               : InpSet::intersect;
  while (scanner.next_data())
    for (const std::string_view field : scanner.fields()) {
      std::string name = inp_name(field);
      const std::size_t dot = name.find('.');
      const unsigned int instance =
          dot == std::string::npos || scope.surfaces.count(folded(name)) > 0
              ? 0
              : find_instance(scopes, name.substr(0, dot));
      name.erase(0, instance > 0 ? dot + 1 : 0);
      const InpSets &known = (instance > 0 ? scopes[instance] : scope).surfaces;
      const auto found = known.find(folded(name));
      if (found == known.end() || &found->second == &surface)
        scanner.refuse(in_quotes(name) + " is no other surface defined above. " +
                       suggestion(name, inp_set_names(known)));
      surface.operands.emplace_back(instance, found->first);
    }
}

void InpSetReader::read_surface(const InpKeyword &keyword, InpScope &scope) {
  if (!is_mesh_surface(keyword))
    return;
  InpSet &surface = named_set(keyword, "name", scope.surfaces);
  if (keyword.has("combine")) {
    read_combination(folded(keyword.value("combine")), scope, surface);
    return;
  }
  while (scanner.next_data())
    if (folded(keyword.value("type")) == "node")
      add(resolve(scanner.fields()[0], scope, 0, Kind::nodes), Kind::nodes, surface);
    else
      read_surface_piece(scope, surface);
}

} // namespace tertium
