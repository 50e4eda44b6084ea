#pragma once

#include "base/parameters/value_type.h"

#include <tertium/base/plugin.h>

#include <filesystem>
#include <string>
#include <vector>

namespace tertium {

/// The keys of one plugin. Each plugin has a ParameterHandler to itself, because a second
/// declaration of a key would unbind the first.
class DeclaredKeys {
public:
  struct Key {
    std::string name;
    std::string default_value;
    std::string documentation;
    ValueType type;
  };

  explicit DeclaredKeys(Plugin &plugin);

  /// In the order of declaration.
  const std::vector<Key> &keys() const { return declared; }

  /// Hands @p value to the plugin and returns its canonical spelling. Paths start from @p folder.
  /// Throws ParameterError.
  std::string set(const Key &key, const std::string &value, const std::filesystem::path &folder);

  /// Drops the keys that @p other has too.
  void yield_to(const DeclaredKeys &other);

private:
  dealii::ParameterHandler handler;
  std::vector<Key> declared;
};

} // namespace tertium
