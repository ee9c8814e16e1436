#include "daavm/surrogates/subsample.hpp"

#include <cmath>
#include <numeric>

#include "daavm/fit.hpp"
#include "daavm/models/points/point_process.hpp"
#include "daavm/models/potts.hpp"
#include "support/catch.hpp"

namespace daavm::test::subsample {
namespace {

/// Counts with a Poisson mean. An inner cycle redraws each with probability `refresh`.
struct Counts {
  using Data = std::vector<int>;

  Data x;
  double subset_refresh = 1;
  double refresh = 1;
  std::vector<Index> reciprocals{};

  [[nodiscard]] const Data& observed() const { return x; }
  [[nodiscard]] static std::vector<std::string> parameter_names() { return {"mean"}; }
  [[nodiscard]] static double log_h(const Data& y, const Vector& theta) {
    return std::accumulate(y.begin(), y.end(), 0) * std::log(theta[0]);
  }
  void advance(Data& y, const Vector& theta, int /*cycles*/, Rng& rng) const {
    for (int& count : y) {
      if (rng.uniform() > refresh) continue;
      count = -1;
      for (double time = 0; time < theta[0]; time += detail::standard_exponential(rng)) ++count;
    }
  }
  [[nodiscard]] std::vector<Index> reciprocal_parameters() const { return reciprocals; }
  [[nodiscard]] std::int64_t data_size() const { return std::ssize(x); }
  [[nodiscard]] std::vector<Counts> subsets(int k) const {
    std::vector<Counts> parts(static_cast<std::size_t>(k), Counts{{}, 1, subset_refresh});
    for (std::size_t i = 0; i < x.size(); ++i) parts[i % parts.size()].x.push_back(x[i]);
    return parts;
  }
};

const Prior gamma_prior{Gamma{2, 1}};
const Counts counts{{0, 3, 1, 0, 2, 1}};
// The posterior is gamma with shape 2 + 7 and rate 1 + 6.
constexpr double exact_mean = 9.0 / 7;
constexpr double exact_variance = 9.0 / 49;

/// How many standard errors the mean of `values`, a column a chain, lies from `truth`.
double errors_from(const Matrix& values, double truth) {
  constexpr Index batches = 100;
  const Vector means = values.reshaped(values.size() / batches, batches).colwise().mean();
  const double spread = (means.array() - means.mean()).square().sum() / (batches - 1);
  return (means.mean() - truth) / std::sqrt(spread / batches);
}

Matrix draws_of(const Counts& model, SubsampleRule rule) {
  const Fit result = fit(model, gamma_prior, {.draws = 300'000, .inner = 1, .threads = 1},
                         {.method = Method::subsample, .subsample = {.subsets = 2, .rule = rule}});
  CHECK(result.method == "subsample");
  CHECK(result.counts().screened_out > result.counts().proposals() / 10);
  return result.by_chain(0);
}

Vector one(double value) { return Vector::Constant(1, value); }

}  // namespace

static_assert(SubsettableModel<Potts> && SubsettableModel<PointProcess>);
static_assert(RatioSurrogate<SubsampleSurrogate<Potts>>);

TEST_CASE("the midpoint rule gives the exact posterior, however poor its inner chain") {
  Counts model = counts;
  model.subset_refresh = GENERATE(1.0, 0.4);
  const Matrix draws = draws_of(model, SubsampleRule::midpoint);
  CHECK(std::abs(errors_from(draws, exact_mean)) < 4);
  CHECK(std::abs(errors_from((draws.array() - exact_mean).square(), exact_variance)) < 4);
}

TEST_CASE("steps in a parameter's reciprocal leave the posterior exact") {
  // The posterior is gamma with shape 2 + 38 and rate 1 + 3.
  const Fit result = fit(Counts{.x = {11, 13, 14}, .reciprocals = {0}}, gamma_prior,
                         {.draws = 20'000, .inner = 1});
  CHECK(result.approximation->coordinates()[0].reciprocal);
  CHECK(std::abs(errors_from(result.by_chain(0), 10)) < 4);
  CHECK(std::abs(errors_from((result.by_chain(0).array() - 10).square(), 2.5)) < 4);
}

TEST_CASE("the paper's subsample rule is near the posterior, but not exact") {
  const Matrix draws = draws_of(counts, SubsampleRule::paper);
  const Matrix squares = (draws.array() - exact_mean).square();
  CHECK(std::abs(errors_from(squares, exact_variance)) > 4);
  CHECK_THAT(squares.mean(), WithinRel(exact_variance, 0.15));
}

TEST_CASE("under the midpoint rule the reverse move has the opposite ratio") {
  const auto check = [](const auto& model, const Vector& from, const Vector& to) {
    const SubsampleSurrogate surrogate{model, model.default_prior(), {.subsets = 4, .inner = 2}};
    auto space = surrogate.scratch();
    double size = 0;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
      Rng forward{seed};
      Rng backward{seed};
      const double ratio = surrogate.log_ratio(from, to, forward, space);
      CHECK_THAT(surrogate.log_ratio(to, from, backward), WithinAbs(-ratio, 1e-9));
      size += std::abs(ratio);
    }
    CHECK(size > 10);
  };
  check(Potts{Lattice{9, 14}, {.colors = 3, .boundary = Boundary::torus}}, one(0.5), one(0.7));
  for (const Window& window : {Window::disc({0, 0}, 9), Window::rectangle(0, 20, 0, 10)}) {
    check(PointProcess{window.even_points(80), window, Strauss{2}}, Eigen::Vector2d{0.5, 0.4},
          Eigen::Vector2d{0.7, 0.6});
  }
}

TEST_CASE("a subset holds at least 500 points where the data allows") {
  for (const auto& [size, divisor] : {std::pair{6, 2}, {1499, 2}, {3077, 6}, {300'000, 16}}) {
    CHECK(SubsampleSurrogate{Counts{Counts::Data(size)}, gamma_prior}.divisor() == divisor);
  }
  CHECK_THROWS_WITH(SubsampleSurrogate(counts, gamma_prior, {.subsets = 0}), mentions("subsets"));
  CHECK_THROWS_WITH(SubsampleSurrogate(counts, gamma_prior, {.inner = 0}), mentions("inner"));
}

TEST_CASE("a lattice's blocks cover it, and those without a pair are left out") {
  std::vector<int> numbers(35);
  std::iota(numbers.begin(), numbers.end(), 0);
  Lattice lattice{5, 7, numbers};
  for (const int count : {1, 2, 3, 4, 6}) {
    std::vector<bool> seen(35);
    const std::vector<Potts> blocks = Potts{lattice, {35, Boundary::torus}}.subsets(count);
    CHECK(std::ssize(blocks) == count);
    for (const Potts& block : blocks) {
      const Lattice& part = block.observed();
      CHECK(block.options().boundary == Boundary::free);
      CHECK(block.data_size() * count < 2 * 35);
      for (Index k = 0; k < block.data_size(); ++k) {
        const Index row = k / part.columns();
        const int color = part(row, k % part.columns());
        CHECK(color == part(0, 0) + 7 * row + k % part.columns());
        seen[static_cast<std::size_t>(color)] = true;
      }
    }
    CHECK(std::ranges::count(seen, true) == 35);
  }
  const Potts holed{Lattice{1, 4, {0, Lattice::hole, 1, 1}}, {}};
  CHECK(holed.data_size() == 3);
  CHECK(holed.subsets(2).size() == 1);
  CHECK_THROWS_WITH(SubsampleSurrogate(holed, Potts::default_prior(), {.subsets = 4}),
                    mentions("too small"));
}

}  // namespace daavm::test::subsample
