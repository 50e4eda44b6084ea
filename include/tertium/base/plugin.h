#pragma once

#include <tertium/base/errors.h>
#include <tertium/base/expression.h>

#include <deal.II/base/parameter_handler.h>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <typeindex>
#include <vector>

namespace tertium {

/// What all plugins share: they declare their own parameters.
class Plugin {
public:
  virtual ~Plugin() = default;

  /// Binds members to keys of the section that selects this plugin, with
  /// ParameterHandler::add_parameter(). A key with the pattern Patterns::FileName arrives as an
  /// absolute path.
  virtual void declare_parameters(dealii::ParameterHandler & /*prm*/) {}

  /// Runs once the members hold the user's values. Throw ParameterError to reject them.
  virtual void finish_parameters() {}
};

/// The pattern of a number greater than zero.
const dealii::Patterns::PatternBase &positive();

/// Binds a number that the user may leave out.
void add_optional(dealii::ParameterHandler &prm, const std::string &key,
                  std::optional<double> &value, const std::string &documentation,
                  const dealii::Patterns::PatternBase &pattern = dealii::Patterns::Double());

/// Binds a formula in @p variables, which stays unset if the user leaves it out.
void add_expression(dealii::ParameterHandler &prm, const std::string &key, Expression &value,
                    const std::vector<std::string> &variables, const std::string &documentation);

/// The value of a key that has no default. Throws ParameterError if the user left it out.
double required(const std::optional<double> &value, const std::string &key);

/// A registered plugin.
struct PluginEntry {
  std::string description;                         ///< For the parameter reference.
  std::function<std::unique_ptr<Plugin>()> create; ///< Makes one with default parameters.
};

/// The plugins that implement the interface class @p interface, by name.
const std::map<std::string, PluginEntry> &registered_plugins(std::type_index interface);

/// Adds a plugin; TERTIUM_REGISTER calls this. It replaces a built-in one of the same name. Any
/// other name that is taken is reported when a case is next read, since nothing can be thrown while
/// a program or library loads.
bool register_plugin(std::type_index interface, const std::string &name, PluginEntry entry);

} // namespace tertium

/// Makes @p Class, which derives from the plugin interface @p Interface, selectable as @p name in
/// parameter files. Put it at namespace scope, below the class.
#define TERTIUM_REGISTER(Interface, Class, name, description)                                      \
  [[maybe_unused]] static const bool tertium_registered_##Class = ::tertium::register_plugin(      \
      typeid(Interface), name,                                                                     \
      {description, []() -> std::unique_ptr<Interface> { return std::make_unique<Class>(); }})
