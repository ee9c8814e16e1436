#include <sstream>

#include "daavm/models/potts/read.hpp"
#include "support/catch.hpp"
#include "support/potts.hpp"

using namespace daavm;
using test::mentions;

namespace {

LatticeFile lattice_from(const std::string& text, int colors) {
  return detail::lattice_of({text, "grid.csv", {.kind = detail::TableShape::Kind::grid}}, colors);
}

}  // namespace

TEST_CASE("a lattice reads the same under any labels") {
  const Lattice expected{3, 3, {0, 0, 1, 1, Lattice::hole, 1, 2, 0, 0}};
  for (const std::string text :
       {"0,0,1\n1,NA,1\n2,0,0\n", "3,3,1\n1,,1\n2,3,3\n", "7 7.0 -1\n-1 NaN -1.0\n1e2 7 7\n",
        "oak;oak;ash\nash;NA;ash\n\"scots pine\";oak;oak\n", "1,0;1;2,5\n2,5;;2,5\n3;1;1\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,1,2\n\"2\",2,NA,2\n\"3\",4,1,1\n"}) {
    CAPTURE(text);
    CHECK(lattice_from(text, 3).lattice == expected);
    CHECK(lattice_from(text, 9).lattice == expected);
  }
  CHECK(lattice_from("b,a,b\n1.0,1,a\n", 3).labels == std::vector<std::string>{"b", "a", "1"});
}

TEST_CASE("a lattice with too many labels or ragged rows is refused by line") {
  CHECK_THROWS_WITH(lattice_from("1,2,1\n2,2,1\n1,3,1\n", 2),
                    mentions("grid.csv, line 3: '3' in column 2") && mentions("option `colors` 2"));
  CHECK_THROWS_WITH(lattice_from("1,2,1\n2,2\n1,1,1\n", 2), mentions("grid.csv, line 2"));
  CHECK_THROWS_WITH(lattice_from("1,2,1\n2,2,1\n1,1,1,2\n", 2), mentions("grid.csv, line 3"));
  CHECK_THROWS_WITH(lattice_from("1,2,1\n2,2,1\n", 256), mentions("between 2 and 255"));
}

TEST_CASE("a written lattice reads back with its holes and its statistic") {
  Rng rng{8};
  for (int trial = 0; trial < 50; ++trial) {
    const Lattice y = test::random_lattice(8 + trial % 7, 8 + trial % 5, 5, 0.1, rng);
    std::ostringstream text;
    write_lattice(text, y, {"2", "a, b"});
    const Lattice back = lattice_from(text.str(), 5).lattice;
    const Potts model{y, {.colors = 5}};
    CHECK(test::sites_of(back) == test::sites_of(y));
    CHECK(model.statistics(back) == model.statistics(y));
  }
}

TEST_CASE("a saved lattice of any shape reads back") {
  Rng rng;
  for (int trial = 0; trial < 400; ++trial) {
    const int colors = 2 + static_cast<int>(rng() % 30);
    Lattice lattice{static_cast<Index>(1 + rng() % 8), static_cast<Index>(1 + rng() % 6)};
    for (Index row = 0; row < lattice.rows(); ++row) {
      for (Index column = 0; column < lattice.columns(); ++column) {
        lattice.set(row, column, static_cast<int>(rng() % (colors + 1)) - 1);
      }
    }
    std::ostringstream saved;
    write_lattice(saved, lattice,
                  trial % 2 == 0 ? std::vector<std::string>{"x", "y", "@a", "Jo Ann", "#b", "-"}
                                 : std::vector<std::string>{});
    CAPTURE(saved.str());
    const Lattice read = detail::lattice_of(detail::parse_grid(saved.str(), "f"), colors).lattice;
    REQUIRE((read.rows() == lattice.rows() && read.columns() == lattice.columns()));
    for (Index row = 0; row < lattice.rows(); ++row) {
      for (Index column = 0; column < lattice.columns(); ++column) {
        REQUIRE((read(row, column) == read(0, 0)) == (lattice(row, column) == lattice(0, 0)));
      }
    }
  }
}
