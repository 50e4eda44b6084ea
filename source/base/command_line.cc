#include "base/command_line.h"

#include "base/text.h"

#include <tertium/base/errors.h>

#include <algorithm>
#include <map>

namespace tertium {
namespace {

using Action = CommandLine::Action;

/// Each option that was given, with one value for each time. Files go under the empty name.
using GivenOptions = std::map<std::string, std::vector<std::string>>;

struct CommandOption {
  std::string name;
  std::string placeholder; ///< Empty if it takes no value.
  std::string help;
};

const std::vector<CommandOption> &command_options() {
  static const std::vector<CommandOption> options = {
      {"--output", "DIR", "write the results to DIR instead of output/CASE"},
      {"--set", "'Section/Key=value'", "replace a value of the file; may be repeated"},
      {"--resume", "", "continue from the checkpoint in the output folder"},
      {"--validate", "", "check the case without solving it"},
      {"-i", "JOB", "run JOB.inp, and write JOB.frd and JOB.dat as CalculiX does"},
      {"--convert", "", "turn a deck into a parameter file and its mesh"},
      {"--verbose", "", "print each Newton iteration"},
      {"--describe-mesh", "FILE", "list the regions, faces and bodies of a mesh file"},
      {"--print-parameters", "", "list every key with its default and meaning"},
      {"--markdown", "", "with --print-parameters: write Markdown"},
      {"--help", "", "print this text"},
      {"--version", "", "print the version"},
      {"-v", "", "print that and the version of CalculiX's format"}};
  return options;
}

const CommandOption &find_option(const std::string &name) {
  std::vector<std::string> names;
  for (const CommandOption &option : command_options()) {
    if (option.name == name || (option.name == "--help" && name == "-h"))
      return option;
    names.push_back(option.name);
  }
  throw InputError("There is no option " + in_quotes(name) + ". " + suggestion(name, names));
}

GivenOptions collect_options(const std::vector<std::string> &words) {
  GivenOptions given;
  bool only_files = false;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (only_files || word->compare(0, 1, "-") != 0) {
      given[""].push_back(*word);
      continue;
    }
    only_files = *word == "--";
    if (only_files)
      continue;
    const std::size_t equals = word->find('=');
    const std::string name = trimmed(word->substr(0, equals)); // FreeCAD passes "-i ".
    const CommandOption &option = find_option(name);
    const bool takes_value = !option.placeholder.empty();
    std::string value;
    if (equals != std::string::npos && !takes_value)
      throw InputError(option.name + " takes no value.");
    if (equals != std::string::npos)
      value = word->substr(equals + 1);
    else if (takes_value && word + 1 != words.end() && word[1].compare(0, 2, "--") != 0)
      value = *++word;
    if (takes_value && value.empty())
      throw InputError(option.name + " needs a value: " + option.name + ' ' + option.placeholder);
    given[option.name].push_back(value);
  }
  return given;
}

std::string single_value(const GivenOptions &given, const std::string &name) {
  const auto found = given.find(name);
  if (found == given.end())
    return "";
  const std::vector<std::string> &values = found->second;
  if (values.size() > 1)
    throw InputError((name.empty() ? "A parameter file" : name) +
                     " is given twice: " + in_quotes(values[0]) + " and " + in_quotes(values[1]) +
                     ". Give one, and put quotes around an argument with spaces.");
  return values[0];
}

void reject_other_options(const GivenOptions &given, const std::string &action,
                          const std::string &companion) {
  for (const auto &[name, values] : given)
    if (name != action && name != companion)
      throw InputError((name.empty() ? in_quotes(values[0]) : name) + " does not go with " +
                       action + ". See 'tertium --help'.");
}

/// A name that is no file stands for a deck, as it does for CalculiX.
void name_input(const GivenOptions &given, CommandLine &command) {
  const std::string job = single_value(given, "-i"), file = single_value(given, "");
  if (!job.empty() && !file.empty())
    throw InputError(in_quotes(file) + " does not go with -i. Give one job or one file.");
  if (job.empty() && file.empty())
    throw InputError("No parameter file is given. Run 'tertium CASE.prm', or 'tertium --help'.");
  const auto is_file = [](const std::string &name) {
    std::error_code ignored;
    return std::filesystem::exists(name, ignored) && !std::filesystem::is_directory(name, ignored);
  };
  command.is_in_calculix_place = !job.empty() || (!is_file(file) && is_file(file + ".inp"));
  command.file = job + file;
  if (command.is_in_calculix_place &&
      (folded(command.file.extension()) != ".inp" || !is_file(command.file)))
    command.file += ".inp";
  if (command.is_in_calculix_place && given.count("--resume") > 0)
    throw InputError("--resume does not go with CalculiX's files. Run 'tertium JOB.inp' for a run "
                     "that can be resumed.");
}

} // namespace

CommandLine parse_command_line(const int argc, const char *const *argv) {
  GivenOptions given = collect_options({argv + std::min(argc, 1), argv + argc});
  const auto has = [&given](const char *name) { return given.count(name) > 0; };
  CommandLine command;
  if (has("--help") || has("--version") || has("-v")) {
    command.is_in_calculix_place = has("-v");
    command.action = has("--help") ? Action::help : Action::version;
  } else if (has("--print-parameters")) {
    reject_other_options(given, "--print-parameters", "--markdown");
    command.action = Action::print_parameters;
    command.markdown = has("--markdown");
  } else if (has("--describe-mesh")) {
    reject_other_options(given, "--describe-mesh", "--verbose");
    command.action = Action::describe_mesh;
    command.file = single_value(given, "--describe-mesh");
  } else {
    if (has("--markdown"))
      throw InputError("--markdown only goes with --print-parameters.");
    for (const char *other : {"--validate", "--resume", "--set"})
      if (has("--convert") && has(other))
        throw InputError(std::string(other) + " does not go with --convert. Use it on the result.");
    command.action = has("--convert")    ? Action::convert
                     : has("--validate") ? Action::validate
                                         : Action::solve;
    name_input(given, command);
    command.output = single_value(given, "--output");
    command.resume = has("--resume");
    command.assignments = given["--set"];
  }
  command.verbose = has("--verbose");
  return command;
}

std::string usage() {
  constexpr std::size_t help_column = 29;
  std::string text = "Thermo-mechanical contact through a third medium.\n\n"
                     "Usage: [mpirun -n RANKS] tertium CASE.prm [OPTION]...\n"
                     "       [mpirun -n RANKS] tertium JOB.inp [OPTION]...\n"
                     "       [mpirun -n RANKS] tertium -i JOB\n"
                     "       tertium --describe-mesh FILE\n"
                     "       tertium --print-parameters [--markdown]\n\n";
  for (const CommandOption &option : command_options()) {
    std::string line = "  " + option.name + ' ' + option.placeholder;
    line.resize(help_column, ' ');
    text += line + option.help + '\n';
  }
  return text + "\nExit status: 0 solved; 1 did not converge, could not write or was stopped;\n"
                "2 bad input.\n";
}

} // namespace tertium
