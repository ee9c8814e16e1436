#include <limits>
#include <map>
#include <string>

#include "release/fields.hpp"

// The aggregates and enumerations of 0.1.0. A new field or enumerator goes last.

namespace released {
namespace {

using namespace daavm;

static_assert(count_from_zero<Algorithm::exchange, Algorithm::moller>);
static_assert(count_from_zero<Boundary::free, Boundary::torus>);
static_assert(count_from_zero<DateOrder::day_first, DateOrder::month_first>);
static_assert(count_from_zero<Direction::out, Direction::in>);
static_assert(count_from_zero<Estimator::posterior, Estimator::mple, Estimator::mcmle>);
static_assert(count_from_zero<GpDesign::avm, GpDesign::abc>);
static_assert(count_from_zero<GpRange::shaped, GpRange::isotropic>);
static_assert(count_from_zero<GpTrend::quadratic, GpTrend::linear>);
static_assert(count_from_zero<LatticeLayout::automatic, LatticeLayout::grid, LatticeLayout::sites>);
static_assert(count_from_zero<Method::automatic, Method::avm, Method::gaussian, Method::gp,
                              Method::subsample>);
static_assert(
    count_from_zero<NetworkFormat::automatic, NetworkFormat::edge_list, NetworkFormat::matrix>);
static_assert(count_from_zero<Outcome::outside_support, Outcome::screened_out, Outcome::rejected,
                              Outcome::zero_likelihood, Outcome::runaway, Outcome::accepted>);
static_assert(count_from_zero<Phase::setup, Phase::warmup, Phase::sampling>);
static_assert(
    count_from_zero<PottsKernel::automatic, PottsKernel::gibbs, PottsKernel::swendsen_wang>);
static_assert(
    count_from_zero<ProposalKind::automatic, ProposalKind::random_walk, ProposalKind::shaped>);
static_assert(count_from_zero<Simd::portable, Simd::avx2, Simd::avx512>);
static_assert(count_from_zero<Sir::susceptible, Sir::infected, Sir::infections>);
static_assert(count_from_zero<Sir::beta, Sir::gamma, Sir::rho, Sir::k>);
static_assert(count_from_zero<SirNoise::binomial, SirNoise::poisson, SirNoise::negbin>);
static_assert(count_from_zero<SirReports::prevalence, SirReports::incidence>);
static_assert(count_from_zero<SirStep::poisson, SirStep::binomial>);
static_assert(count_from_zero<SubsampleRule::midpoint, SubsampleRule::paper>);

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr auto callback = [](const auto&) { return 0.0; };
constexpr TableOptions skipping{.skip = 3};

TEST_CASE("0.1.0: the options of a run keep their order and defaults") {
  PIN(RunOptions, (draws, 2, {}), (ess, 3.5, 400), (warmup, 4, {}), (thin, 5, 1), (chains, 6, 4),
      (inner, 7, {}), (seed, 8, 1), (threads, 9, 0),
      (algorithm, Algorithm::moller, Algorithm::exchange),
      (proposal, ProposalKind::shaped, ProposalKind::automatic), (start, column(10), {}),
      (first_chain, 11, 1), (max_iterations, 12, {}), (checkpoint, {"run"}, {}),
      (on_progress, callback, {}));
  PIN(CheckpointOptions, (folder, "run", ""), (resume, true, false), (overwrite, false, false),
      (seconds, 2.5, 5), (lock, false, true), (on_save, callback, {}));
  PIN(SetupOptions, (seed, 2, 1), (threads, 3, 0), (on_progress, callback, {}));
  PIN(MethodOptions, (method, Method::gp, Method::automatic),
      (estimator, Estimator::mple, Estimator::posterior), (subsample, {2}, {}),
      (gp, {GpDesign::abc}, {}), (surrogate_only, true, false));
  PIN(SubsampleOptions, (subsets, 2, {}), (rule, SubsampleRule::paper, SubsampleRule::midpoint),
      (inner, 3, 10));
  PIN(GaussianProcessOptions, (design, GpDesign::abc, GpDesign::avm), (points, 2, {}),
      (samples, 3, {}), (trend, GpTrend::linear, GpTrend::quadratic),
      (range, GpRange::isotropic, GpRange::shaped));
  PIN_ORDER(Proposal, (shape, gaussian()), (kind, ProposalKind::shaped));
  PIN_ORDER(Tuning, (proposal, Proposal{gaussian()}), (inner, 2), (reference, column(3)),
            (clamp, 4.5));
  const Tuning usual{{gaussian()}};
  CHECK(usual.proposal.kind == ProposalKind::random_walk);
  CHECK((usual.inner == 1 && !usual.reference && usual.clamp == 3));
}

TEST_CASE("0.1.0: priors keep their order and defaults") {
  PIN(Normal, (mean, 2.5, 0), (sd, 3.5, 1));
  PIN(LogNormal, (log_mean, 2.5, 0), (log_sd, 3.5, 1));
  PIN(Uniform, (low, 2.5, 0), (high, 3.5, 1));
  PIN(Beta, (a, 2.5, 1), (b, 3.5, 1));
  PIN(Gamma, (shape, 2.5, 1), (rate, 3.5, 1));
  PIN(Interval, (low, 2.5, -infinity), (high, 3.5, infinity), (reciprocal, true, false));
  PIN_ORDER(MultivariateNormal, (mean, column(2)), (covariance, square(3)));
  PIN_ORDER(CustomPrior, (log_density, callback), (location, column(2)), (spread, column(3)),
            (support, some<Interval>(4)));
}

TEST_CASE("0.1.0: the options of models and readers keep their order and defaults") {
  PIN(TableOptions, (separator, ';', {}), (header, true, {}), (row_names, false, {}),
      (decimal, ',', {}), (dates, DateOrder::month_first, {}), (skip, 2, 0));
  PIN(GridOptions, (layout, LatticeLayout::sites, LatticeLayout::automatic), (x_column, "a", ""),
      (y_column, "b", ""), (label_column, "c", ""));
  PIN(PottsOptions, (colors, 3, 2), (boundary, Boundary::torus, Boundary::free),
      (kernel, PottsKernel::gibbs, PottsKernel::automatic), (simd, Simd::portable, best_simd()));

  using DyadFiles = std::map<std::string, DyadFile>;
  PIN(DyadFile, (path, "a", ""), (format, NetworkFormat::matrix, NetworkFormat::automatic),
      (from_column, "b", ""), (to_column, "c", ""), (weight_column, "d", ""),
      (table, skipping, {}));
  PIN(NetworkFiles, (edges, {"a"}, {}), (node_table, "b", ""), (node_count, 2, {}),
      (directed, true, false), (id_column, "c", ""), (node_options, skipping, {}),
      (dyad_attributes, (DyadFiles{{"d", {"e"}}}), {}));
  PIN(ErgmOptions, (offset_coefficients, some<double>(2), {}), (max_two_paths, 3, {}),
      (simulation_only, true, false), (simd, Simd::portable, best_simd()));
  PIN(Edge, (from, 2, 0), (to, 3, 0));
  PIN(DyadValue, (from, 2, 0), (to, 3, 0), (value, 4.5, 0));

  PIN(Point, (x, 2.5, 0), (y, 3.5, 0));
  PIN(Strauss, (radius, 2.5, 0));
  PIN(StraussHard, (radius, 2.5, 0), (hard_core, 3.5, 0));
  PIN(Geyer, (radius, 2.5, 0), (saturation, 3.5, 1));
  PIN(AttractionRepulsion, (hard_core, 2.5, 0), (range, 3.5, 100), (cap, 4.5, 1.2));
  PIN(PointSource, (file, "a", ""), (lines, some<std::size_t>(2), {}));
  PIN(PointProcessOptions, (source, {"a"}, {}), (simd, Simd::portable, best_simd()));
  PIN(PointFileOptions, (x_column, "a", ""), (y_column, "b", ""), (table, skipping, {}));

  PIN(SirOptions, (population, 2, 0), (infected, 3, 1), (susceptible, 0.5, 1),
      (step, SirStep::binomial, SirStep::poisson), (substeps, 4, 1),
      (reports, SirReports::incidence, SirReports::prevalence),
      (noise, SirNoise::negbin, SirNoise::binomial));
  PIN(CaseFileOptions, (time_column, "a", ""), (cases_column, "b", ""), (time_step, 2.5, {}),
      (table, skipping, {}));
}

TEST_CASE("0.1.0: the results of a run keep their order") {
  PIN(StageCounts, (outside_support, 1, 0), (screened_out, 2, 0), (rejected, 3, 0),
      (zero_likelihood, 4, 0), (runaway, 5, 0), (accepted, 6, 0));
  StageCounts counts{0, 2, 1, 0, 0, 1};
  counts += StageCounts{0, 2, 1, 0, 0, 1};
  CHECK((counts.proposals() == 8 && counts.second_stage() == 4));
  CHECK_THAT(counts.eff(), test::WithinRel(4 / 6.0, 1e-12));
  PIN(InnerPoint, (cycles, 1, 0), (memory, 2.5, 0), (drift, 3.5, 0));
  PIN(InnerLength, (cycles, 1, 0), (memory, 2.5, 0), (drift, 3.5, 0), (advised, 4, 0),
      (curve, some<InnerPoint>(5), {}), (counts_particles, true, false));
  PIN(RunIdentity, (data, 1, 0), (model, 2, 0), (prior, 3, 0), (method, 4, 0), (seed, 5, 0));
  PIN(Fingerprint, (data, 1, 0), (settings, 2, 0));
  PIN(ChainDraws, (id, 2, 1), (draws, square(3), {}), (counts, {4}, {}), (warmup_counts, {5}, {}));
  PIN(Fit, (names, some<std::string>(1), {}), (priors, some<std::string>(2), {}),
      (support, Coordinates::identity(3), {}), (chains, some<ChainDraws>(4), {}), (method, "a", ""),
      (approximate, true, false), (inner, {5}, {}), (identity, {6}, {}), (seed, 7, 1),
      (approximation, gaussian(), {}), (surrogate_draws, square(8), {}), (warmup, 9, 0),
      (thin, 10, 1), (setup_simulations, 11, 0), (simulations, 12, 0), (seconds, 13.5, 0),
      (warnings, some<Warning>(14), {}));
  PIN(Progress, (phase, Phase::warmup, Phase::setup), (fraction, 0.5, 0), (draws, 2, 0),
      (ess, 3.5, 0));
  PIN(StepInfo, (outcome, Outcome::runaway, Outcome::rejected));
  PIN_ORDER(Warning, (code, "a"), (message, "b"));
  PIN_ORDER(ParameterSummary, (name, "a"), (mean, 1.5), (sd, 2.5), (hpd_low, 3.5), (hpd_high, 4.5),
            (mcse, 5.5), (ess_bulk, 6.5), (ess_tail, 7.5), (rhat, 8.5));
  PIN_ORDER(Summary, (parameters, some<ParameterSummary>(1)), (method, "a"), (approximate, true),
            (inner, {2}), (counts, {3}), (chains, 4), (draws, 5), (iterations, 6), (simulations, 7),
            (eff, 8.5), (seconds, 9.5), (warnings, some<Warning>(10)));
  PIN_ORDER(Estimate, (theta, column(1)), (covariance, square(2)), (simulations, 3));
  PIN_ORDER(Expansion, (value, 1.5), (gradient, column(2)), (hessian, square(3)));
  PIN_ORDER(Plan, (approximation, gaussian()), (pilot_draws, square(1)), (inner, {2}), (noise, 3.5),
            (simulations, 4), (seconds, 5.5), (warnings, some<Warning>(6)));
}

TEST_CASE("0.1.0: the results of models and readers keep their order") {
  PIN_ORDER(LatticeFile, (lattice, (Lattice{1, 2})), (labels, some<std::string>(3)),
            (notices, some<Warning>(4)));
  PIN_ORDER(NetworkDistribution, (name, "a"), (labels, some<std::string>(1)), (observed, column(2)),
            (simulated, square(3)));
  PIN_ORDER(PointFile, (points, some<Point>(1)), (source, {"a"}), (notices, some<Warning>(2)));
  PIN_ORDER(PairCorrelationCheck, (distance, column(1)), (observed, column(2)), (low, column(3)),
            (median, column(4)), (high, column(5)));
  PIN_ORDER(CaseSeries, (counts, some<std::optional<std::int64_t>>(1)),
            (times, some<std::string>(2)), (places, some<std::string>(3)), (unit, "a"),
            (notices, some<Warning>(4)));
  PIN_ORDER(Epidemic, (path, square(1)), (reports, column(2)));
  PIN_ORDER(EpidemicBands, (susceptible, square(1)), (infected, square(2)), (reports, square(3)));
}

}  // namespace
}  // namespace released
