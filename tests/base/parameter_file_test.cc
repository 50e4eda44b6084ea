#include "base/parameters/parameter_file.h"

#include "parameter_support.h"

namespace tertium::base_tests {

TEST(ParameterFile, SuggestsKeysAndSections) {
  EXPECT_THAT(error_in("subsection Solid a\n set Bulk moduls = 1\nend"),
              StartsWith("case.prm:2: There is no key 'Bulk moduls' in 'Solid a'. Did you mean "
                         "'Bulk modulus'? Valid here: Bulk modulus, Ratio,"));
  EXPECT_EQ(error_in("subsection Mehs\nend"),
            "case.prm:1: There is no section 'Mehs' at the top level. Did you mean 'Mesh'? Valid "
            "here: Mesh, Solid NAME, Third medium NAME.");
  EXPECT_THAT(error_in("subsection Thrid medium thin air\nend"),
              HasSubstr("Did you mean 'Third medium thin air'?"));
  EXPECT_THAT(error_in("subsection Third_medium air\nend"),
              HasSubstr("Did you mean 'Third medium air'?"));
  EXPECT_THAT(error_in("subsection Colour red\nend"), Not(HasSubstr("Did you mean")));
  EXPECT_THAT(error_in("subsection solid\nend"), HasSubstr("needs a name"));
  EXPECT_THAT(error_in("subsection Mesh\nsubsection Solid a\nend\nend"),
              StartsWith("case.prm:2: There is no section 'Solid a' in 'Mesh'"));
}

TEST(ParameterFile, KnowsWhereThingsAre) {
  const ParameterFile file("\nsubsection Solid B\nset Steps = 2\nset File =\nend\n"
                           "subsection Solid a\nend",
                           "case.prm");
  const std::vector<Section> solids = file.root().named_subsections("Solid");
  ASSERT_EQ(solids.size(), 2U);
  EXPECT_EQ(solids[0].name(), "B");
  EXPECT_TRUE(solids[0].has("steps"));
  EXPECT_FALSE(solids[0].has("File"));
  EXPECT_EQ(solids[0].where("Steps").text(), "case.prm:3");
  EXPECT_EQ(solids[0].where("Ratio").text(), "case.prm:2");
  EXPECT_EQ(file.root().subsection("Mesh").where().text(), "case.prm");
}

TEST(ParameterFile, TwoReadersShareAKey) {
  SampleKeys first, second;
  second.steps = 5;
  const ParameterFile file("set Ratio = 0.125", "case.prm");
  file.root().read({&first, &second});
  EXPECT_EQ(first.ratio, 0.125);
  EXPECT_EQ(second.ratio, 0.125);
  EXPECT_EQ(first.steps, 1U);
  EXPECT_EQ(second.steps, 5U);
  EXPECT_THAT(file.saved_text(), Not(HasSubstr("Steps")));
  EXPECT_EQ(SampleCase(file.saved_text()).top.ratio, 0.125);
}

TEST(ParameterFile, LocatesTheErrorsOfReaders) {
  struct Demanding : SampleKeys {
    void finish_parameters() override {
      if (required(modulus, "Bulk modulus") > 1)
        throw ParameterError("Bulk modulus", "Too stiff.");
    }
  };
  const auto error = [](const std::string &lines) {
    Demanding reader;
    const ParameterFile file("subsection Mesh\n" + lines + "\nend", "case.prm");
    return message_of([&] { file.root().subsection("Mesh").read({&reader}); });
  };
  EXPECT_EQ(error("set Bulk modulus = 2"), "case.prm:2: Too stiff.");
  EXPECT_THAT(error(""), StartsWith("case.prm:1: In 'Mesh': 'Bulk modulus' is missing"));
}

TEST(ParameterFile, AssignmentsReplaceCreateAndUnset) {
  ParameterFile file("set Bulk modulus = 1\nset Steps = 2\nsubsection Solid x=1/2\nend",
                     "/elsewhere/case.prm");
  for (const char *assignment : {"steps=3", " Steps = 4 ", "Bulk modulus=", "Mesh/File=a/b=#c.msh",
                                 "Solid x=1/2/Load=x==1/2", "Third medium air / Degree=2"})
    file.set(assignment);
  const SampleCase read(file);
  EXPECT_EQ(read.top.steps, 4U);
  EXPECT_FALSE(read.top.modulus);
  EXPECT_EQ(read.mesh.file, std::filesystem::current_path() / "a/b=#c.msh");
  EXPECT_EQ(read.named.at("x=1/2").load({0.5, 0}), 1);
  EXPECT_EQ(read.named.at("air").degree, 2);
}

TEST(ParameterFile, BadAssignmentsNameTheArgument) {
  const std::pair<std::string, const char *> cases[] = {
      {"Mesh/Steps", "'=' is missing"},         {"Mesh/=1", "key is missing"},
      {"/Steps=1", "title is missing"},         {"Mesh/Step=", "Did you mean 'Steps'?"},
      {"Mash/Steps=1", "Did you mean 'Mesh'?"}, {"Steps=many", "not a number"}};
  for (const auto &[assignment, cause] : cases)
    EXPECT_THAT(message_of([&assignment = assignment] {
                  ParameterFile file("set Steps = 2", "case.prm");
                  file.set(assignment);
                  SampleCase{file};
                }),
                AllOf(StartsWith("--set '" + assignment + "': "), HasSubstr(cause)));
}

TEST(ParameterFile, RefusesAnAssignmentThatCouldNotBeSaved) {
  ParameterFile file("set Steps = 2", "case.prm");
  for (const char control : {'\n', '\r', '\0'})
    EXPECT_THAT(message_of([&] { file.set(std::string("File=a") + control + 'b'); }),
                HasSubstr("not a single line"));
}

TEST(ParameterFile, SavedTextRerunsTheCaseFromAnyFolder) {
  const ScratchFolder folder;
  ParameterFile file(folder.write("a #1,  b/case.prm",
                                  "set Ratio = 0.10000000000000001\nset File = m.msh\n"
                                  "set Libraries = x.so, y.so\nsubsection Solid No \\#2\nend"));
  file.set("Regions=a\\#b\\");
  const SampleCase first(file);
  EXPECT_THAT(first.saved, AllOf(HasSubstr("= 0.10000000000000001\n"), HasSubstr("= gauss\n"),
                                 Not(HasSubstr("Load"))));

  const SampleCase second(ParameterFile(folder.write("output/parameters.prm", first.saved)));
  EXPECT_EQ(second.top.file, folder.path / "a #1,  b/m.msh");
  EXPECT_EQ(second.top.libraries, first.top.libraries);
  EXPECT_EQ(second.top.regions, "a\\#b\\");
  EXPECT_EQ(second.named.count("No #2"), 1U);
  EXPECT_EQ(second.saved, first.saved);
}

} // namespace tertium::base_tests
