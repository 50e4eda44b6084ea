#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tertium {

/// What the user asked the program to do.
struct CommandLine {
  enum class Action { solve, validate, convert, describe_mesh, print_parameters, help, version };

  Action action = Action::solve;
  std::filesystem::path file;           ///< The parameter file, the deck, or the mesh to describe.
  std::filesystem::path output;         ///< Empty if not given.
  std::vector<std::string> assignments; ///< The arguments of --set, in order.
  bool is_in_calculix_place = false;    ///< It is called as CalculiX is, and writes its files.
  bool resume = false;
  bool verbose = false;
  bool markdown = false;
};

/// Throws InputError for an unknown option, or options that do not go together.
CommandLine parse_command_line(int argc, const char *const *argv);

/// It names the format's version first, since that is what other programs look for.
constexpr const char *calculix_banner =
    "This is Tertium, reading the format of CalculiX 2.20. Tertium's version is " TERTIUM_VERSION
    ".\n";

/// The text of --help.
std::string usage();

} // namespace tertium
