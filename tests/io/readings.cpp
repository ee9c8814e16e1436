#include <string>
#include <vector>

#include "daavm/io/csv.hpp"
#include "daavm/io/grid.hpp"
#include "support/catch.hpp"
#include "support/table_text.hpp"

namespace daavm::test {
namespace {

using detail::Table;

std::string codes_of(const std::vector<Warning>& notices) {
  std::string codes;
  for (const Warning& notice : notices) codes += (codes.empty() ? "" : " ") + notice.code;
  return codes;
}

/// The cells, and then the notices' codes.
std::string seen(const Table& table) { return cells_as_text(table) + codes_of(table.notices()); }

TEST_CASE("a word above a lattice is a title, or gets a notice") {
  const auto grid = [](const std::string& text) { return seen(detail::parse_grid(text, "f")); };
  CHECK(grid("Meadow,,\na,a,b\na,b,b\n") == "a|a|b/a|b|b/title_skipped");
  CHECK(grid("Meadow;;\n1;1;2\n1;2;2\n") == "1|1|2/1|2|2/title_skipped");
  CHECK(grid("oak,,\nash,ash,elm\nash,,elm\n") == "oak||/ash|ash|elm/ash||elm/lone_label");
  CHECK(grid("2019,,\n1,1,2\n1,2,2\n") == "2019||/1|1|2/1|2|2/lone_label");
  CHECK(grid("a,a,b\na,b,b\nSource,,\n") == "a|a|b/a|b|b/Source||/lone_label");
  CHECK(grid("ash,,\nash,ash,elm\nash,elm,elm\n") == "ash||/ash|ash|elm/ash|elm|elm/");
}

TEST_CASE("a site table's other columns are passed over, and an odd pattern is named") {
  const auto grid = [](const std::string& text) { return seen(detail::parse_grid(text, "f")); };
  const std::string header = "barcode,array_row,array_col,tissue\n";
  CHECK(grid(header + "AA,0,0,1\nAC,0,1,2\nAG,1,0,1\nAT,1,1,1\n") == "1|2/1|1/columns_assumed");
  CHECK(grid(header + "AA,0,0,1\nAC,0,2,2\nAG,1,1,1\nAT,1,3,1\n") ==
        "1||2|/|1||1/columns_assumed hexagonal_sites");
  CHECK_THAT(grid("x,y,label\n3,40,a\n4,41,b\n17,2,a\n31,22,b\n"), mentions("scattered_sites"));
}

TEST_CASE("comments, mixed blanks and stray control characters do not stop a table") {
  const auto read = [](const std::string& text) { return seen(Table{text, "f"}); };
  CHECK(read("% sym unweighted\n% 2 3 3\n1 2\n2 3\n") == "1|2/2|3/");
  CHECK(read("%made by hand\n\n%%\nx,y\n1,2\n2,3\n") == "1|2/2|3/");
  CHECK(Table("% cover,x\n1,2\n", "f").names().at(0) == "% cover");
  CHECK(read("%a,%b\n%b,%c\n") == "%a|%b/%b|%c/");
  CHECK(read("1 2\t3\n4\t5 6\n") == "1|2|3/4|5|6/");
  CHECK(read("x\ty\n1\t2\n3 4\n5\t6\n") == "1|2/3|4/5|6/");
  CHECK(read("name\tn\nJo Ann\t1 000\nBo Li\t2 000\n") == "Jo Ann|1 000/Bo Li|2 000/");
  CHECK(read("x,note\n1,a\x0b\n2,b\n") == "1|a\u240b/2|b/control_character");
}

TEST_CASE("whole numbers may have their thousands marked either way") {
  const auto counts = [](const std::string& rows, const TableOptions& options = {}) {
    std::vector<Warning> notices;
    std::string text;
    for (const auto& count : Table("t;n\n" + rows, "f", {}, options).counts(1, notices)) {
      text += (count ? std::to_string(*count) : "NA") + " ";
    }
    return text + codes_of(notices);
  };
  CHECK(counts("1;850\n2;1.000\n") == "850 1000 thousands_mark");
  CHECK(counts("1;850\n2;1,000\n") == "850 1000 thousands_mark");
  CHECK(counts("1;1.000\n2;1.100\n3;NA\n") == "1000 1100 NA ");
  CHECK(counts("1;850\n2;1,100\n") == "850 1100 ");
  CHECK(counts("1;850.000\n2;1.000\n") == "850 1 thousands_mark");
  CHECK(counts("1;0.000\n2;1.000\n3;12.0\n") == "0 1 12 ");
  CHECK(counts("1;850\n2;1.000\n", {.decimal = '.'}) == "850 1 ");
  CHECK_THROWS_WITH(counts("1;850\n2;1.5\n"), mentions("line 3") && mentions("whole number"));
}

TEST_CASE("weeks are consecutive across the turn of an ISO or an epidemiological year") {
  const auto [weeks, system] = GENERATE(table<std::string, std::string>({
      {"2025-W53\n2026-W01", "epidemiological"},
      {"2026-W52\n2027-W01", "epidemiological"},
      {"2025-W52\n2026-W01", "ISO"},
      {"2026w53\n2027w01", "ISO"},
  }));
  const detail::Times times = Table{"week\n" + weeks, "f"}.times(0);
  CHECK(times.values[1] - times.values[0] == 7);
  CHECK_THAT(times.notices.at(0).message, mentions("as " + system) && mentions("option `weeks`"));
  const TableOptions iso{.weeks = WeekSystem::iso};
  const detail::Times chosen = Table("week\n2026-W52\n2027-W01", "f", {}, iso).times(0);
  CHECK(chosen.values[1] - chosen.values[0] == 14);
  CHECK_THROWS_WITH(Table("week\n2025-W53", "f", {}, iso).times(0), mentions("option `weeks`"));
}

TEST_CASE("a cell that was guarded against a spreadsheet reads back") {
  for (const std::string text : {"@kim", "-x", "=1+1", "+", "#tag", "%a", "{b", "NA", "it's"}) {
    const std::string cell = detail::csv_cell(text);
    const Table table{cell + "," + cell + "\n", "f", {}, {.header = false}};
    CHECK(cells_as_text(table) == text + "|" + text + "/");
    CHECK(table.quoted_missing(0, 1) == (text == "NA"));
  }
}

TEST_CASE("a file of another format is named, with how to export it") {
  using namespace std::string_literals;
  const auto [bytes, file, advice] = GENERATE(table<std::string, std::string, std::string>({
      {"PK\x03\x04...", "a.XLSX", "workbook; save the sheet as CSV"},
      {"\x1f\x8b\x08...", "a.rds", "R data file; load it in R"},
      {"X\n\0\0\0\3"s, "a", "write.csv"},
      {"\0\0\x27\x0a\0\0"s, "a.shp", "shapefile; export a window as GeoJSON"},
      {"II*\0"s, "a.tif", "gdal_translate"},
      {"graph [\n node [", "a", "GML network"},
      {"[\n {\"x\": 1}]", "a", "JSON, not a table"},
  }));
  CHECK_THROWS_WITH(Table(bytes, file), mentions(advice));
}

}  // namespace
}  // namespace daavm::test
