#include "models/points/twin.hpp"

namespace daavm::test::points {

TEST_CASE("a point outside the window, or not a number, is named") {
  const Window window = Window::rectangle(0, 1, 0, 1);
  CHECK_THROWS_WITH(PointProcess({{1, 1}, {2, 0.5}, {0, -1}}, window, Strauss{1}),
                    "point 2: (2, 0.5) lies outside the window, and 1 more do not lie in it");
  CHECK_THROWS_WITH(PointProcess({{0, std::nan("")}}, window, Strauss{1}, {{"a.csv", {7}}}),
                    mentions("a.csv, line 7") && mentions("not finite"));
}

TEST_CASE("equal points and points within the hard core are both named") {
  const Window window = Window::rectangle(0, 9, 0, 9);
  const PointPattern equal{{5, 5}, {1, 2}, {8, 8}, {1, 2}};
  CHECK_THROWS_WITH(PointProcess(equal, window, AttractionRepulsion{}),
                    mentions("points 2 and 4") && mentions("likelihood is zero"));
  CHECK_THROWS_WITH(PointProcess({{5, 5}, {0, 0}, {3, 4}}, window, StraussHard{4, 3}),
                    mentions("points 1 and 3") && mentions("within the hard core"));

  const PointProcess strauss{equal, window, Strauss{1}};
  REQUIRE(strauss.notices().size() == 1);
  CHECK(strauss.notices()[0].code == "duplicate_points");
  CHECK_THAT(strauss.notices()[0].message, mentions("points 2 and 4"));
  CHECK(strauss.counts(equal)[1] == 1);
}

TEST_CASE("unusable settings and parameters of a point process are refused") {
  const Window window = Window::disc({0, 0}, 1);
  CHECK_THROWS_WITH(PointProcess({}, window, Strauss{-1}), mentions("radius"));
  CHECK_THROWS_WITH(PointProcess({}, window, StraussHard{1, 1}), mentions("less than the radius"));
  CHECK_THROWS_WITH(PointProcess({}, window, StraussHard{1, 0}), mentions("positive"));
  CHECK_THROWS_WITH(PointProcess({}, window, Geyer{1, 0}), mentions("saturation"));
  CHECK_THROWS_WITH(PointProcess({}, window, AttractionRepulsion{.cap = -1}), mentions("cap"));
  CHECK_THROWS_WITH(PointProcess({}, window, PowerLaw{}).default_prior(), mentions("no default"));

  const PointProcess strauss{{}, window, Strauss{1}};
  CHECK_THROWS_WITH(strauss.log_h({}, vector_of({1, 1.5})), mentions("gamma must lie"));
  CHECK_THROWS_WITH(strauss.log_h({}, vector_of({0, 1})), mentions("beta must lie"));
  CHECK_THROWS_WITH(strauss.log_h({}, vector_of({1})), mentions("2 values"));
}

TEST_CASE("a user's phi that is negative is an error, in log h and in the sampler") {
  struct Negative : PowerLaw {
    [[nodiscard]] static double phi(double /*distance*/, const Vector& /*theta*/) { return -1; }
  };
  Rng rng{14};
  PointPattern y{{0, 0}, {0, 1}};
  const PointProcess model{y, Window::disc({0, 0}, 1), Negative{}};
  CHECK_THROWS_AS(model.log_h(y, vector_of({1, 1})), ModelError);
  CHECK_THROWS_AS(model.advance(y, vector_of({1, 1}), 1, rng), ModelError);
}

}  // namespace daavm::test::points
