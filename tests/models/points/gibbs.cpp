#include <array>
#include <numbers>
#include <string>
#include <vector>

#include "daavm/models/points/disc_cover.hpp"
#include "models/points/gibbs_twin.hpp"

namespace daavm::test::points {

static_assert(ScoredModel<GibbsProcess> && BatchedModel<GibbsProcess> &&
              PseudoLikelihoodModel<GibbsProcess> && SometimesTractable<GibbsProcess> &&
              NormalisableModel<GibbsProcess> && CostedModel<GibbsProcess> &&
              !ExponentialFamily<GibbsProcess>);

TEST_CASE("a disc's covered share is exact") {
  Rng rng{5};
  detail::DiscCover cover;
  for (std::size_t count = 1; count < 25; ++count) {
    PointPattern centres = uniform_points(Window::disc({}, 4), count, rng);
    if (count % 3 == 0) centres.push_back(centres[0]);
    if (count == 4) centres = {{2, 0}, {0, 2}, {-2, 0}, {2, 2}, {4, 0}};  // Three circles meet.
    std::vector<detail::Neighbour> near;
    for (const Point& c : centres) near.push_back({0, c, detail::squared_distance(c, {})});
    const double before = union_area(centres, 2, 1e-3);
    centres.push_back({});
    const double gained = (union_area(centres, 2, 1e-3) - before) / (4 * std::numbers::pi);
    CHECK_THAT(cover(near, 2), WithinAbs(1 - gained, 1e-4));
  }
}

TEST_CASE("with trends, types and edges, log h and the slopes agree with the twin") {
  Rng rng{6};
  for (const GibbsCase& c : gibbs_cases()) {
    INFO(c.name);
    const GibbsProcess model = c.model(rng);
    MarkedPattern border;
    const MarkedPattern& x = model.observed();
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!c.is_free(x.points[i])) border = c.with(border, x.points[i], x.type(i));
    }
    CHECK(border.size() == model.setting().fixed_points);
    CHECK_THAT(model.log_h(x, c.theta),
               WithinAbs(c.log_h(x) - c.log_h(border), c.name == "area" ? 0.02 : 1e-9));
    const auto pseudo = model.pseudo_likelihood();
    for (Index k = 0; k < c.theta.size(); ++k) {
      const Vector step = 1e-6 * c.theta[k] * Vector::Unit(c.theta.size(), k);
      const double rise = model.log_h(x, c.theta + step) - model.log_h(x, c.theta - step);
      CHECK_THAT(model.score(x, c.theta)[k], WithinAbs(rise / (2 * step[k]), 0.01));
      const double pseudo_rise = pseudo(c.theta + step).value - pseudo(c.theta - step).value;
      CHECK_THAT(pseudo(c.theta).gradient[k], WithinAbs(pseudo_rise / (2 * step[k]), 0.01));
    }
  }
}

// The sum over the points of f(point, the others) has the mean of the integral of f times the
// conditional intensity. Here that comes from the twin.
TEST_CASE("with trends, types and edges, draws meet the Georgii-Nguyen-Zessin identity") {
  Rng rng{7};
  for (const GibbsCase& c : gibbs_cases()) {
    INFO(c.name);
    const GibbsProcess model = c.model(rng);
    const int types = std::max(1, static_cast<int>(c.options.types.size()));
    const auto tests = [](const MarkedPattern& others, Point p, int type) {
      const auto is_near = [&](Point q) { return detail::squared_distance(p, q) < 1.1; };
      return std::array<double, 4>{1, p.x - p.y, 1.0 * (type == 0),
                                   1.0 * std::ranges::any_of(others.points, is_near)};
    };
    std::array<Average, 4> residuals;
    MarkedPattern y = model.observed();
    for (int draw = 0; draw < 400; ++draw) {
      model.advance(y, c.theta, 30, rng);
      std::array<double, 4> sums{};
      for (std::size_t i = 0; i < y.size(); ++i) {
        if (!c.is_free(y.points[i])) continue;
        const auto values = tests(without(y, i), y.points[i], y.type(i));
        for (std::size_t k = 0; k < 4; ++k) sums[k] += values[k];
      }
      constexpr int places = 12;
      const double log_h = c.log_h(y);
      for (int i = 0; i < places; ++i) {
        const Point p = c.window.draw(rng);
        if (!c.is_free(p)) continue;
        const double mass =
            std::exp(c.log_h(c.with(y, p, i % types)) - log_h) * types * c.window.area() / places;
        for (std::size_t k = 0; k < 4; ++k) sums[k] -= mass * tests(y, p, i % types)[k];
      }
      for (std::size_t k = 0; k < 4; ++k) residuals[k].add(sums[k]);
    }
    for (const Average& residual : residuals) CHECK(residual.errors_from(0) < 4);
  }
}

TEST_CASE("with trends, types and edges, the chains have the law of a plain chain") {
  Rng rng{8};
  for (const GibbsCase& c : gibbs_cases()) {
    if (c.name == "area") continue;  // Its twin takes too long.
    INFO(c.name);
    const GibbsProcess model = c.model(rng);
    const std::size_t fixed = model.setting().fixed_points;
    const std::size_t types = std::max<std::size_t>(1, c.options.types.size());
    const double volume = c.window.area() * static_cast<double>(types);
    // A plain chain from a true draw keeps the mean of every statistic, and from others moves it.
    std::vector<Average> moves(model.count_names().size());
    MarkedPattern y = model.observed();
    for (int draw = 0; draw < 100; ++draw) {
      model.advance(y, c.theta, 30, rng);
      MarkedPattern z = y;
      double log_h = c.log_h(z);
      for (int step = 0; step < 100; ++step) {
        const auto free = static_cast<double>(z.size() - fixed);
        const bool birth = rng.uniform() < 0.5;
        const Point p = c.window.draw(rng);
        if (birth ? !c.is_free(p) : free == 0) continue;
        const MarkedPattern next = birth ? c.with(z, p, static_cast<int>(rng() % types))
                                         : without(z, fixed + rng() % (z.size() - fixed));
        const double next_log_h = c.log_h(next);
        if (rng.uniform() <
            std::exp(next_log_h - log_h) * (birth ? volume / (free + 1) : free / volume)) {
          z = next;
          log_h = next_log_h;
        }
      }
      const Vector moved = model.counts(z) - model.counts(y);
      for (Index k = 0; k < moved.size(); ++k) moves[k].add(moved[k]);
    }
    for (const Average& move : moves) CHECK(move.errors_from(0) < 4);
  }
}

TEST_CASE("with trends, types and edges, the known constant is Poisson's") {
  Rng rng{9};
  for (const GibbsCase& c : gibbs_cases()) {
    INFO(c.name);
    const GibbsProcess model = c.model(rng);
    const KnownConstant known = model.known_constant(c.theta).value();
    const int types = std::max(1, static_cast<int>(c.options.types.size()));
    MarkedPattern border = model.observed();
    while (border.size() > model.setting().fixed_points)
      border = without(border, border.size() - 1);
    // Log Z is the integral of h at one free point, less 1, where the points do not interact.
    Average integral;
    for (int i = 0; const Point& p : c.window.even_points(4000)) {
      const double h = std::exp(model.log_h(c.with(border, p, i++ % types), known.theta));
      integral.add(c.is_free(p) ? types * c.window.area() * (h - 1) : 0);
    }
    // Even points do much better than random ones, so one standard error is ample.
    CHECK_THAT(known.log_z, WithinAbs(integral.mean(), 2e-3 + std::fmax(integral.error(), 0)));
  }
}

TEST_CASE("the area within a polygon's border does not depend on the trend") {
  // The inradius is 1000, so a border of 100 leaves 0.81 of the area.
  const Window plot = Window::polygon({{0, 0}, {4000, 0}, {0, 3000}});
  const PointPattern x{{1000, 1000}, {1500, 800}};
  Covariate height{"height", Matrix::Zero(100, 100)};
  height.values.leftCols(30).setOnes();
  const GibbsProcess flat{x, plot, Strauss{100}, {.edge = EdgeCorrection::border}};
  const GibbsProcess hilly{
      x,
      plot,
      Strauss{100},
      {.trend = "~height", .covariates = {height}, .edge = EdgeCorrection::border}};
  CHECK_THAT(flat.setting().trend.area(), WithinAbs(4.86e6, 5e3));
  CHECK_THAT(hilly.setting().trend.integral(Vector::Zero(1)),
             WithinAbs(flat.setting().trend.area(), 0.01));
  CHECK_THAT(hilly.known_constant(vector_of({1e-6, 0, 0.5})).value().log_z,
             WithinAbs(flat.known_constant(vector_of({1e-6, 0.5})).value().log_z, 1e-3));
}

TEST_CASE("a raster too fine for an exact integral gets a notice") {
  for (const Index cells : {8, 1025}) {
    Covariate height{"height", Matrix::Zero(cells, cells)};
    height.values.leftCols(cells / 2).setOnes();
    const GibbsProcess model{{{1, 1}, {7, 7}}, square(), Strauss{1}, {"~height", {height}}};
    CHECK(std::ranges::count(model.notices(), "fine_raster", &Warning::code) ==
          (cells > 1024 ? 1 : 0));
  }
}

TEST_CASE("a type with no points makes other data") {
  const auto digest = [](const std::vector<std::string>& types) {
    const GibbsOptions options{.marks = {"ash", "oak"}, .types = types};
    return GibbsProcess{{{1, 1}, {7, 7}}, square(), Strauss{1}, options}.fingerprint().data;
  };
  CHECK(digest({"oak", "ash"}) == digest({}));
  CHECK(digest({"ash", "oak", "elm"}) != digest({}));
}

TEST_CASE("a trend's faults say where they are") {
  const PointPattern x{{1, 1}, {7, 7}};
  const auto with = [&](const GibbsOptions& options) {
    return GibbsProcess{x, square(), Strauss{1}, options};
  };
  Covariate holey = soil();
  holey.values(0, 2) = detail::not_a_number;
  CHECK_THROWS_WITH(with({"~soil", {holey}}), mentions("point 2, at (7, 7): 'soil' is NA"));
  std::swap(holey.values(0, 2), holey.values(0, 0));
  CHECK_THROWS_WITH(with({"~factor(soil)", {holey}}), mentions("in the window at (1.25, 6)"));
  CHECK(with({"~x", {holey}}).parameter_names() == std::vector<std::string>{"beta", "x", "gamma"});
  holey.corner.y = 1;
  CHECK_THROWS_WITH(with({"~soil", {holey}}), mentions("and y from 1 to 9, but the window"));
  CHECK_THROWS_WITH(with({"~x + I(2*x - 1)"}), mentions("is a combination of the terms"));
  CHECK_THROWS_WITH(with({"~x - 1"}), mentions("beta is the intercept"));
  CHECK_THROWS_WITH((GibbsProcess{x, square(), Geyer{2, 1}, {.edge = EdgeCorrection::border}}),
                    mentions("no part of the window lies 4 from its edge"));
  CHECK_THROWS_WITH((GibbsProcess{x, square(), HardCore{3}, {.edge = EdgeCorrection::periodic}}),
                    mentions("points 1 and 2: across the window's edge"));
  CHECK_THROWS_WITH((GibbsProcess{{}, holed(), Strauss{1}, {.edge = EdgeCorrection::periodic}}),
                    mentions("needs a rectangular window"));
}

TEST_CASE("each pair of types has its own hard core, which decides whether it may attract") {
  Matrix cores(2, 2);
  cores << 0, 0.5, 0.5, 0;
  const PointPattern x{{1, 1}, {1.1, 1}, {1.4, 1.4}, {7.9, 1}};
  const auto with = [&](const std::vector<std::string>& marks) {
    return GibbsProcess{x, square(), MultiStrauss{1, cores}, {.marks = marks}};
  };
  const auto attracting = [](const GibbsProcess& model) {
    const Coordinates support = model.support();
    return std::array{support[2].high > 1, support[3].high > 1, support[4].high > 1};
  };
  CHECK(attracting(with({"a", "a", "a", "b"})) == std::array{false, false, false});
  CHECK_THROWS_WITH(with({"a", "b", "a", "b"}),
                    mentions("points 1 and 2: the points are 0.1 apart"));
  cores(1, 1) = 0.2;
  const GibbsProcess model = with({"a", "a", "a", "b"});
  CHECK(attracting(model) == std::array{false, true, true});
  CHECK(model.log_h({x, {0, 1, 0, 1}}, vector_of({1, 1, 1, 1, 1})) == impossible);
  cores(0, 1) = 0.4;
  CHECK_THROWS_WITH(with({"a", "a", "a", "b"}), mentions("of 'a' and 'b' as both 0.4 and 0.5"));
}

// With one type, the same process runs on the scalar chain.
TEST_CASE("a pattern large enough for proposals drawn ahead has one law on both chains") {
  const Window field = Window::rectangle(0, 100, 0, 100);
  const Vector theta = vector_of({0.45, 1.6});
  const Geyer geyer{0.5, 2};
  Rng rng{10};
  MarkedPattern start;
  GibbsProcess{{}, field, geyer}.advance(start, theta, 80, rng);
  REQUIRE(start.size() > detail::points_beyond_cache);
  const GibbsProcess scanned{start.points, field, geyer};
  const GibbsProcess scalar{
      start.points, field, geyer, {.marks = std::vector<std::string>(start.size(), "a")}};
  std::array<Average, 2> gaps;
  for (int draw = 0; draw < 12; ++draw) {
    MarkedPattern y = scanned.observed();
    MarkedPattern z = scalar.observed();
    scanned.advance(y, theta, 15, rng);
    scalar.advance(z, theta, 15, rng);
    const Vector gap = scanned.counts(y) - scalar.counts(z);
    for (Index k = 0; k < 2; ++k) gaps.at(k).add(gap[k]);
  }
  for (const Average& gap : gaps) CHECK(gap.errors_from(0) < 4);
}

}  // namespace daavm::test::points
