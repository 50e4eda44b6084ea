#include <tertium/base/plugin.h>

#include "base/parameter_file.h"
#include "base/text.h"

#include <dlfcn.h>

namespace tertium {
namespace {

struct PluginRegistry {
  std::map<std::type_index, std::map<std::string, PluginEntry>> plugins;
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
  for (const auto &plugin : plugins)
    if (folded(plugin.first) == folded(name)) {
      plugin_registry().names_taken_twice.push_back(name);
      return false;
    }
  plugins.emplace(name, std::move(entry));
  return true;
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
