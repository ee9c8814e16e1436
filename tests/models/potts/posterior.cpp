#include "daavm/fit.hpp"
#include "daavm/models/potts/read.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/potts.hpp"
#include "support/shared_data.hpp"

using namespace daavm;
using test::scalar;

namespace {

/// Checks the mean and the variance, each within 4.5 of its own standard errors.
void check_potts_moments(const Fit& fit, const test::MeanAndSd& truth, double truth_error = 0,
                         double least_ess = 300) {
  const Matrix draws = fit.by_chain(0);
  const Matrix squares = (draws.array() - truth.mean).square();
  CHECK(ess_bulk(draws) > least_ess);
  CHECK(std::abs(draws.mean() - truth.mean) < 4.5 * std::hypot(mcse_mean(draws), truth_error));
  CHECK(std::abs(squares.mean() - truth.sd * truth.sd) <
        4.5 * std::hypot(mcse_mean(squares), truth_error * truth.sd));
}

std::vector<Potts> tiny_potts_models() {
  constexpr int x = Lattice::hole;
  return {{Lattice{3, 4, {0, 0, 1, 1, 0, 2, 1, 1, 2, 2, 2, 1}}, {3, Boundary::free}},
          {Lattice{3, 5, {0, 0, 1, 1, 0, 0, 1, 1, 1, 0, 0, 0, 0, 1, 0}},
           {2, Boundary::torus, PottsKernel::gibbs}},
          {Lattice{3, 3, {0, 0, 1, 0, x, 1, 0, 2, 3}},
           {4, Boundary::torus, PottsKernel::swendsen_wang}},
          {Lattice{4, 4, {0, 0, x, 1, 0, 0, 1, 1, x, 0, 1, 1, 1, 0, 0, x}}, {2, Boundary::torus}}};
}

GaussianSurrogate scalar_surrogate(double mean, double sd) {
  return GaussianSurrogate{scalar(mean), Matrix::Constant(1, 1, sd * sd)};
}

}  // namespace

TEST_CASE("the Potts posterior matches enumeration, with and without a screen") {
  for (const Potts& model : tiny_potts_models()) {
    CAPTURE(model.observed().rows(), model.observed().columns());
    for (const double low : {0.0, -1.5}) {
      for (const Method method : {Method::avm, Method::gaussian}) {
        CAPTURE(low, method);
        check_potts_moments(
            fit(model, {Uniform{low, 2}}, {.draws = 6000, .inner = 40}, {.method = method}),
            test::exact_posterior(model, low, 2));
      }
    }
  }
}

TEST_CASE("the Potts posterior matches enumeration behind a bad surrogate") {
  for (const Potts& model : tiny_potts_models()) {
    CAPTURE(model.observed().rows(), model.observed().columns());
    const auto [mean, sd] = test::exact_posterior(model, 0, 2);
    for (const GaussianSurrogate& surrogate :
         {scalar_surrogate(mean + 4 * sd, sd), scalar_surrogate(mean, sd / 6)}) {
      for (const ProposalKind proposal :
           {ProposalKind::automatic, ProposalKind::random_walk, ProposalKind::shaped}) {
        CAPTURE(surrogate.approximation().mean()[0], proposal);
        const DelayedAcceptanceAVM sampler{model, surrogate, Potts::default_prior()};
        // Shaped steps behind the narrow surrogate mix slowly, and reach the cap.
        const bool is_slow =
            proposal == ProposalKind::shaped && surrogate.approximation().mean()[0] == mean;
        check_potts_moments(
            sampler.run(
                {.ess = 1000, .inner = 25, .proposal = proposal, .max_iterations = 100'000}),
            {mean, sd}, 0, is_slow ? 30 : 300);
      }
    }
  }
}

TEST_CASE("a lattice of one colour presses on the prior's upper end, and the fit says so") {
  const Potts model{Lattice{4, 4}, {}};
  CHECK_FALSE(mple(model).has_value());
  check_potts_moments(fit(model, Potts::default_prior(), {.ess = 2000}),
                      test::exact_posterior(model, 0, 2));

  for (const Index side : {4, 40}) {
    const Fit found = fit(Potts{Lattice{side, side}, {.colors = 3}}, Potts::default_prior());
    CHECK(found.draws().mean() > (side == 4 ? 1.6 : 1.85));
    CHECK(std::ranges::count(found.warnings, "prior_bound", &Warning::code) == 1);
  }
}

TEST_CASE("default fits give the reference Potts posteriors") {
  SKIP_WITHOUT_SHARED_DATA();
  for (const nlohmann::json& row : test::reference("potts.json")) {
    CAPTURE(row.dump());
    const int colors = row["colors"];
    const Potts model{read_lattice(test::data_file(row["data"]), colors).lattice,
                      {colors, row["boundary"] == "torus" ? Boundary::torus : Boundary::free}};
    CHECK(model.statistics(model.observed())[0] == row["statistic"]);
    CHECK_THAT(mple(model).value().theta[0], test::WithinAbs(row["mple"], 1e-6));
    const Fit found = fit(model, Potts::default_prior());
    // The reference is itself a Monte Carlo estimate, and the inner chain may drift by 0.05 sd.
    check_potts_moments(found, {row["mean"], row["sd"]}, 0.02 * row["sd"].get<double>());
    CHECK(found.warnings.empty());
  }
}

TEST_CASE("a Potts chain takes at most 24 bytes a site, and its steps allocate nothing") {
  SKIP_UNLESS(test::counts_allocations, "allocations are counted only under plain glibc");
  for (const auto& [rows, columns] :
       {test::Site{32, 32}, {33, 35}, {301, 300}, {1, 5000}, {5000, 2}}) {
    CAPTURE(rows, columns);
    const GaussianSurrogate surrogate = scalar_surrogate(0.8, 0.05);
    const DelayedAcceptanceAVM sampler{Potts{Lattice{rows, columns}, {2, Boundary::torus}},
                                       surrogate, Potts::default_prior()};
    Rng rng;
    const std::size_t bytes_before = test::allocated_bytes;
    auto state = sampler.start(scalar(0.7),
                               {Proposal{surrogate.approximation(), ProposalKind::shaped}, 3}, rng);
    const std::size_t bytes = test::allocated_bytes - bytes_before;
    const std::size_t before = test::allocations;
    int simulated = 0;
    for (int step = 0; step < 300; ++step)
      simulated += int{sampler.step(state, rng).reached_stage_two()};
    const std::size_t during = test::allocations - before;
    CHECK(during == 0);
    CHECK(simulated > 10);
    CHECK(bytes > static_cast<std::size_t>(rows * columns));
    CHECK(bytes <= static_cast<std::size_t>(24 * rows * columns));
  }
}
