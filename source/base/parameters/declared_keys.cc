#include "base/parameters/declared_keys.h"

#include "base/parameters/parameter_file.h"
#include "base/text.h"

#include <boost/property_tree/json_parser.hpp>

#include <sstream>

namespace tertium {

DeclaredKeys::DeclaredKeys(Plugin &plugin) {
  plugin.declare_parameters(handler);

  // Printing is the only way to ask a ParameterHandler what was declared.
  std::ostringstream printed;
  handler.print_parameters(printed, dealii::ParameterHandler::JSON |
                                        dealii::ParameterHandler::KeepDeclarationOrder);
  std::istringstream json(decode_text(printed.str()));
  boost::property_tree::ptree entries;
  boost::property_tree::read_json(json, entries);

  for (const auto &[name, entry] : entries)
    if (entry.count("pattern_description") > 0)
      declared.push_back({name, entry.get_child("default_value").data(),
                          entry.get_child("documentation").data(),
                          ValueType(entry.get_child("pattern_description").data())});
    else if (entry.count("alias") == 0)
      throw InputError("A plugin declares the subsection " + in_quotes(name) +
                       ". Its keys belong directly in the section that selects it.");
}

void DeclaredKeys::yield_to(const DeclaredKeys &other) {
  for (const Key &taken : other.declared)
    declared.erase(
        std::remove_if(declared.begin(), declared.end(),
                       [&](const Key &key) { return folded(key.name) == folded(taken.name); }),
        declared.end());
}

std::string DeclaredKeys::set(const Key &key, const std::string &value,
                              const std::filesystem::path &folder) {
  std::string fault;
  try {
    std::string canonical = key.type.canonical(value, folder);
    try {
      handler.set(key.name, canonical);
      return canonical;
    } catch (const dealii::ExceptionBase &) {
      fault = key.type.refusal(canonical);
    } catch (const std::invalid_argument &error) {
      throw ParameterError(key.name, "Bad value " + in_quotes(value) + " for '" + key.name + "'. " +
                                         error.what());
    }
  } catch (const std::invalid_argument &error) {
    fault = error.what();
  }
  throw ParameterError(key.name, "Bad value for '" + key.name + "': " + fault + " It must be " +
                                     key.type.in_words() + '.');
}

std::vector<KeyDescription> describe_keys(Plugin &plugin) {
  const DeclaredKeys declared(plugin);
  std::vector<KeyDescription> descriptions;
  for (const DeclaredKeys::Key &key : declared.keys())
    descriptions.push_back({key.name, key.default_value, key.type.in_words(), key.documentation});
  return descriptions;
}

} // namespace tertium
