#include <cstddef>
#include <string>

#include "daavm/core/prior.hpp"
#include "daavm/core/stopwatch.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/services/points.hpp"
#include "daavm/services/stored_problem.hpp"
#include "daavm/surrogates/method_options.hpp"
#include "support/catch.hpp"

namespace daavm::test::points {
namespace {

using namespace detail::services;

/// 62 points in a unit square, of which 21 pairs lie within 0.03. Those are the statistics of
/// Strauss's redwoods, so a Strauss model with that radius has their posterior.
PointsData clumps() {
  PointPattern points;
  for (int site = 0; site < 45; ++site) {
    const int row = site / 7;
    const Point first{0.06 + 0.14 * (site % 7), 0.06 + 0.14 * row};
    points.push_back(first);
    if (site < 13) points.push_back({first.x + 0.022, first.y});
    if (site < 4) points.push_back({first.x + 0.011, first.y + 0.019});
  }
  return {points, Window::rectangle(0, 1, 0, 1)};
}

/// The first thing that a fit says of itself.
std::string verdict(const PointsSettings& settings) {
  const auto problem = points_problem(clumps(), settings);
  const detail::Stopwatch elapsed;
  std::string said;
  RunOptions run{.threads = 1};
  run.on_progress = [&](const Progress& progress) {
    if (elapsed.seconds() > 60) said = "the set-up goes on";
    if (progress.phase != Phase::setup) said = "the chains run";
    if (progress.warning) said = "warning " + progress.warning->code;
    if (!said.empty()) throw Interrupted{};
  };
  try {
    static_cast<void>(problem->fit(problem->default_prior(), run, {}));
  } catch (const Interrupted&) {
    return said;
  } catch (const InputError& error) {
    return error.what();
  }
  return "it finished unseen";
}

}  // namespace

TEST_CASE("an attraction that explodes near the posterior is refused or warned of in the set-up") {
  const auto strauss = [](double hard_core) {
    return PointsSettings{
        .model = PointModel::strauss_hard, .radius = 0.03, .hard_core = hard_core};
  };
  const auto refused = mentions("the model explodes");
  const auto warned = mentions("warning explosion");
  CHECK_THAT(verdict(strauss(0.019)), refused || warned);
  CHECK_THAT(verdict(strauss(0.002)), refused);
  PointsSettings sloped = strauss(0.019);
  sloped.trend = "~x";
  CHECK_THAT(verdict(sloped), refused || warned);
  CHECK(verdict({.model = PointModel::geyer, .radius = 0.03, .saturation = 50}) ==
        "warning explosion");
  CHECK(verdict({.model = PointModel::geyer, .radius = 0.03, .saturation = 1}) == "the chains run");
  CHECK(verdict({.model = PointModel::strauss_hard, .radius = 0.0215, .hard_core = 0.019}) ==
        "the chains run");
}

TEST_CASE("steps and a table of hard cores are stored with their problem") {
  PointsData data = clumps();
  for (std::size_t i = 0; i < data.points.size(); ++i) data.marks.emplace_back(i % 2 ? "a" : "b");
  const auto problem = points_problem(
      data,
      {.model = PointModel::strauss_hard, .steps = {0.03, 0.1}, .hard_cores = {0.01, 0.02, 0}});
  const auto restored = decode_problem(encode_problem(*problem));
  CHECK(restored->parameter_names().back() == "gamma.b.b.2");
  CHECK(encode_problem(*restored) == encode_problem(*problem));
}

}  // namespace daavm::test::points
