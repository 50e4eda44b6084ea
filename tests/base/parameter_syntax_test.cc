#include "base/parameters/parameter_syntax.h"

#include "parameter_support.h"

#include <boost/algorithm/string/replace.hpp>

namespace tertium::base_tests {

TEST(ParameterSyntax, UntidyTextGivesTheCleanResult) {
  const std::string clean = "set Bulk modulus = 20\nsubsection Third medium Spalt é\n"
                            "set Rule = Gauss Lobatto\nset Serendipity = true\n"
                            "set Point = 1, 2\nend\n";
  const SampleCase expected(clean);
  EXPECT_EQ(expected.top.modulus, 20);
  EXPECT_THAT(expected.named.at("Spalt é").point, ElementsAre(1, 2));

  const std::pair<const char *, const char *> changes[] = {
      {"set Bulk", "\uFEFFset Bulk"},
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", " # comment \\\n\n"},
      {"é", "\xE9"},
      {" ", " \t "},
      {" ", "\u00A0"},
      {" = ", "="},
      {"set", "SET"},
      {"end", "End"},
      {"true", "True"},
      {"20", "20#comment"},
      {"Bulk modulus", "bulk MODULUS"},
      {"Gauss Lobatto", "gauss lobatto"},
      {"subsection Third medium", "Subsection THIRD Medium"},
      {"1, 2", "1, \\ \n   2,"},
      {"set Point", "end\nsubsection third medium SPALT É\nset Point"}};
  for (const auto &[from, to] : changes)
    EXPECT_EQ(SampleCase(boost::replace_all_copy(clean, from, to)).saved, expected.saved) << to;
}

TEST(ParameterSyntax, NamesTheLineAndTheCause) {
  const std::tuple<std::string, const char *, const char *> cases[] = {
      {"", "case.prm: ", "empty"},
      {"\r# only this\r", "case.prm: ", "empty"},
      {"set Steps = 1\r\n\r\nset  STEPS = 1", "case.prm:3: ", "twice, here and at case.prm:1"},
      {"set Point = 1,\\\n2\nsubsection Mesh\n", "case.prm:3: ", "'Mesh' is never closed"},
      {"subsection Mesh\nend\nend", "case.prm:3: ", "closes no section"},
      {"subsection Mesh\nend Mesh", "case.prm:2: ", "followed by 'Mesh'"},
      {"subsektion Mesh\nend", "case.prm:1: ", "Did you mean 'subsection'?"},
      {"subsection\nend", "case.prm:1: ", "A name must follow"},
      {"Steps = 2", "case.prm:1: ", "set KEY = VALUE"},
      {"set Steps 2", "case.prm:1: ", "has no '='"},
      {"set = 2", "case.prm:1: ", "has no key"},
      {"set File = a#b.msh", "case.prm:1: ", "Write '\\#'"},
      {"subsection Solid part#1\nend", "case.prm:1: ", "Write '\\#'"},
      {std::string("\x7F\x45LF\0\1", 6), "case.prm:1: ", "binary"},
      {boost::replace_all_copy(std::string(40, '.'), ".", "subsection a\n"),
       "case.prm:33: ", "nested"},
      {std::string(max_parameter_bytes + 1, ' '), "case.prm: ", "limit of 16777216 bytes"}};
  for (const auto &[text, location, cause] : cases)
    EXPECT_THAT(error_in(text), AllOf(StartsWith(location), HasSubstr(cause)));
}

TEST(ParameterSyntax, NamesKeepAnyText) {
  const SampleCase read("subsection Solid Part \\#1/2.a = \"b\"\nset Regions = a\\#b # c\nend");
  EXPECT_EQ(read.named.at("Part #1/2.a = \"b\"").regions, "a#b");
}

TEST(ParameterSyntax, IncludesAreRelativeAndMayBeOverridden) {
  const ScratchFolder folder;
  folder.write("parts/inner.prm", "set File = a.msh\nset Steps = 2");
  folder.write("parts/outer.prm", "subsection Mesh\ninclude inner.prm\nend");
  const SampleCase read(ParameterFile(
      folder.write("case.prm", "INCLUDE parts\\outer.prm\nsubsection Mesh\nset Steps = 3\nend")));
  EXPECT_EQ(read.mesh.file, folder.path / "parts/a.msh");
  EXPECT_EQ(read.mesh.steps, 3U);
}

TEST(ParameterSyntax, BadIncludesAreNamed) {
  const ScratchFolder folder;
  const auto error = [&](const std::string &text) {
    return message_of([&] { ParameterFile{folder.write("case.prm", text)}; });
  };
  folder.write("steps.prm", "\nset Steps = 2");
  folder.write("loop.prm", "include ./case.prm");
  folder.write("empty.prm", "");
  for (int i = 0; i < 40; ++i)
    folder.write(std::to_string(i), "include " + std::to_string(i + 1));
  EXPECT_THAT(error("set Steps = 1\ninclude steps.prm"), HasSubstr("steps.prm:2: 'Steps' is set"));
  EXPECT_THAT(error("include loop.prm"), HasSubstr("cycle: case.prm -> loop.prm -> case.prm"));
  EXPECT_THAT(error("\ninclude none"), AllOf(HasSubstr("case.prm:2: "), HasSubstr("no such file")));
  EXPECT_THAT(error("include 0"), HasSubstr("depth of 32"));
  EXPECT_THAT(error(boost::replace_all_copy(std::string(1001, '.'), ".", "include empty.prm\n")),
              HasSubstr("case.prm:1001: Too many includes"));
}

} // namespace tertium::base_tests
