#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tertium {

/// What the user asked the program to do.
struct CommandLine {
  enum class Action { solve, validate, describe_mesh, print_parameters, help, version };

  Action action = Action::solve;
  std::filesystem::path file;           ///< The parameter file, or the mesh to describe.
  std::filesystem::path output;         ///< Empty if not given.
  std::vector<std::string> assignments; ///< The arguments of --set, in order.
  bool resume = false;
  bool verbose = false;
  bool markdown = false;
};

/// Throws InputError for an unknown option, or options that do not go together.
CommandLine parse_command_line(int argc, const char *const *argv);

/// The text of --help.
std::string usage();

} // namespace tertium
