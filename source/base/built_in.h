#pragma once

#include <tertium/base/plugin.h>

namespace tertium {

/// Like register_plugin(), but a user's plugin of the same name takes its place.
bool register_built_in(std::type_index interface, const std::string &name, PluginEntry entry);

/// Keys that a user's plugin in the same section may have declared before Tertium had them. Such a
/// key then belongs to the plugin alone.
struct Yielding {};
struct YieldingKeys : Plugin, Yielding {};

} // namespace tertium

/// TERTIUM_REGISTER for the plugins that come with Tertium.
#define TERTIUM_BUILT_IN(Interface, Class, name, description)                                      \
  [[maybe_unused]] static const bool tertium_built_in_##Class = ::tertium::register_built_in(      \
      typeid(Interface), name,                                                                     \
      {description, []() -> std::unique_ptr<Interface> { return std::make_unique<Class>(); }})
