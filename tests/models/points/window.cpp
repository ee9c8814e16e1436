#include <numbers>

#include "models/points/twin.hpp"

namespace daavm::test::points {

TEST_CASE("a window knows its area, and holds its boundary") {
  for (const Point shift : {Point{}, Point{512'345.1, 6'123'456.7}}) {
    const auto at = [&](double x, double y) { return Point{shift.x + x, shift.y + y}; };
    const Window disc = Window::disc(shift, 0.5);
    CHECK_THAT(disc.area(), WithinRel(std::numbers::pi / 4));
    CHECK(disc.contains(at(0.3, 0.4)));
    CHECK_FALSE(disc.contains(at(0.3, 0.400001)));

    const Window rectangle = Window::rectangle(shift.x, shift.x + 2, shift.y, shift.y + 3);
    CHECK_THAT(rectangle.area(), WithinRel(6, 1e-9));
    for (const Point p : {at(0, 0), at(2, 3), at(1, 3), at(2, 1)}) CHECK(rectangle.contains(p));
    CHECK_FALSE(rectangle.contains(at(2.000001, 1)));

    const Window polygon = notched(1, shift);
    CHECK_THAT(polygon.area(), WithinRel(81.5, 1e-9));
    for (const Point p : {at(5, 3), at(5.1, 3.6), at(1, 3), at(9, 9)}) CHECK(polygon.contains(p));
    for (const Point p : {at(5, 3.00001), at(4, 9), at(0.5, 9)}) CHECK_FALSE(polygon.contains(p));
  }
}

TEST_CASE("a polygon may run either way, and repeat its first vertex") {
  CHECK(Window::polygon({{0, 0}, {0, 3}, {4, 0}}).area() == 6);
  CHECK(Window::polygon({{0, 0}, {4, 0}, {0, 3}, {0, 0}}).area() == 6);
}

TEST_CASE("an outline is refused as crossed, or else its window is what it goes round once") {
  // Its lobes cancel in the shoelace formula.
  CHECK_THROWS_WITH(Window::polygon({{4, 0},
                                     {4, 4},
                                     {2, 0},
                                     {0, 4},
                                     {0, 0},
                                     {4, 0},
                                     {4, 8},
                                     {2, 4},
                                     {0, 0},
                                     {4, 0},
                                     {4, 8},
                                     {2, 0},
                                     {0, 4}}),
                    mentions("crosses itself"));
  Rng rng{2};
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    PointPattern outline(4 + trial % 6);
    for (Point& vertex : outline)
      vertex = {std::floor(4 * rng.uniform()), std::floor(4 * rng.uniform())};
    double shoelace = 0;
    for (Point a = outline.back(); const Point& b : outline) {
      shoelace += (a.x * b.y - b.x * a.y) / 2;
      a = b;
    }
    try {
      const Window window = Window::polygon(outline);
      ++accepted;
      REQUIRE_THAT(window.area(), WithinAbs(std::abs(shoelace), 1e-9));
      REQUIRE(std::ranges::all_of(uniform_points(window, 30, rng),
                                  [&](Point p) { return window.contains(p); }));
    } catch (const InputError& error) {
      REQUIRE_THAT(error.what(), mentions("crosses itself") || mentions("no area"));
    }
  }
  CHECK(accepted > 500);
}

TEST_CASE("draws and even points are uniform in a window") {
  Rng rng{1};
  const Window probe = Window::disc({7.5, 2.5}, 1.5);
  for (const Window& window :
       {Window::disc({5, 1}, 6), Window::rectangle(0, 9, 0, 5), notched(),
        Window::disc({5, 0}, 6).parts(3)[0], Window::rectangle(-9, 10, 0, 5).parts(2)[1]}) {
    const double share = probe.area() / window.area();
    for (const PointPattern& x :
         {uniform_points(window, 40'000, rng), window.even_points(40'000)}) {
      CHECK(std::ranges::all_of(x, [&](Point p) { return window.contains(p); }));
      Average hits;
      for (const Point& p : x) hits.add(probe.contains(p) ? 1 : 0);
      CHECK(hits.errors_from(share) < 4);
    }
  }
}

TEST_CASE("a window's parts have equal areas and cover it evenly") {
  Rng rng{2};
  const int count = GENERATE(2, 5, 6);
  for (const auto& [window, layers] :
       {std::pair{Window::disc({3, 4}, 2), 4}, std::pair{notched(), 1}}) {
    const std::vector<Window> parts = window.parts(count);
    REQUIRE(std::ssize(parts) == layers * count);
    for (const Window& part : parts)
      CHECK_THAT(part.area() * count, WithinRel(window.area(), 1e-6));
    for (const Point p : uniform_points(window, 200, rng)) {
      CHECK(std::ranges::count_if(parts, [&](const Window& w) { return w.contains(p); }) == layers);
    }
  }
}

TEST_CASE("a ring inside another is a hole, whichever way they run") {
  const auto square = [](double x, double y, double side) {
    return PointPattern{{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
  };
  // A hole, its island, the piece that holds them, a piece that touches it and one apart.
  std::vector rings{square(2, 2, 6), square(4, 4, 2), square(0, 0, 10), square(10, 0, 3),
                    square(20, 0, 1)};
  std::ranges::reverse(rings[GENERATE(0, 1, 2, 3)]);
  const Window window = Window::from_rings(rings);
  CHECK_THAT(window.area(), WithinRel(100 - 36 + 4 + 9 + 1, 1e-12));
  CHECK(window.rings() == rings);
  for (const Point p : PointPattern{{1, 1}, {5, 5}, {2, 3}, {11, 1}, {20.5, 0.5}})
    CHECK(window.contains(p));
  for (const Point p : PointPattern{{3, 3}, {15, 1}, {11, 4}}) CHECK_FALSE(window.contains(p));
  Rng rng{3};
  Average on_island;
  for (const Point p : uniform_points(window, 5000, rng)) {
    REQUIRE(window.contains(p));
    on_island.add(std::abs(p.x - 5) < 1 && std::abs(p.y - 5) < 1 ? 1 : 0);
  }
  CHECK(on_island.errors_from(4.0 / 78) < 4);
  for (const Window& part : window.parts(3)) CHECK_THAT(part.area(), WithinRel(26, 1e-6));

  for (const PointPattern& other : {square(8, 8, 3), square(9, 9, 5), square(0, 0, 10)}) {
    CHECK_THROWS_WITH(Window::from_rings({square(0, 0, 10), other}), mentions("cross each other"));
  }
  // Past a crossing the gaps have negative widths, which must not cancel the other signs of it.
  CHECK_THROWS_WITH(Window::from_rings({{{2, 0}, {9, 0}, {0, 9}},
                                        {{0, 1}, {2, 1}, {1, 0}, {9, 3}, {9, 8}},
                                        {{1, 1}, {2, 0}, {1, 2}}}),
                    mentions("cross each other"));
  CHECK_THROWS_WITH(Window::from_rings({square(0, 0, 1), {{5, 5}, {6, 6}}}), mentions("ring 2"));
}

TEST_CASE("rings that touch anywhere make the window that their parity does, or cross") {
  Rng rng{4};
  int accepted = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    // Triangles and boxes on a small grid share edges and vertices. A slant makes those inexact.
    const double slant = trial % 2 == 0 ? 0 : 0.3;
    const auto corner = [&] {
      return Point{std::floor(5 * rng.uniform()), std::floor(5 * rng.uniform())};
    };
    std::vector<PointPattern> rings(2 + trial % 3);
    std::vector<Window> alone;
    for (PointPattern& ring : rings) {
      do {
        const Point a = corner(), b = corner();
        ring = rng.uniform() < 0.5 ? PointPattern{a, b, corner()}
                                   : PointPattern{a, {b.x, a.y}, b, {a.x, b.y}};
      } while (detail::signed_area(ring) == 0);
      for (Point& p : ring) p = {p.x + slant * p.y, p.y - slant * p.x};
      alone.push_back(Window::polygon(ring));
    }
    // Two rings are sound if they are apart, or if one is smaller and inside the other.
    bool is_sound = true;
    double area = 0;
    for (const Window& own : alone) {
      const PointPattern points = own.even_points(400);
      int sign = 1;
      for (const Window& other : alone) {
        if (&other == &own || other.area() < own.area() - 1e-9) continue;
        const auto inside =
            std::ranges::count_if(points, [&](Point p) { return other.contains(p); });
        if (inside == 0) continue;
        is_sound = is_sound && inside == std::ssize(points) && other.area() > own.area() + 1e-9;
        sign = -sign;
      }
      area += sign * own.area();
    }
    try {
      const Window window = Window::from_rings(rings);
      ++accepted;
      if (is_sound) REQUIRE_THAT(window.area(), WithinAbs(area, 1e-9));
      REQUIRE(std::ranges::all_of(uniform_points(window, 10, rng), [&](Point p) {
        return std::ranges::count_if(alone, [&](const Window& w) { return w.contains(p); }) % 2 ==
               1;
      }));
    } catch (const InputError& error) {
      REQUIRE_THAT(error.what(), mentions("cross each other") || mentions("no area"));
    }
  }
  CHECK(accepted > 400);
}

TEST_CASE("a window of many holes has few triangles, and rings may nest only so deep") {
  Rng rng{5};
  std::vector<PointPattern> rings{{{0, 0}, {40, 0}, {40, 40}, {0, 40}}};
  double area = 1600;
  for (int cell = 0; cell < 1600; ++cell) {
    const auto at = [&](double x, double y) {
      return Point{cell % 40 + x + 0.2 * rng.uniform(),
                   std::floor(cell / 40.0) + y + 0.2 * rng.uniform()};
    };
    rings.push_back({at(0.1, 0.1), at(0.7, 0.1), at(0.7, 0.7), at(0.1, 0.7)});
    area -= detail::signed_area(rings.back());
  }
  const std::vector<detail::Triangle> triangles = detail::triangulate(rings);
  CHECK_THAT(detail::total_area(triangles), WithinRel(area, 1e-10));
  CHECK(triangles.size() < 16 * rings.size());
  rings.clear();
  for (int r = 1; r <= 33; ++r) {
    const double half = r;
    rings.push_back({{-half, -half}, {half, -half}, {half, half}, {-half, half}});
  }
  CHECK_THROWS_WITH(Window::from_rings(rings), mentions("limit of 32"));
}

TEST_CASE("an unusable window is refused") {
  CHECK_THROWS_WITH(Window::disc({0, 0}, 0), mentions("positive radius"));
  CHECK_THROWS_WITH(Window::disc({0, 0}, detail::infinity), mentions("too large"));
  CHECK_THROWS_WITH(Window::disc({1e15, 0}, 1), mentions("too small"));
  CHECK_THROWS_WITH(Window::rectangle(0, 0, 96, 100), mentions("X0 < X1"));
  CHECK_THROWS_WITH(Window::polygon({{0, 0}, {1, 1}}), mentions("3 to"));
  CHECK_THROWS_WITH(Window::polygon({{0, 0}, {1, 1}, {2, 2}}), mentions("no area"));
  CHECK_THROWS_WITH(Window::polygon({{0, 0}, {1, 0}, {0, 1}, {1, 1}}), mentions("crosses itself"));
  CHECK_THROWS_WITH(Window::polygon({{0, 0}, {4, 2}, {4, 0}, {0, 3}}), mentions("crosses itself"));
  CHECK_THROWS_WITH(Window::polygon({{0, 0}, {1, 0}, {0, std::nan("")}}), mentions("finite"));
}

}  // namespace daavm::test::points
