#include <Eigen/LU>

#include "daavm/fit.hpp"
#include "daavm/surrogates/gaussian_process/designs.hpp"
#include "daavm/surrogates/gaussian_process/importance.hpp"
#include "daavm/surrogates/gaussian_process/interpolation.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/posterior_checks.hpp"
#include "support/potts.hpp"
#include "support/toy_models.hpp"

using namespace daavm;
using test::mentions;

namespace {

Matrix normal_design(Index rows, Index columns, Rng& rng) {
  return Matrix::NullaryExpr(rows, columns, [&] { return detail::standard_normal(rng); });
}

/// The paper's formulas, with dense inverses.
struct DenseKriging {
  Matrix inputs;
  GpTrend trend;
  detail::gp::Hyperparameters hyper;
  Vector beta{};
  Vector weights{};
  double log_likelihood = 0;

  [[nodiscard]] Vector terms(const Vector& z) const {
    if (trend == GpTrend::linear) return z;
    if (z.size() == 1) return Vector{{1, z[0], z[0] * z[0]}};
    return Vector{{1, z[0], z[1], z[0] * z[0], z[0] * z[1], z[1] * z[1]}};
  }

  [[nodiscard]] Vector correlations(const Vector& z) const {
    Vector found(inputs.rows());
    for (Index i = 0; i < found.size(); ++i) {
      const double r = std::sqrt(3) * (inputs.row(i).transpose() - z).norm() / hyper.range;
      found[i] = (1 + r) * std::exp(-r);
    }
    return found;
  }

  DenseKriging& fitted(const Vector& y) {
    const Index n = y.size();
    Matrix c = hyper.nugget * Matrix::Identity(n, n);
    Matrix f(n, terms(inputs.row(0)).size());
    for (Index i = 0; i < n; ++i) {
      c.col(i) += correlations(inputs.row(i));
      f.row(i) = terms(inputs.row(i));
    }
    const Eigen::PartialPivLU<Matrix> lu{c};
    const Matrix inverse = lu.inverse();
    const Matrix across = f.transpose() * inverse;
    beta = Matrix(across * f).inverse() * (across * y);
    const Vector residuals = y - f * beta;
    weights = inverse * residuals;
    log_likelihood = -0.5 * static_cast<double>(n) * std::log(residuals.dot(weights)) -
                     0.5 * lu.matrixLU().diagonal().array().abs().log().sum();
    return *this;
  }
};

void check_mean_and_variance(const Fit& fit, const Vector& mean, const Vector& variance) {
  for (Index i = 0; i < mean.size(); ++i) {
    CHECK(ess_bulk(fit.by_chain(i)) > 300);
    test::check_moments(fit, i, mean[i], std::sqrt(variance[i]));
  }
}

/// Normal means, of which the last `unseen` have no effect on the data.
struct PartlySeen : test::NormalMeans {
  Index unseen = 0;

  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const {
    return theta.head(y.size() - unseen).dot(y.head(y.size() - unseen));
  }

  /// Under a prior of sd 3.
  void check_fit(const Fit& fit) const {
    Vector mean = 0.9 * data;
    Vector variance = Vector::Constant(data.size(), 0.9);
    mean.tail(unseen).setZero();
    variance.tail(unseen).setConstant(9);
    check_mean_and_variance(fit, mean, variance);
  }
};

}  // namespace

TEST_CASE("kriging agrees with a dense computation, and maximises the likelihood") {
  Rng rng{3};
  for (const auto& [size, p] : {std::pair{61, 2}, {410, 2}, {50, 1}}) {
    const Matrix inputs = normal_design(size, p, rng);
    const Vector values = (2 * inputs.col(0)).array().sin() + inputs.col(p - 1).array().cos() +
                          0.05 * normal_design(size, 1, rng).array();
    for (const GpTrend trend : {GpTrend::linear, GpTrend::quadratic}) {
      const detail::gp::Kriging kriging{inputs, values, trend};
      const auto [range, nugget] = kriging.hyperparameters();
      const DenseKriging dense = DenseKriging{inputs, trend, {range, nugget}}.fitted(values);
      for (int trial = 0; trial < 20; ++trial) {
        const Vector z =
            trial == 0 ? Vector(inputs.row(0)) : Vector(1.5 * normal_design(p, 1, rng));
        const double mean =
            dense.terms(z).dot(dense.beta) + dense.correlations(z).dot(dense.weights);
        CHECK_THAT(kriging(z), test::WithinAbs(mean, 1e-6));
      }
      for (const auto& [a, b] :
           {std::pair{1.5, 1.0}, {0.7, 1.0}, {1.0, 2.0}, {1.0, 0.5}, {1.5, 0.3}, {0.7, 3.0}}) {
        const DenseKriging other =
            DenseKriging{inputs, trend, {a * range, b * nugget}}.fitted(values);
        CHECK(other.log_likelihood < dense.log_likelihood + 0.2);
      }
    }
  }
}

TEST_CASE("a Latin hypercube has one point in each slice of each side") {
  Rng rng;
  const Matrix points = detail::gp::latin_hypercube(Vector::Constant(3, 25), 50, rng).array() + 25;
  for (Index side = 0; side < 3; ++side) {
    std::set<int> slices;
    for (const double value : points.row(side)) slices.insert(static_cast<int>(value));
    CHECK((slices.size() == 50 && *slices.begin() == 0 && *slices.rbegin() == 49));
  }
  CHECK((points.row(0) - points.row(1)).cwiseAbs().mean() > 10);
}

TEST_CASE("the emulated log Z matches enumeration, from either design") {
  const Potts model{Lattice{3, 4, {0, 0, 1, 1, 0, 2, 1, 1, 2, 2, 2, 1}}, {3, Boundary::torus}};
  const test::ExactLogZ log_z{model};
  const Prior prior{Uniform{-2, 3}};
  const Plan plan = make_plan(model, prior, {.inner = 30});
  const Vector centre = plan.approximation.centre();
  for (const GpDesign design : {GpDesign::avm, GpDesign::abc}) {
    for (const GpTrend trend : {GpTrend::quadratic, GpTrend::linear}) {
      const Emulation found =
          emulate(model, prior, plan, {.design = design, .samples = 20'000, .trend = trend});
      CHECK(found.points.rows() == 100);
      for (const double offset : {-0.6, -0.3, -0.1, 0.0, 0.1, 0.3, 0.5}) {
        const Vector theta = centre.array() + offset;
        const double emulated = model.log_h(model.observed(), theta) -
                                model.log_h(model.observed(), centre) -
                                found.surrogate.log_likelihood(theta);
        // The estimate's error is about offset times the statistic's sd of 3, over sqrt(samples).
        CHECK_THAT(emulated, test::WithinAbs(log_z(theta[0]) - log_z(centre[0]),
                                             0.01 + 0.15 * std::abs(offset)));
      }
    }
  }
}

TEST_CASE("either design serves a posterior that presses on a bound") {
  const Potts model{Lattice{3, 4}, {}};
  const Prior prior = Potts::default_prior();
  const Plan plan = make_plan(model, prior, {.inner = 30});
  const auto [mean, sd] = test::exact_posterior(model, 0, 2);
  for (const GpDesign design : {GpDesign::avm, GpDesign::abc}) {
    const DelayedAcceptanceAVM sampler{
        model, emulate(model, prior, plan, {.design = design}).surrogate, prior};
    check_mean_and_variance(sampler.run({.ess = 2000}, plan), test::scalar(mean),
                            test::scalar(sd * sd));
  }
}

TEST_CASE("importance sampling pools references only where one cannot cover the design") {
  const test::NormalMeans model{Vector::Zero(1)};
  const detail::gp::Contrasts contrasts = detail::gp::contrasts_of(model, 1, {});
  for (const double width : {0.6, 12.0}) {
    Matrix points(1, 42);
    points << 0, Eigen::RowVectorXd::LinSpaced(41, -width, width);
    const detail::gp::ImportancePool pool =
        detail::gp::sample_importance(contrasts, points, 8000, Rng{});
    CHECK((pool.references() == 1) == (width < 1));
    CHECK(pool.ess().minCoeff() > 100);
    for (Index i = 1; i < 42; ++i) {
      const double error = 0.02 + std::sqrt(std::abs(points(i)) / 200);
      CHECK_THAT(pool.log_z()[i] - pool.log_z()[0],
                 test::WithinAbs(points(i) * points(i) / 2, 3 * error));
    }
  }
}

TEST_CASE("contrasts are interpolated only where they are nearly quadratic") {
  Rng rng{5};
  const Matrix points = normal_design(2, 100, rng);
  const detail::gp::Interpolation interpolation{points,
                                                Gaussian{Vector::Zero(2), Matrix::Identity(2, 2)}};
  for (const double cubic : {0.0, 1.0}) {
    const detail::gp::Contrasts exact = [&](const Matrix& sources, const Matrix& at, const Rng&) {
      return Matrix(Matrix::NullaryExpr(at.cols(), sources.cols(), [&](Index i, Index draw) {
        return sources(0, draw) * at(0, i) + at(0, i) * at(1, i) + cubic * std::pow(at(1, i), 3);
      }));
    };
    CHECK(interpolation.is_accurate(exact, points, rng) == (cubic == 0));
    CHECK(interpolation(exact, points, rng).isApprox(exact(points, points, rng)) == (cubic == 0));
  }
}

TEST_CASE("the Gaussian process gives the right posterior in every form, on any threads") {
  const Prior prior = test::normal_prior(3, 3);
  for (const Index unseen : {0, 1}) {
    const PartlySeen model{{Vector{{1.0, -2.0, 0.5}}}, unseen};
    for (const GaussianProcessOptions& gp :
         {GaussianProcessOptions{},
          {.design = GpDesign::abc},
          {.trend = GpTrend::linear, .range = GpRange::isotropic}}) {
      CAPTURE(unseen, gp.design, gp.trend);
      const Fit found =
          fit(model, prior, {.draws = 3000, .threads = 1}, {.method = Method::gp, .gp = gp});
      model.check_fit(found);
      CHECK(found.method == "gp");
      CHECK(found.counts().eff() > 0.1);
      CHECK(found.draws() ==
            fit(model, prior, {.draws = 3000, .threads = 3}, {.method = Method::gp, .gp = gp})
                .draws());
    }
  }
}

TEST_CASE("a bad design ends in the right posterior or a clear error") {
  const PartlySeen model{{Vector{{1.0, -2.0}}}};
  const Prior prior = test::normal_prior(2, 3);
  const Plan plan = make_plan(model, prior);
  Rng rng{2};
  const Matrix good = normal_design(60, 2, rng).rowwise() + model.data.transpose();
  const auto run_behind = [&](const GaussianProcessSurrogate& surrogate) {
    model.check_fit(DelayedAcceptanceAVM{model, surrogate, prior}.run({.ess = 1000}, plan));
  };

  const Emulation repeated = emulate_at(good.replicate(3, 1), model, prior, plan);
  CHECK(repeated.points.rows() <= 60);
  run_behind(repeated.surrogate);
  Matrix nearly = good.replicate(2, 1);
  nearly.topRows(60).array() += 1e-13;
  run_behind(emulate_at(nearly, model, prior, plan).surrogate);
  CHECK_THROWS_WITH(emulate_at(good.topRows(2).replicate(30, 1), model, prior, plan),
                    mentions("but has 2"));

  Matrix flat = good;
  flat.col(1).setConstant(-2);
  CHECK_THROWS_WITH(emulate_at(flat, model, prior, plan), mentions("lie in a plane"));
  flat.col(1) = flat.col(0).array() - 3;
  CHECK_THROWS_WITH(emulate_at(flat, model, prior, plan), mentions("lie in a plane"));

  const Matrix far = good.array() + 8;
  CHECK_THROWS_WITH(emulate_at(far, model, prior, plan), mentions("misses the posterior"));
  const Vector far_values = -0.5 * (far.rowwise() - model.data.transpose()).rowwise().squaredNorm();
  run_behind({far, far_values, prior});
  run_behind({good, Vector::Zero(60), prior});

  CHECK_THROWS_WITH(emulate_at(1e3 * good, model, prior, plan, {.samples = 40}),
                    mentions("importance sampling reached"));
  CHECK_THROWS_WITH(emulate(model, prior, plan, {.points = 5}), mentions("between 9 and 4000"));
  CHECK_THROWS_WITH(emulate(model, prior, plan, {.samples = 1'000'000'000}),
                    mentions("importance samples"));
  CHECK_THROWS_WITH(emulate_at(Matrix::Zero(60, 3), model, prior, plan), mentions("2 parameters"));
  CHECK_THROWS_WITH(emulate_at(good * std::nan(""), model, prior, plan),
                    mentions("point 1 is outside"));
}

TEST_CASE("a prediction allocates nothing, and falls slowly outside the design") {
  Rng rng{4};
  const Matrix points = normal_design(100, 3, rng);
  const Vector rising = 5 * points.col(0) + points.rowwise().squaredNorm();
  for (const GpTrend trend : {GpTrend::quadratic, GpTrend::linear}) {
    const GaussianProcessSurrogate surrogate{
        points, rising, test::normal_prior(3, 10), {.trend = trend}};
    for (int trial = 0; trial < 50; ++trial) {
      const Vector theta = normal_design(3, 1, rng).normalized() * std::pow(10, 1 + trial);
      const double value = surrogate.log_likelihood(theta);
      CHECK(value < rising.maxCoeff() + 2);
      CHECK_THAT(surrogate.log_likelihood(2 * theta),
                 test::WithinAbs(value - 7 * std::log(2), 0.5));
    }
    const Vector theta = Vector::Ones(3);
    const std::size_t before = test::allocations;
    const double value = surrogate.log_density(theta);
    const std::size_t during = test::allocations - before;
    CHECK((during == 0 && std::isfinite(value)));
  }
}

TEST_CASE("a surrogate sampled alone gives its own law, labelled approximate") {
  const PartlySeen model{{Vector{{1.0, -2.0}}}};
  const Prior prior = test::normal_prior(2, 3);
  const Vector mean{{0.0, -1.0}}, variance{{2.0, 0.5}};
  const DelayedAcceptanceAVM sampler{model, GaussianSurrogate{mean, variance.asDiagonal()}, prior};
  const Plan plan = make_plan(model, prior);
  const Fit alone = sample_surrogate(sampler, plan, {.ess = 2000});
  check_mean_and_variance(alone, mean, variance);
  CHECK(alone.approximate);
  CHECK(alone.names[0] == "approximate_mu1");
  CHECK(alone.simulations == plan.simulations);

  const Fit emulated =
      fit(model, prior, {.ess = 2000},
          {.method = Method::gp, .gp = {.samples = 10'000}, .surrogate_only = true});
  CHECK(emulated.approximate);
  CHECK((emulated.draws().colwise().mean().transpose() - 0.9 * model.data).norm() < 0.15);
  CHECK_THROWS_WITH(fit(model, prior, {}, {.method = Method::avm, .surrogate_only = true}),
                    mentions("no surrogate"));
}
