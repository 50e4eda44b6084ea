#include "base/command_line.h"

#include "parameter_support.h"

namespace tertium::base_tests {
namespace {

CommandLine command_of(std::vector<const char *> words) {
  words.insert(words.begin(), "tertium");
  return parse_command_line(static_cast<int>(words.size()), words.data());
}

} // namespace

TEST(CommandLine, ReadsOptionsInAnyOrder) {
  const CommandLine command = command_of(
      {"--set", "A/b=1", "--resume", "a.prm", "--output=o=1", "--set=c=-2", "--verbose"});
  EXPECT_EQ(command.action, CommandLine::Action::solve);
  EXPECT_EQ(command.file, "a.prm");
  EXPECT_EQ(command.output, "o=1");
  EXPECT_THAT(command.assignments, ElementsAre("A/b=1", "c=-2"));
  EXPECT_TRUE(command.resume && command.verbose);

  const CommandLine plain = command_of({"--", "--odd.prm"});
  EXPECT_EQ(plain.file, "--odd.prm");
  EXPECT_TRUE(plain.output.empty());
  EXPECT_FALSE(plain.resume || plain.verbose || plain.markdown);
}

TEST(CommandLine, ChoosesTheAction) {
  using Action = CommandLine::Action;
  EXPECT_EQ(command_of({"a.prm", "--validate"}).action, Action::validate);
  EXPECT_EQ(command_of({"a.prm", "-h"}).action, Action::help);
  EXPECT_EQ(command_of({"--version"}).action, Action::version);
  EXPECT_EQ(command_of({"--print-parameters"}).action, Action::print_parameters);
  EXPECT_TRUE(command_of({"--markdown", "--print-parameters"}).markdown);
  EXPECT_EQ(command_of({"--describe-mesh", "a.msh"}).action, Action::describe_mesh);
  EXPECT_EQ(command_of({"--describe-mesh", "a.msh"}).file, "a.msh");
  EXPECT_THAT(usage(), HasSubstr("--set 'Section/Key=value'  replace"));
}

TEST(CommandLine, SaysWhatIsWrong) {
  const std::pair<std::vector<const char *>, const char *> cases[] = {
      {{}, "No parameter file"},
      {{"a.prm", "--ouput=o"}, "Did you mean '--output'?"},
      {{"a.prm", "--output"}, "--output needs a value"},
      {{"a.prm", "--output", "--resume"}, "--output needs a value"},
      {{"a.prm", "--output=a", "--output=b"}, "given twice"},
      {{"a.prm", "--resume=no"}, "takes no value"},
      {{"a.prm", "--set", "Solid", "a/b=1"}, "put quotes"},
      {{"a.prm", "--markdown"}, "only goes with --print-parameters"},
      {{"--describe-mesh", "a.msh", "--resume"}, "does not go with"}};
  for (const auto &[words, cause] : cases)
    EXPECT_THAT(message_of([&words = words] { command_of(words); }), HasSubstr(cause));
}

} // namespace tertium::base_tests
