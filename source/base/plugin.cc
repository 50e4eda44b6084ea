#include <tertium/base/plugin.h>

#include "base/built_in.h"
#include "base/parameters/parameter_file.h"
#include "base/text.h"

#include <dlfcn.h>

#include <set>

namespace tertium {
namespace {

struct PluginRegistry {
  std::map<std::type_index, std::map<std::string, PluginEntry>> plugins;
  std::set<std::pair<std::type_index, std::string>> built_ins;
  std::vector<std::string> names_taken_twice;
};

PluginRegistry &plugin_registry() {
  static PluginRegistry registry;
  return registry;
}

} // namespace

const std::map<std::string, PluginEntry> &registered_plugins(const std::type_index interface) {
  return plugin_registry().plugins[interface];
}

bool register_plugin(const std::type_index interface, const std::string &name, PluginEntry entry) {
  auto &plugins = plugin_registry().plugins[interface];
  const auto taken = std::find_if(plugins.begin(), plugins.end(), [&](const auto &plugin) {
    return folded(plugin.first) == folded(name);
  });
  if (taken != plugins.end()) {
    if (plugin_registry().built_ins.erase({interface, taken->first}) == 0) {
      plugin_registry().names_taken_twice.push_back(name);
      return false;
    }
    plugins.erase(taken);
  }
  plugins.emplace(name, std::move(entry));
  return true;
}

// The library is loaded before any code that uses it, so the name is free.
bool register_built_in(const std::type_index interface, const std::string &name,
                       PluginEntry entry) {
  plugin_registry().built_ins.emplace(interface, name);
  return plugin_registry().plugins[interface].emplace(name, std::move(entry)).second;
}

void check_plugin_names(const SourceLocation &where) {
  const auto &names = plugin_registry().names_taken_twice;
  if (!names.empty())
    throw InputError(where, "Two plugins of one kind are registered as " +
                                in_quotes(names.front()) +
                                ". Give one of them another name in TERTIUM_REGISTER.");
}

void load_plugin_library(const std::filesystem::path &file, const SourceLocation &where) {
  // Never closed, since the registry keeps pointers into its code. Without a folder in the name,
  // dlopen would search the system's libraries.
  if (dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL) == nullptr)
    throw InputError(where, std::string("The plugin library cannot be loaded: ") + dlerror() + '.');
  check_plugin_names(where);
}

} // namespace tertium
