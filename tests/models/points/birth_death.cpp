#include "daavm/models/points/birth_death.hpp"

#include <array>

#include "daavm/models/points/scan_kernels.hpp"
#include "models/points/twin.hpp"

namespace daavm::test::points {
namespace {

/// A chain that stays open, so that a test can look at its grid.
struct OpenChain {
  detail::Potential potential;
  detail::BirthDeathSpace space{};
  detail::BirthDeathTask task;
  detail::BirthDeathChain chain;

  OpenChain(const Case& c, PointPattern& x, const Window& window, Simd simd)
      : potential(c.interaction.potential(c.theta)),
        task{window, potential, c.interaction.reach, detail::scan_kernel(simd), x.size(), 100'000},
        chain(x, space, task) {}

  /// The change in log h that the kernel finds for a move.
  double change(Point p, float sign) {
    std::array<detail::Move, 1> moves{{{.point = p, .sign = sign}}};
    space.neighbours.fit(9 + space.grid.overflow_blocks());
    task.kernel.scan(space.grid, {potential, task.reach, space.grid.ticks_per_unit()}, moves,
                     space.neighbours, {});
    if (moves[0].blocked) return impossible;
    return sign * potential.log_activity + potential.weight * moves[0].change;
  }
};

void check_moves(const Case& c, OpenChain& open, const PointPattern& x,
                 const PointPattern& births) {
  const double whole = c.twin.log_h(x);
  for (std::size_t k = 0; k < births.size(); ++k) {
    PointPattern changed = x;
    changed.push_back(births[k]);
    CHECK_THAT(open.change(births[k], 1), WithinAbs(c.twin.log_h(changed) - whole, 2e-4));
    changed = x;
    changed.erase(changed.begin() + static_cast<std::ptrdiff_t>(k));
    CHECK_THAT(open.change(x[k], -1), WithinAbs(c.twin.log_h(changed) - whole, 2e-4));
  }
}

}  // namespace

TEST_CASE("every kernel agrees with the all-pairs twin, after a long chain on the map") {
  Rng rng{6};
  const Window window = notched(3, {512'345, 6'123'456});
  for (const Simd simd : every_simd()) {
    for (const Case& c : every_model()) {
      INFO(c.name << " on " << to_string(simd));
      PointPattern x = simulated(c, window, rng);
      OpenChain open{c, x, window, simd};
      open.chain.run(100'000, rng);
      check_moves(c, open, x, uniform_points(window, 25, rng));
      if (c.interaction.potential(c.theta).cap == detail::infinity) continue;
      double worst = 0;
      for (std::size_t i = 0; i < x.size(); ++i) {
        worst =
            std::max(worst, std::abs(open.space.grid.sum(open.space.slots[i]) - c.twin.sum(x, i)));
      }
      CHECK(worst < 1e-4);
    }
  }
}

TEST_CASE("every kernel agrees with the twin where cells overflow") {
  Rng rng{7};
  const Window window = Window::rectangle(0, 30, 0, 30);
  const Window corner = Window::rectangle(0, 8, 0, 8);
  for (const Simd simd : every_simd()) {
    for (const Case& c : {case_of("geyer", Geyer{1, 12}, vector_of({0.1, 1.1})),
                          case_of("attraction-repulsion", AttractionRepulsion{0, 4, 1.2},
                                  vector_of({0.1, 1.3, 0.5, 4}))}) {
      INFO(c.name << " on " << to_string(simd));
      PointPattern x = uniform_points(corner, 300, rng);
      OpenChain open{c, x, window, simd};
      open.chain.run(200, rng);
      REQUIRE(open.space.grid.overflow_blocks() > 4);
      check_moves(c, open, x, uniform_points(corner, 20, rng));
    }
  }
}

TEST_CASE("without interaction the count is Poisson") {
  Rng rng{8};
  // The small mean makes the chain pass through the empty pattern, inside a batch.
  const double mean = GENERATE(1.5, 25.0);
  for (const Window& window :
       {Window::disc({1, 2}, 5), Window::rectangle(0, 40, 0, 2), notched()}) {
    const PointProcess model{{}, window, Geyer{0.3, 2}};
    PointPattern y;
    Average count;
    Average spread;
    Average low;
    for (int draw = 0; draw < 3000; ++draw) {
      model.advance(y, vector_of({mean / window.area(), 1}), 5, rng);
      const auto n = static_cast<double>(y.size());
      count.add(n);
      spread.add((n - mean) * (n - mean));
      low.add(n <= mean ? 1 : 0);
    }
    CHECK(count.errors_from(mean) < 4);
    CHECK(spread.errors_from(mean) < 4);
    CHECK(low.errors_from(mean < 2 ? 0.557825 : 0.552921) < 4);  // R's ppois(mean, mean).
  }
}

// The mean of the sum of f(x, the others) over the points equals that of the integral of f times
// the conditional intensity. Here f is 1, and then the number of neighbours.
TEST_CASE("the Georgii-Nguyen-Zessin identity holds for every model and window") {
  Rng rng{9};
  const std::vector<Simd> sets = every_simd();
  std::size_t turn = 0;
  for (const Case& c : every_model()) {
    for (const Window& window : {Window::disc({1, 2}, 5), Window::rectangle(0, 16, 0, 5), notched(),
                                 Window::disc({0, 0}, 9).parts(3)[5]}) {
      INFO(c.name << " in window " << turn % 4);
      const PointProcess model = c.make({}, window, sets[turn++ % sets.size()]);
      const Twin neighbours = twin_of(Strauss{1}, c.theta);
      PointPattern y = simulated(c, window, rng);
      Average points;
      Average pairs;
      for (int draw = 0; draw < 800; ++draw) {
        model.advance(y, c.theta, 8, rng);
        double points_gap = static_cast<double>(y.size());
        double pairs_gap = 0;
        for (std::size_t i = 0; i < y.size(); ++i) pairs_gap += neighbours.sum(y, i);
        const double without = c.twin.log_h(y);
        for (const Point& u : uniform_points(window, 10, rng)) {
          y.push_back(u);
          const double mass = window.area() / 10 * std::exp(c.twin.log_h(y) - without);
          points_gap -= mass;
          pairs_gap -= mass * neighbours.sum(y, y.size() - 1);
          y.pop_back();
        }
        points.add(points_gap);
        pairs.add(pairs_gap);
      }
      CHECK(points.errors_from(0) < 4.5);
      CHECK(pairs.errors_from(0) < 4.5);
    }
  }
}

TEST_CASE("batched proposals have the law of plain ones, even far from equilibrium") {
  Rng rng{10};
  const Window window = Window::rectangle(0, 20, 0, 20);
  const Case c = case_of("geyer", Geyer{1.2, 1}, vector_of({0.004, 5}));
  const PointPattern start = uniform_points(Window::disc({5, 5}, 1.5), 6, rng);
  constexpr int proposals = 24;
  Average gap;
  for (int draw = 0; draw < 30'000; ++draw) {
    PointPattern plain = start;
    for (int step = 0; step < proposals; ++step) {
      PointPattern next = plain;
      const auto n = static_cast<double>(plain.size());
      const bool birth = rng.uniform() < 0.5;
      if (birth) next.push_back(window.draw(rng));
      if (!birth && n > 0) next.erase(next.begin() + static_cast<int>(rng.uniform() * n));
      const double hastings = birth ? window.area() / (n + 1) : n / window.area();
      if (rng.uniform() < hastings * std::exp(c.twin.log_h(next) - c.twin.log_h(plain)))
        plain = next;
    }
    PointPattern batched = start;
    OpenChain{c, batched, window, best_simd()}.chain.run(proposals, rng);
    gap.add(static_cast<double>(std::ssize(batched) - std::ssize(plain)));
  }
  CHECK(gap.errors_from(0) < 4);
}

TEST_CASE("a draw does not depend on what the scratch space held") {
  Rng rng{11};
  const Case c = every_model()[0];
  const PointProcess model = c.make(simulated(c, notched(2), rng), notched(2), best_simd());
  PointProcess::Scratch used;
  PointPattern other;
  c.make({}, notched(5), best_simd()).advance(other, c.theta, 5, rng, used);
  PointPattern first = model.observed();
  PointPattern second = first;
  Rng copy = rng;
  model.advance(first, c.theta, 40, rng, used);
  model.advance(second, c.theta, 40, copy);
  CHECK(first == second);
  CHECK(first != model.observed());
}

TEST_CASE("a chain takes under 300 bytes a point, however the points lie") {
  Rng rng{12};
  const Window square = Window::rectangle(0, 1000, 0, 1000);
  const Window strip = Window::rectangle(0, 1e6, 0, 1);
  for (const auto& [window, where] : {std::pair{square, square}, std::pair{strip, strip},
                                      std::pair{square, Window::rectangle(0, 1, 0, 1)}}) {
    const PointProcess model{uniform_points(where, 5000, rng), window, Geyer{2, 3}};
    PointProcess::Scratch space;
    PointPattern y = model.observed();
    model.advance(y, vector_of({0.005, 1.1}), 2, rng, space);
    CHECK(space.bytes() + y.capacity() * sizeof(Point) < std::size_t{200} * 5000);
  }
}

TEST_CASE("a runaway count is an error") {
  Rng rng{13};
  const Window window = Window::disc({0, 0}, 1);
  PointPattern y{{0, 0}};
  CHECK_THROWS_AS(
      PointProcess(y, window, Geyer{0.2, 1e9}).advance(y, vector_of({50, 2}), 1'000'000'000, rng),
      RunawayError);
  CHECK_THROWS_AS(PointProcess({}, window, Strauss{1}).advance(y, vector_of({1e30, 1}), 1, rng),
                  RunawayError);
}

}  // namespace daavm::test::points
