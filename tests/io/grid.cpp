#include "daavm/io/grid.hpp"

#include <string>

#include "daavm/io/numeric_grid.hpp"
#include "support/catch.hpp"
#include "support/table_text.hpp"

namespace daavm::test {
namespace {

std::string grid_in(const std::string& bytes, const GridOptions& grid = {}) {
  return cells_as_text(detail::parse_grid(bytes, "f", {}, grid));
}

TEST_CASE("a lattice reads the same as a grid, as sites and as a PGM image") {
  const std::string saved = GENERATE(values<std::string>({
      "1,2,2\n3,1,2\n",
      "x,y,label\n1,1,1\n2,1,2\n3,1,2\n1,2,3\n2,2,1\n3,2,2\n",
      "cover;Y;X\n2;7,5;1\n1;7,5;0,67\n3;7,5;0,33\n1;5;0,33\n2;5;0,67\n2;5;1\n",
      "\"\",row,col,class,note\n1,0,0,1,a\n2,0,1,2,b\n3,0,2,2,c\n4,1,0,3,d\n5,1,1,1,e\n6,1,2,2,f\n",
      "P2\n# a comment\n3 2\n3\n1 2 2\n3 1 2\n",
      "P5 3 2 255\n\1\2\2\3\1\2",
      std::string("P5 3 2 300\n\0\1\0\2\0\2\0\3\0\1\0\2", 23),
  }));
  CAPTURE(saved);
  CHECK(grid_in(saved) == "1|2|2/3|1|2/");
}

TEST_CASE("sites that are left out are holes") {
  CHECK(grid_in("x,y,label\n0,0,a\n1,0,b\n3,0,NA\n3,1,a\n") == "a|b||NA/|||a/");
}

TEST_CASE("sites with no header are told from a narrow lattice") {
  std::string sites;
  for (int site = 0; site < 16; ++site) {
    sites +=
        std::to_string(site % 8) + " " + std::to_string(site / 8) + (site < 3 ? " 1\n" : " 0\n");
  }
  CHECK(grid_in(sites) == "1|1|1|0|0|0|0|0/0|0|0|0|0|0|0|0/");
  const std::string few = "1,1,1\n2,1,2\n3,1,2\n1,2,3\n2,2,1\n3,2,2\n";
  CHECK_THROWS_WITH(grid_in(few), mentions("option `layout` grid or sites"));
  CHECK(grid_in(few, {.layout = LatticeLayout::sites}) == "1|2|2/3|1|2/");
  CHECK(grid_in(few, {.layout = LatticeLayout::grid}).starts_with("1|1|1/2|1|2/"));
  CHECK(grid_in(few, {.x_column = "2", .y_column = "1"}) == "1|3/2|1/2|2/");
}

TEST_CASE("a bad list of sites or image is refused with its cause") {
  const auto fails = [](const std::string& bytes, const std::string& message) {
    CHECK_THROWS_WITH(grid_in(bytes), mentions(message));
  };
  fails("x,y,label\n1,1,a\n2,1,b\n1,1,b\n", "f, line 4: this site is on line 2 too");
  fails("x,y,label\n1,1,a\n2,1,b\n3.5,1,b\n",
        "line 4: '3.5' in column 'x' does not lie on an even");
  fails("x,y,a,b\n1,1,a,b\n", "option `label_column`");
  fails("P5 3 2 255\n\1\2", "ends too soon");
  fails("P2 2 1 3\n1 4\n", "above the stated largest");
  fails("P2 2 1 3\n1 2 3\n", "more pixels");
  fails("P5 4000000000 4000000000 255\n", "between 1 and 268435456 sites");
}

TEST_CASE("a message about a site names its own line") {
  const detail::Table grid = detail::parse_grid("x,y,label\n2,1,b\n1,1,a\n", "f");
  CHECK_THROWS_WITH(grid.fail(0, 0, "is odd"), "f, line 3: 'a' is odd");
}

const std::string raster = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n";

TEST_CASE("an ESRI ASCII grid's no-data cells are holes") {
  const std::string saved = GENERATE(values<std::string>({
      raster + "NODATA_value -1\n1 2 -1\n3 1 2\n",
      raster + "NODATA_value -1,0\n1 2 -1.000 3\n1 2",
      raster + "1 2 -9999\n3 1 2\n",
      raster + "nodata_value nan\n1 2 nan\n3 1 2\n",
      raster + "NODATA_value -3.4028234663852886e+38\n1 2 -3.402823e+38\n3 1 2\n",
      "\xef\xbb\xbfNCOLS,3,\r\nNROWS,2,\r\nXLLCENTER,1,\r\nYLLCENTER,1,\r\nDX,1,\r\nDY,2,\r\n"
      "NODATA_VALUE,0,\r\n1,2,0\r\n3,1,2\r\n",
  }));
  CAPTURE(saved);
  CHECK(grid_in(saved) == "1|2|/3|1|2/");
}

TEST_CASE("a damaged ESRI ASCII grid is refused with its cause") {
  CHECK_THROWS_WITH(grid_in(raster + "1 2 3\n3 1\n"),
                    mentions("end before the header's 2 rows of 3"));
  CHECK_THROWS_WITH(grid_in(raster + "1 2 3\n3 1 2\n1"),
                    mentions("line 8") && mentions("more cells"));
  CHECK_THROWS_WITH(grid_in(raster + "1 2 3\n3 x 2\n"), mentions("line 7") && mentions("'x'"));
  CHECK_THROWS_WITH(grid_in("ncols 1\nnrows 1\n1\n"), mentions("lacks cellsize"));
  CHECK_THROWS_WITH(grid_in("ncols 99999\nnrows 99999\n"), mentions("268435456 sites"));
}

TEST_CASE("a grid of measurements has its top row first, in every form") {
  const auto [saved, placed] = GENERATE(table<std::string, bool>({
      {"0.5,1.5,NA\n3,4,5.25\n", false},
      {"V1;V2;V3\n0,5;1,5;\n3;4;5,25\n", false},
      {",0,1,2\n0,0.5,1.5,\n1,3,4,5.25\n", false},
      {"row,col,soil\n1,1,0.5\n1,2,1.5\n2,1,3\n2,2,4\n2,3,5.25\n", false},
      {raster + "NODATA_value -1\n0.5 1.5 -1\n3 4 5.25\n", true},
      {"x,y,soil\n11,21,3\n13,21,4\n15,21,5.25\n11,23,0.5\n13,23,1.5\n", true},
  }));
  CAPTURE(saved);
  std::vector<Warning> notices;
  const detail::NumericGrid grid = detail::parse_numeric_grid(saved, "f", {}, notices);
  REQUIRE((grid.values.rows() == 2 && grid.values.cols() == 3));
  CHECK((grid.values(0, 0) == 0.5 && grid.values(1, 2) == 5.25 && std::isnan(grid.values(0, 2))));
  CHECK(notices.empty());
  REQUIRE(grid.extent.has_value() == placed);
  if (const auto& extent = grid.extent) {
    CHECK((extent->left == 10 && extent->bottom == 20 && extent->cell_width == 2 &&
           extent->cell_height == 2));
  }
}

}  // namespace
}  // namespace daavm::test
