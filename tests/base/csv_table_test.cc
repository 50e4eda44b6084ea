#include "base/formulas/csv_table.h"

#include "test_support.h"

namespace tertium {
namespace {

std::vector<Table::Row> csv_rows(const std::string &text, const std::string &column = "",
                                 unsigned int n_arguments = 1) {
  return read_csv_table(ScratchFolder().write("a.csv", text), n_arguments, column);
}

std::string csv_refusal(const std::string &text, const std::string &column = "",
                        unsigned int n_arguments = 1) {
  return message_of<std::invalid_argument>([&] { csv_rows(text, column, n_arguments); });
}

TEST(CsvTable, PassesOverTitlesAndComments) {
  for (const std::string titles :
       {"", "time,u\n", "time,u\ns,mm\n", "Test 3\n", "Specimen,3\ntime,u\n", "time,20 mm\n",
        "time,u,2024\n", "#0.5,3\n", "# Rate,100\n", "#####\n", "#time,u\n"}) {
    const std::vector<Table::Row> rows = csv_rows(titles + "0,5\n1,7\n");
    ASSERT_EQ(rows.size(), 2U) << titles;
    EXPECT_THAT(rows[0].numbers, testing::ElementsAre(0, 5)) << titles;
  }
  EXPECT_THAT(csv_rows("strain,20,100\n0,5,4\n", "100").at(0).numbers, testing::ElementsAre(0, 4));
}

TEST(CsvTable, RefusesADamagedFirstRowByItsLine) {
  for (const std::string first : {"O,0", "l.5,2e-3", "start,-1", "O,O", "NaN,", "#REF!,0"}) {
    EXPECT_TRUE(
        mentions(csv_refusal("time,u\n" + first + "\n2,7\n"), {"a.csv:2:", "not a number"}));
    EXPECT_TRUE(mentions(csv_refusal(first + "\n2,7\n"), {"a.csv:1:", "not a number"}));
  }
  EXPECT_TRUE(mentions(csv_refusal("t;u\nO;0,5\nl;1\n2;7\n"), {"a.csv:2:", "'O'"}));
  EXPECT_TRUE(mentions(csv_refusal("t,u,f\nx,,3\n2,7,4\n", "f"), {"a.csv:2:", "'x'"}));
  EXPECT_TRUE(mentions(csv_refusal("x,2,3\n2,7,4\n", "2"), {"a.csv:1:", "'x'"}));
  EXPECT_TRUE(mentions(csv_refusal("x,20,y\n2,20,4\n", "", 2), {"a.csv:1:", "'x'"}));
}

TEST(CsvTable, TakesNoErrorValueOfASpreadsheetForAComment) {
  for (const std::string error : {"#N/A", "#DIV/0!", "#NAME?", "###"})
    EXPECT_TRUE(mentions(csv_refusal("0,5\n" + error + ",6\n2,7\n"), {"a.csv:2:", error.c_str()}));
}

} // namespace
} // namespace tertium
