#include "models/points/twin.hpp"
#include "support/shared_data.hpp"

namespace daavm::test::points {

TEST_CASE("points are read by their columns' names, or by position") {
  const PointPattern expected{{1.5, 2}, {3, 4}};
  for (const std::string text :
       {"1.5 2\n3 4\n", "\"X\"\t\"Y\"\r\n1.5\t2\r\n3\t4\r\n", "id,y,x,mark\n1,2,1.5,a\n2,4,3,b\n",
        "\"\",\"Easting\",\"Northing\"\n\"1\",1.5,2\n\"2\",3,4\n", "x;y\n1,5;2\n3;4\n"}) {
    CHECK(detail::parse_points(text, "a.csv", {}).points == expected);
  }
  const std::string unusual = "a,b,c\n9,1.5,2\n\n9,3,4\n";
  const PointFile chosen = detail::parse_points(unusual, "a.csv", {"b", "3"});
  CHECK(chosen.points == expected);
  CHECK(chosen.source.lines == std::vector<std::size_t>{2, 4});
  CHECK_THROWS_WITH(detail::parse_points(unusual, "a.csv", {}), mentions("option `x_column`"));
  CHECK_THROWS_WITH(detail::parse_points("x,y\n1,2\n3,NA\n", "a.csv", {}),
                    mentions("a.csv, line 3") && mentions("missing"));
}

TEST_CASE("a window's text is read, or refused with its form") {
  CHECK(read_window("rect:-1, 1,0,3e0").area() == 6);
  CHECK(read_window("disc:5,-5,2").contains({7, -5}));
  CHECK_THROWS_WITH(read_window("disc:1,2"), mentions("disc:X,Y,R takes 3 numbers"));
  CHECK_THROWS_WITH(read_window("rect:0,1,0,x"), mentions("'x' is not a number"));
  CHECK_THROWS_WITH(read_window("square:1"), mentions("polygon:FILE"));
  CHECK_THROWS_WITH(read_window("polygon:no such file"), mentions("no such file"));
}

TEST_CASE("any text gives a usable window or an InputError") {
  Rng rng{17};
  const std::vector<std::string> words{"0", "1",  "-1",  "2.5",    "7",      "1e308",
                                       "",  "NA", "1e9", "1e-320", "-1e308", "1e-9"};
  int usable = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::vector<std::string> numbers(2 + rng() % 4);
    for (std::string& number : numbers) number = words[rng() % words.size()];
    const std::string text = (rng() % 2 == 0 ? "disc:" : "rect:") + detail::join(numbers, ",");
    INFO(text);
    try {
      const Window window = read_window(text);
      REQUIRE(window.contains(window.draw(rng)));
      ++usable;
    } catch (const InputError&) {
      // The other right answer.
    }
  }
  CHECK(usable > 100);
}

TEST_CASE("the real patterns have their known statistics") {
  SKIP_WITHOUT_SHARED_DATA();
  const PointProcess rsv{read_points(data_file("rsv_1a2a.tsv")).points,
                         read_window("disc:2000,2000,1350"), AttractionRepulsion{}};
  CHECK_THAT(rsv.log_h(rsv.observed(), vector_of({2.96e-4, 1.34, 11.5, 0.22})),
             WithinAbs(-23877.8375, 1e-4));

  const nlohmann::json known = reference("strauss.json")[0];
  const PointProcess pines{read_points(data_file("swedish_pines.csv")).points,
                           read_window("rect:0,96,0,100"), Strauss{6.5}};
  CHECK(pines.counts(pines.observed()) == vector_of({known["points"], known["close_pairs"]}));
}

}  // namespace daavm::test::points
