#include "daavm/io/table.hpp"

#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/table_text.hpp"

namespace daavm::test {
namespace {

using detail::Table;
using detail::TableShape;
using Kind = TableShape::Kind;

std::string cells_in(const std::string& bytes, const TableShape& shape = {},
                     const TableOptions& options = {}) {
  return cells_as_text(Table{bytes, "f.csv", shape, options});
}

std::vector<double> points_in(const std::string& bytes, const TableOptions& options = {}) {
  const Table table{bytes, "f.csv", {.names = {"x", "y"}, .positional = 2}, options};
  const std::vector<int> columns =
      table.require_columns({{"x_column", "", {"x"}}, {"y_column", "", {"y"}}});
  std::vector<double> values;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const int column : columns) values.push_back(table.number(row, column));
  }
  return values;
}

std::string as_utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii) {
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  }
  return bytes;
}

TEST_CASE("every way of saving a table gives the clean file's numbers") {
  const std::string clean = "x,y\n1.5,2\n-3,1234.25\n5,6\n";
  const std::string saved = GENERATE_COPY(values<std::string>({
      clean,
      "\xef\xbb\xbf" + clean,
      "\xff\xfe" + as_utf16(clean, false),
      "\xfe\xff" + as_utf16(clean, true),
      as_utf16(clean, false),
      "x,y\r\n1.5,2\r\n-3,1234.25\r\n5,6",
      "x,y\r1.5,2\r-3,1234.25\r5,6\r",
      "x\ty\n1.5\t2\n-3\t1234.25\n5\t6\n",
      "x\t\ty\n1.5\t\t2\n-3\t1234.25\n5\t6\n",
      "  x   y\n1.5   2\n -3 1234.25 \n5 6\n",
      "x;y\n1,5;2\n-3;1234,25\n5;6\n",
      "1,5;2\n-3;1.234,25\n5;6\n",
      "x y\n1,5 2\n-3 1234,25\n5 6\n",
      "\"x\",\"y\"\n\"1.5\",\"2\"\n\"-3\",\"1,234.25\"\n\"5\",\"6\"\n",
      "x, y \n1.5, 2\n\n  \n\xe2\x88\x92"
      "3, 1234.25\n,\n+5, 6e0\n,\n\n",
      "# made, by; hand\nx,y\n1.5,2 # odd\n#9,9\n-3,1234.25\n5,6\n",
      "1.5,2\n-3,1234.25\n5,6\n",
      "Trees of the plot\nx,y\n1.5,2\n-3,1234.25\n5,6\n",
      "Trees of the plot\n1.5,2\n-3,1234.25\n5,6\n",
      "Trees of the plot\nx y\n1.5 2\n-3 1234.25\n5 6\n",
      "Trees,\n,\nx,y\n1.5,2\n-3,1234.25\n5,6\n",
      "Trees, north plot\nx,y\n1.5,2\n-3,1234.25\n5,6\n",
      "Y,X\n2,1.5\n1234.25,-3\n6,5\n",
      "east,north\n1.5,2\n-3,1234.25\n5,6\n",
      "\"\",\"x\",\"y\"\n\"1\",1.5,2\n\"2\",-3,1234.25\n\"3\",5,6\n",
      "\"x\" \"y\"\n\"1\" 1.5 2\n\"2\" -3 1234.25\n\"3\" 5 6\n",
      "\"a\" \"b\"\n\"1\" 1.5 2\n\"2\" -3 1234.25\n\"3\" 5 6\n",
      ",0,1\n0,1.5,2\n1,-3,1234.25\n2,5,6\n",
      "sep=;\nx;y\n1.5;2\n-3;1234.25\n5;6\n",
      "x,y,\n1.5,2,\n-3,1234.25,\n5,6,\n",
      "x,y\n1.5,2,\n-3,1234.25,\n5,6,\n",
      "note,x,y\n\"a, \"\"b\"\"\nc\",1.5,2\ncaf\xe9,-3,1234.25\n,5,6\n",
  }));
  CAPTURE(saved);
  CHECK(points_in(saved) == std::vector<double>{1.5, 2, -3, 1234.25, 5, 6});
}

TEST_CASE("a bad table's error names the file, the line and the cause") {
  const auto fails = [](const std::string& bytes, const std::string& message) {
    CAPTURE(bytes);
    CHECK_THROWS_WITH(points_in(bytes), mentions(message));
  };
  fails("", "f.csv: the file holds no data");
  fails("x,y\n1,2\n\n3,abc\n", "f.csv, line 4: 'abc' in column 'y' is not a finite number");
  fails("x,y\n1,NA\n", "line 2: 'NA' in column 'y' is missing");
  fails("x,y\n1,2\n1,inf\n3,4\n", "line 3: 'inf'");
  fails("x,y\n1,2\n3\n4,5\n", "line 3: this row has 1 cell, but the header has 2");
  fails("1,2\n3,4,5\n6,7\n", "line 2: this row has 3 cells, but other rows have 2");
  fails("x,y\n1,\"2\n3,4\n", "line 2: a quote opens here and never closes");
  fails("a,b,c\n1,2,3\n", "no column 'x' among 'a', 'b', 'c'; name it with option `x_column`");
  fails("x,x,y\n1,2,3\n", "two columns are named 'x'");
  fails("x\ty\n1,234\t5\n", "'1,234' in column 'x' reads two ways; use option `decimal`");
  fails("1,5,6\n2,7,8\n3,9,1\n", "use option `row_names` yes or no");
  fails("1x,2\n3,4\n5,6\n", "line 1: cannot tell whether this row names the columns");
  fails("PK\x03\x04...", "save it as CSV");
  fails(std::string("x,y\n1,\0", 7), "line 2: binary data");
}

TEST_CASE("options settle what a table leaves open") {
  CHECK(points_in("x\ty\n1,234\t5\n", {.decimal = '.'}) == std::vector<double>{1234, 5});
  CHECK(points_in("x\ty\n1,234\t5\n", {.decimal = ','}) == std::vector<double>{1.234, 5});
  CHECK(points_in("1,5,6\n2,7,8\n3,9,1\n", {.row_names = true}).front() == 5);
  CHECK(points_in("0,1\n5,6\n", {.header = true}) == std::vector<double>{5, 6});
  CHECK(points_in("7\n1:2\n", {.separator = ':', .skip = 1}) == std::vector<double>{1, 2});
  const Table table{"east,north\n1,2\n", "f.csv"};
  CHECK(table.find_column({"x_column", "2", {}}) == 1);
  CHECK_THROWS_WITH(table.find_column({"x_column", "nroth", {}}),
                    mentions("did you mean 'north'?"));
}

TEST_CASE("a first row of words is a header only on evidence") {
  const TableShape edges{.names = {"from", "to"}};
  CHECK(cells_in("From,To\nJo Ann,Bo\n", edges) == "Jo Ann|Bo/");
  CHECK(cells_in("al,bo\nbo,cy\n", edges) == "al|bo/bo|cy/");
  CHECK_THROWS_WITH(cells_in("al,bo\ncy,di\n", edges), mentions("option `header` yes or no"));
  const TableShape known{.is_value = [](std::string_view id) { return id.size() == 2; }};
  CHECK(cells_in("al,bo\ncy,di\n", known) == "al|bo/cy|di/");
  CHECK(cells_in("ego,alter\ncy,di\n", known) == "cy|di/");
  CHECK(cells_in("1 2 {}\n2 3 {'weight': 1, 'a': 2}\n") == "1|2|{}/2|3|{'weight': 1, 'a': 2}/");
  CHECK(cells_in("id\nJo Ann\nBo Li\n", {.names = {"id"}}) == "Jo Ann/Bo Li/");
  CHECK(cells_in("#a,#b\n#b,#c\n") == "#a|#b/#b|#c/");
  CHECK(Table("from,to\n", "f.csv", edges).rows() == 0);
}

TEST_CASE("a grid reads the same under R's and pandas' names") {
  const std::string saved = GENERATE(values<std::string>({
      "1,2,1,1,2\n2,,1,2,2\n1,1,2,2,1\n",
      "V1,V2,V3,V4,V5\n1,2,1,1,2\n2,,1,2,2\n1,1,2,2,1\n",
      "0,1,2,3,4\n1,2,1,1,2\n2,,1,2,2\n1,1,2,2,1\n",
      ",0,1,2,3,4\n0,1,2,1,1,2\n1,2,,1,2,2\n2,1,1,2,2,1\n",
      "\"\",V1,V2,V3,V4,V5\n1,1,2,1,1,2\n2,2,,1,2,2\n3,1,1,2,2,1\n",
      "V1 V2 V3 V4 V5\n1 1 2 1 1 2\n2 2 \"\" 1 2 2\n3 1 1 2 2 1\n",
      "My plot,,,,\n,,,,\n1,2,1,1,2\n2,,1,2,2\n1,1,2,2,1\n,,,,\n",
  }));
  CAPTURE(saved);
  CHECK(cells_in(saved, {.kind = Kind::grid}) == "1|2|1|1|2/2||1|2|2/1|1|2|2|1/");
}

TEST_CASE("a grid's labels and holes are not taken for names") {
  const TableShape grid{.kind = Kind::grid};
  CHECK(cells_in("0,1\n1,0\n", grid) == "0|1/1|0/");
  CHECK(cells_in(",1,2\n,,\n1,1,2\n", grid) == "|1|2/||/1|1|2/");
  CHECK(cells_in("oak ash\nash ash\n", grid) == "oak|ash/ash|ash/");
  CHECK_THROWS_WITH(cells_in("1,2\n1,2,1\n2,2,1\n", grid), mentions("line 1: this row has 2"));
  CHECK_THROWS_WITH(cells_in("0,1,2,3,4\n4,4,3,2,1\n0,0,1,1,1\n", grid),
                    mentions("option `header`"));
}

TEST_CASE("a square matrix reads with or without names") {
  const std::string saved = GENERATE(values<std::string>({
      "0,1,0\n1,0,1\n0,1,0\n",
      "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
      "0,1,2\n0,1,0\n1,0,1\n0,1,0\n",
      "a,0,1,0\nb,1,0,1\nc,0,1,0\n",
      ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
      "id,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
      "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
  }));
  CAPTURE(saved);
  CHECK(cells_in(saved, {.kind = Kind::square}) == "0|1|0/1|0|1/0|1|0/");
}

TEST_CASE("dates become days") {
  const std::string saved = GENERATE(values<std::string>(
      {"2024-02-05\n2024-02-19", "2024/2/5\n2024/2/19", "05.02.2024\n19.02.2024", "2/5/24\n2/19/24",
       "5 Feb 2024\n19-Feb-24", "\"February 5, 2024\"\n\"Feb 19, 2024\"", "2024-W06\n2024W08",
       "2024-02-05T00:00:00Z\n2024-02-19 12:00 AM"}));
  CAPTURE(saved);
  const Table table{"date\n" + saved, "f.csv", {.names = {"date"}}, {.separator = ','}};
  CHECK(table.times(0).values == std::vector<double>{19758, 19772});
}

TEST_CASE("a doubtful date or gap is refused") {
  const std::string doubtful = "date\n01/02/2024\n08/02/2024\n";
  CHECK_THROWS_WITH(Table(doubtful, "f.csv").times(0), mentions("option `dates` dmy or mdy"));
  CHECK(Table(doubtful, "f.csv", {}, {.dates = DateOrder::day_first}).times(0).values[1] == 19761);
  CHECK_THROWS_WITH(Table("t\n2023-02-22\n2023-02-29\n2023-03-07\n", "f.csv").times(0),
                    mentions("line 3"));
  CHECK_THROWS_WITH(cells_in("n\n1\n\n3\n", {.ordered = true}), mentions("line 3: an empty line"));
  CHECK(cells_in("n\n1\n\"\"\n3\n", {.ordered = true}) == "1//3/");
}

TEST_CASE("a legacy code page is decoded, with a notice") {
  const Table table{"id,n\nZo\xeb \x80,1\n", "f.csv"};
  CHECK(table.text(0, 0) == "Zo\u00eb \u20ac");
  CHECK(table.notices().at(0).code == "legacy_encoding");
}

TEST_CASE("labels that look the same are the same") {
  CHECK(cells_in("id,n\nZoe\u0308,\uff11\uff0e5\n\uff41\uff0cb,2\n") == "Zo\u00eb|1.5/a\uff0cb|2/");
}

TEST_CASE("what may be a mistake gets a notice") {
  const auto noticed = [](const std::string& rows, const std::string& code,
                          const std::string& cells) {
    const Table table{"id,n\n" + rows, "f.csv", {.names = {"id"}}};
    CHECK(cells_as_text(table) == cells);
    CHECK((table.notices().empty() ? "" : table.notices().front().code) == code);
  };
  noticed("a,1\n#DIV/0!,2\n", "formula_error", "a|1/#DIV/0!|2/");
  noticed("a,1\n#b,2\n", "comment_skipped", "a|1/");
  noticed("a,1\n# b,2\n", "", "a|1/");
  noticed("oak,1\nOak.,2\n", "similar_labels", "oak|1/Oak.|2/");
  noticed("a,1\nb,2\nTotal,3\n", "totals_skipped", "a|1/b|2/");
  noticed("Shell,1\nEsso,2\nTotal,4\n", "", "Shell|1/Esso|2/Total|4/");
  CHECK_THROWS_WITH(points_in("x,y\n#REF!,1\n2,3\n"), mentions("'#REF!' in column 'x' is missing"));
}

}  // namespace
}  // namespace daavm::test
