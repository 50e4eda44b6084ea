#include "base/text.h"

#include "parameter_support.h"

namespace tertium::base_tests {

using namespace std::string_literals;

TEST(Text, FoldsCaseAndSpaces) {
  EXPECT_EQ(folded(" \tBulk \u00A0 MODULUS\u200B "), "bulk modulus");
  EXPECT_EQ(folded("KÖRPER Ω"), "körper ω");
  EXPECT_EQ(trimmed("\u00A0 à  b \u3000"), "à  b");
  EXPECT_EQ(trimmed(" \t"), "");
}

TEST(Text, SuggestsOnlyWhatIsNear) {
  const std::vector<std::string> valid = {"Bulk modulus", "Shear modulus", "Conductivity"};
  EXPECT_EQ(suggestion("sheer_modulus", valid), "Did you mean 'Shear modulus'? Valid here: "
                                                "Bulk modulus, Shear modulus, Conductivity.");
  EXPECT_EQ(nearest_spelling("Thermal conductivity", valid), "Conductivity");
  EXPECT_EQ(nearest_spelling("ned", {"set", "end"}), "end");
  EXPECT_THAT(suggestion("Colour", valid), StartsWith("Valid here:"));
  EXPECT_THAT(suggestion("a", std::vector<std::string>(100, "b")), HasSubstr("and 40 more."));
}

TEST(Text, SplitsLists) {
  EXPECT_THAT(split_list(R"( a b, "c, d" ,2" pipe, "e""f",)"),
              ElementsAre("a b", "c, d", "2\" pipe", "e\"f"));
  EXPECT_THAT(split_list(" "), ElementsAre());
}

TEST(Text, QuotesAreShortAndPrintable) {
  EXPECT_EQ(in_quotes("a\033[0m"), "'a?[0m'");
  EXPECT_LT(in_quotes(std::string(100000, 'a')).size(), 200U);
}

TEST(Text, DecodesEachEncoding) {
  for (const std::string &bytes :
       {"a\xC3\xA9\n"s, "\xEF\xBB\xBF\x61\xC3\xA9\r\n"s, "a\xE9\r"s, "a\xE9\r\n\x1A"s,
        "\xFF\xFE\x61\0\xE9\0\r\0\n\0"s, "\xFE\xFF\0a\0\xE9\0\n"s, "a\0\xE9\0\n\0"s,
        "\0a\0\xE9\0\n"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0"s,
        "\0\0\xFE\xFF\0\0\0a\0\0\0\xE9\0\0\0\n"s})
    EXPECT_EQ(decode_text(bytes), "aé\n") << testing::PrintToString(bytes);
  EXPECT_EQ(decode_text("\x80\x96\x9F"), "€–Ÿ");
  EXPECT_EQ(decode_text("\xFF\xFE\x35\xD8\xFE\xDE"), "\U0001D6FE");
}

TEST(Text, ReplacesBrokenCharacters) {
  EXPECT_EQ(decode_text("\xFF\xFE\x35\xD8"), "\uFFFD");
  EXPECT_EQ(decode_text("a\0\0\0\xFF\xFF\xFF\x7F"s), "a\uFFFD");
}

TEST(Text, ReadsOnlyRegularFilesWithinTheLimit) {
  const ScratchFolder folder;
  const auto file = folder.write("five", "12\0 5"s);
  EXPECT_EQ(read_bytes(file, 5), "12\0 5"s);
  EXPECT_THAT(message_of([&] { read_bytes(file, 4); }), HasSubstr("5 bytes; the limit is 4"));
  EXPECT_THAT(message_of([&] { read_bytes(folder.path, 4); }), HasSubstr("a folder"));
  EXPECT_THAT(message_of([&] { read_bytes(folder.path / "none", 4); }),
              HasSubstr("none: There is no such file"));
}

} // namespace tertium::base_tests
