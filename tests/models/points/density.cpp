#include "daavm/estimators/newton.hpp"
#include "models/points/twin.hpp"

namespace daavm::test::points {

static_assert(ScoredModel<PointProcess> && BatchedModel<PointProcess> &&
              PseudoLikelihoodModel<PointProcess> && BoundedModel<PointProcess> &&
              UsesScratch<PointProcess> && Fingerprinted<PointProcess>);

namespace {

/// The gradient of `f`, by central differences.
Vector slope_of(const std::function<double(const Vector&)>& f, const Vector& theta) {
  Vector slope(theta.size());
  for (Index k = 0; k < theta.size(); ++k) {
    const Vector step = 1e-6 * theta[k] * Vector::Unit(theta.size(), k);
    slope[k] = (f(theta + step) - f(theta - step)) / (2 * step[k]);
  }
  return slope;
}

}  // namespace

TEST_CASE("the known constant is the mean of h over Poisson patterns") {
  Rng rng{11};
  const Window window = notched();
  for (const Case& c : every_model()) {
    INFO(c.name);
    const PointProcess model = c.make(simulated(c, window, rng), window, best_simd());
    const KnownConstant known = model.known_constant(c.theta).value();
    // Z is exp((beta - 1) area) times the mean of the interaction's factor, at the intensity beta.
    const double mean_count = known.theta[0] * window.area();
    Average factor;
    for (int draw = 0; draw < 2000; ++draw) {
      PointPattern x;
      for (double time = -std::log(rng.uniform()); time < mean_count;
           time -= std::log(rng.uniform())) {
        x.push_back(window.draw(rng));
      }
      factor.add(std::exp(model.log_h(x, known.theta) -
                          static_cast<double>(x.size()) * std::log(known.theta[0])));
    }
    CHECK_THAT(known.log_z, WithinAbs(mean_count - window.area() + std::log(factor.mean()),
                                      0.001 + 4 * std::fmax(factor.error(), 0)));
    CHECK(model.cycle_cost() > 1000);
  }
  const PointProcess cells{uniform_points(window, 30, rng), window, AttractionRepulsion{0, 3}};
  const Vector theta = cells.known_constant(vector_of({0.2, 1.5, 0.7, 3})).value().theta;
  CHECK_THAT(theta[0] * window.area(), WithinAbs(30, 1e-9));
  CHECK(theta[2] < 0.01);
}

TEST_CASE("the search for an MPLE ends once a parameter no longer matters") {
  // Nothing attracts here, so the curve's tail shrinks away and theta3 grows without bound.
  Rng rng{1};
  const Window window = Window::rectangle(0, 10, 0, 10);
  PointPattern x;
  PointProcess{{}, window, Strauss{1}}.advance(x, vector_of({0.6, 0.3}), 200, rng);
  const PointProcess model{x, window, AttractionRepulsion{}};
  const auto pseudo = model.pseudo_likelihood();
  const detail::SearchSpace space = detail::model_space(model);
  int evaluations = 0;
  const auto counted = [&](const Vector& theta) {
    ++evaluations;
    return pseudo(theta);
  };
  CHECK(!detail::maximise(detail::in_free_coordinates(detail::objective_view(counted), space),
                          space, space.coordinates().to_free(pseudo.start()))
             .exists);
  CHECK(evaluations < 80);
}

TEST_CASE("log h and its score agree with the all-pairs twin, on the map too") {
  Rng rng{3};
  for (const Case& c : every_model()) {
    for (const Window& window : {notched(4), notched(4, {512'345, 6'123'456})}) {
      INFO(c.name);
      const PointPattern x = simulated(c, window, rng);
      REQUIRE(x.size() > 200);
      const PointProcess model = c.make(x, window, best_simd());
      CHECK_THAT(model.log_h(x, c.theta), WithinAbs(c.twin.log_h(x), 1e-8));
      CHECK(model.log_h({}, c.theta) == 0);
      const Matrix thetas = c.theta * Vector::LinSpaced(14, 0.9, 1).transpose();
      const Vector each = model.log_h_each(x, thetas);
      for (Index k = 0; k < thetas.cols(); ++k) CHECK(each[k] == model.log_h(x, thetas.col(k)));
      const Vector slope = slope_of([&](const Vector& at) { return model.log_h(x, at); }, c.theta);
      CHECK((model.score(x, c.theta) - slope).cwiseAbs().maxCoeff() < 0.01);
    }
  }
}

TEST_CASE("log h neither overflows nor underflows when thousands of points interact") {
  Rng rng{4};
  const AttractionRepulsion settings{.range = 50, .cap = 1e6};
  const PointPattern x = uniform_points(Window::disc({0, 0}, 1), 1500, rng);
  const PointProcess model{x, Window::disc({0, 0}, 100), settings};
  for (const Vector& theta : {vector_of({1, 2, 1, 0.5}), vector_of({1, 1.1, 20, 0.5})}) {
    CHECK_THAT(model.log_h(x, theta), WithinRel(twin_of(settings, theta).log_h(x), 1e-10));
  }
}

TEST_CASE("the attraction-repulsion curve joins where the paper's does") {
  const auto curve = detail::PeakedCurve::solve(0, 1.34, 11.5, 0.22);
  CHECK_THAT(curve.join, WithinAbs(14.345108, 1e-6));
  CHECK_THAT(curve.join - 1 / curve.decay, WithinAbs(5.395949, 1e-6));
  CHECK(detail::PeakedCurve::solve(0, 1, 11.5, 0.22)(30) == 1);
  CHECK(detail::PeakedCurve::solve(0, 1.5, 11.5, 0)(30) == 1.5);
}

TEST_CASE("a pair at exactly the radius is close, wherever the pattern lies") {
  for (const double shift : {0.0, 0.1, 6'123'456.7}) {
    const PointPattern x{{shift, shift}, {shift + 0.3, shift + 0.4}, {shift - 0.500001, shift}};
    const Window window = Window::disc({shift, shift}, 1);
    CHECK(PointProcess{x, window, Strauss{0.5}}.counts(x) == vector_of({3, 1}));
    CHECK(PointProcess{x, window, Geyer{0.6, 1.5}}.counts(x) == vector_of({3, 2, 3.5}));
  }
}

TEST_CASE("gamma may be 0, and the hard core gives a log h of minus infinity") {
  const PointPattern apart{{0, 0}, {3, 0}};
  const PointPattern close{{0, 0}, {0.5, 0}};
  const PointProcess strauss{apart, Window::disc({0, 0}, 5), Strauss{1}};
  CHECK(strauss.log_h(apart, vector_of({1, 0})) == 0);
  CHECK(strauss.log_h(close, vector_of({1, 0})) == impossible);
  const PointProcess hard{apart, strauss.window(), StraussHard{1, 0.5}};
  CHECK(hard.log_h(close, vector_of({1, 2})) == impossible);
  CHECK(hard.log_h_each(close, Matrix::Ones(2, 2)).maxCoeff() == impossible);
}

TEST_CASE("the pseudo-likelihood is Besag's") {
  Rng rng{5};
  const Window window = notched(0.8);
  for (const Case& c : every_model()) {
    INFO(c.name);
    const PointPattern x = simulated(c, window, rng);
    double expected = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      PointPattern others = x;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      expected += c.twin.log_intensity(others, x[i]);
    }
    Average integral;
    for (const Point& u : uniform_points(window, 10'000, rng)) {
      integral.add(window.area() * std::exp(c.twin.log_intensity(x, u)));
    }
    const auto objective = c.make(x, window, best_simd()).pseudo_likelihood();
    const Expansion found = objective(c.theta);
    CHECK(integral.errors_from(expected - found.value) < 4);
    const Vector slope = slope_of([&](const Vector& at) { return objective(at).value; }, c.theta);
    CHECK((found.gradient - slope).cwiseAbs().maxCoeff() < 0.01);
  }
}

TEST_CASE("a fingerprint tells data and settings apart") {
  const Window window = Window::disc({0, 0}, 5);
  const PointPattern x{{0, 0}, {1, 2}};
  const Fingerprint base = PointProcess{x, window, Geyer{1, 2}}.fingerprint();
  const Fingerprint moved = PointProcess{{{0, 0}, {1, 3}}, window, Geyer{1, 2}}.fingerprint();
  CHECK(moved.data != base.data);
  CHECK(moved.settings == base.settings);
  for (const PointProcess& other :
       {PointProcess{x, window, Geyer{1, 3}}, PointProcess{x, window, Geyer{2, 2}},
        PointProcess{x, window, Strauss{1}},
        PointProcess{x, Window::disc({0, 0}, 6), Geyer{1, 2}}}) {
    CHECK(other.fingerprint().data == base.data);
    CHECK(other.fingerprint().settings != base.settings);
  }
}

TEST_CASE("the default prior of beta follows the unit of length") {
  const auto location = [](double unit) {
    return PointProcess{{{0, 0}}, Window::disc({0, 0}, unit), Strauss{unit / 9}}
        .default_prior()
        .location();
  };
  CHECK_THAT(location(1)[0], WithinRel(1e6 * location(1000)[0], 1e-12));
  CHECK(location(1)[1] == location(1000)[1]);
}

}  // namespace daavm::test::points
