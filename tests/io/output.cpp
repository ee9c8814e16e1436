
#include <sstream>
#include <string>

#include "cli/flags.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/draws.hpp"
#include "daavm/io/fit_figures.hpp"
#include "daavm/io/report.hpp"
#include "daavm/io/svg_axis.hpp"
#include "daavm/io/table.hpp"
#include "daavm/sampler/surrogate_walk.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/priors.hpp"
#include "daavm/services/progress_display.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

/// Two chains of independent standard normal draws.
Fit normal_fit(const std::vector<std::string>& names, Index draws) {
  Fit fit{
      .names = names, .support = Coordinates::identity(std::ssize(names)), .method = "gaussian"};
  Rng rng;
  for (int id = 1; id <= 2; ++id) {
    fit.chains.push_back({id, Matrix::NullaryExpr(draws, std::ssize(names),
                                                  [&] { return detail::standard_normal(rng); })});
  }
  return fit;
}

TEST_CASE("written draws read back exactly, and no name becomes a formula") {
  const Fit fit = normal_fit({"=cmd|'x'!A1", "a,\"b\"", "-x", "@y"}, 3);
  std::ostringstream out;
  write_draws(out, fit);
  const detail::Table table{out.str(), "draws.csv"};
  CHECK(out.str().starts_with(R"(.chain,.iteration,.draw,"'=cmd|'x'!A1","a,""b""","'-x","'@y")"));
  CHECK(std::vector(table.names().begin() + 3, table.names().end()) == fit.names);
  CHECK(table.integer(4, 0) == 2);
  CHECK(table.integer(4, 1) == 2);
  CHECK(table.integer(4, 2) == 5);
  CHECK(table.number(4, 4) == fit.chains[1].draws(1, 1));
  CHECK(detail::csv_cell("-1.5") == "-1.5");
}

TEST_CASE("names in CmdStan's form are plain and distinct") {
  CHECK(detail::stan_names({"gwesp.fixed.0.25", "a.b", "a_b", "lp__", "=1", ""}) ==
        std::vector<std::string>{"gwesp_fixed_0_25", "a_b", "a_b_2", "lp", "p_1", "p"});
}

TEST_CASE("users' text stays text in the report") {
  const std::string hostile = "<i>\"&</svg>\x01\xff";
  Fit fit = normal_fit({hostile, "b"}, 50);
  fit.warnings = {{"code", hostile}};
  std::ostringstream out;
  write_report(out, fit, hostile);
  CHECK_THAT(out.str(), mentions("&#60;i&#62;&#34;&#38;&#60;/svg&#62;\ufffd\ufffd"));
  CHECK(out.str().find("<i>") == std::string::npos);
  CHECK(out.str().find_first_of("\x01\xff") == std::string::npos);
}

TEST_CASE("the drawn density is the true one, up to a bound too") {
  const Matrix draws = normal_fit({"a"}, 50'000).by_chain(0);
  const detail::Series whole = detail::density_series(draws, {}, 1e5);
  const detail::Series half = detail::density_series(draws.cwiseAbs(), {.low = 0}, 1e5);
  REQUIRE(whole.x.size() > 100);
  REQUIRE(half.x.size() == whole.x.size());
  for (std::size_t i = 0; i < whole.x.size(); ++i) {
    // The estimates' standard errors peak at 0.0036 and 0.009.
    REQUIRE_THAT(whole.y[i], WithinAbs(detail::normal_density(whole.x[i]), 0.018));
    REQUIRE_THAT(half.y[i], WithinAbs(2 * detail::normal_density(half.x[i]), 0.045));
  }
  const Gaussian log_normal{Vector::Zero(1), Matrix::Ones(1, 1), Coordinates{{{.low = 0}}}};
  CHECK_THAT(detail::marginal_density(log_normal, 0, {2})[0], WithinAbs(0.156874, 1e-6));
}

TEST_CASE("a surrogate's draws follow it, not the Gaussian that shapes their steps") {
  const Gaussian near{Vector::Zero(1), Matrix::Ones(1, 1), Coordinates{{{.low = 0}}}};
  const Matrix draws = detail::walk_surrogate(
      [](const Vector& theta) {
        return Gamma{3, 1}.log_density(theta[0]);
      },
      near, Rng{});
  CHECK_THAT(draws.mean(), WithinAbs(3, 4.5 * mcse_mean(draws)));
  Fit fit = normal_fit({"a"}, 20);
  fit.surrogate_draws = draws;
  CHECK(detail::density_figure(fit, 0, 40).series.back().x.back() > 10);
}

TEST_CASE("a report stays under 5 MB whatever it is given") {
  const Fit fit = normal_fit(std::vector<std::string>(120, "name"), 900);
  Rng rng;
  detail::Figure noise{.raster = {600, 600, std::vector<int>(360'000)}};
  for (int& cell : noise.raster.cells) cell = static_cast<int>(rng() % 8);
  const std::vector<detail::Figure> many(8, noise);
  const std::string html = detail::report_html(
      fit, summarize(fit),
      {.tables = {{"long", detail::TextRows(100'000, {"a", "b"})}}, .data = many, .checks = many});
  CHECK(html.size() < 5'000'000);
  CHECK_THAT(html, mentions("figures are left out"));
  CHECK_THAT(html, mentions("summary.json has the rest"));
  CHECK_THAT(html, mentions("thinned to fit"));
}

TEST_CASE("chains that never moved still get a report with no NaN in it") {
  Fit fit = normal_fit({"a", "b"}, GENERATE(1, 20));
  for (ChainDraws& chain : fit.chains) chain.draws.setConstant(2);
  std::ostringstream out;
  write_report(out, fit);
  CHECK_THAT(out.str(), mentions("Every draw is the same"));
  CHECK(out.str().find("nan") == std::string::npos);
}

TEST_CASE("an axis's ticks are round and distinct at any scale") {
  const auto labels = [](double low, double high) {
    std::vector<std::string> texts;
    for (const detail::Tick& tick : detail::Axis{low, high}.ticks(4)) texts.push_back(tick.label);
    return detail::join(texts);
  };
  CHECK(labels(-0.25, 0.5) == "-0.2, 0, 0.2, 0.4");
  CHECK(labels(50000.005, 50000.045) == "50000.01, 50000.02, 50000.03, 50000.04");
  CHECK(labels(0, 4.1e7) == "0, 1e+07, 2e+07, 3e+07, 4e+07");
}

TEST_CASE("progress is a bar on a terminal, and occasional lines in a pipe") {
  const auto shown = [](int columns) {
    std::ostringstream out;
    detail::services::ProgressDisplay display{out, columns, cli::flag_of};
    for (int tick = 0; tick <= 40; ++tick) {
      display.show({Phase::sampling, tick / 80.0, 10 * tick, 5.0 * tick}, tick / 4.0);
    }
    return out.str();
  };
  CHECK(shown(80).ends_with(
      "\r\x1b[Ksampling [##########..........] 50%, 400 draws, ESS 200, 10 s left"));
  CHECK(shown(20).ends_with("\r\x1b[Ksampling 50%, 400 d"));
  CHECK(shown(0) ==
        "sampling\nsampling 25%, 200 draws, ESS 100, 15 s left\nsampling 50%, 400 draws, ESS 200, "
        "10 s left\n");
}

TEST_CASE("a set-up that lasts long with no known cause says so once, with or without a bar") {
  std::ostringstream out;
  detail::services::ProgressDisplay display{out, 0, cli::flag_of};
  display.watch({}, 10);
  CHECK(out.str().empty());
  for (const double seconds : {50, 60}) display.watch({}, seconds);
  CHECK_THAT(out.str(), mentions("slow_fit") && mentions("--threads"));
  CHECK(std::ranges::count(out.str(), '\n') == 1);
}

TEST_CASE("a parameter's own prior beats all, and mistakes are named") {
  const auto texts = [](const std::vector<std::string>& given) {
    return detail::join(
        Prior{detail::services::parse_priors(given, {"edges", "b"}, {Normal{}, Normal{}})}.texts(),
        " ");
  };
  CHECK(texts({"b = Gamma(2, 1)", "all=log-normal(0,1e1)"}) == "lognormal(0,10) gamma(2,1)");
  CHECK(detail::rounded_prior("normal(-1,3.1622776601683795)") == "normal(-1,3.16228)");
  CHECK_THROWS_WITH(texts({"egdes=normal(0,1)"}), mentions("did you mean 'edges'?"));
  CHECK_THROWS_WITH(texts({"b=norml(0,1)"}), mentions("did you mean 'normal'?"));
  CHECK_THROWS_WITH(texts({"b=normal(0,-1)"}), mentions("a positive sd"));
  CHECK_THROWS_WITH(texts({"normal(0,1)"}), mentions("name the parameter"));
  CHECK_THROWS_WITH(texts({"b=beta(1,1)", "b=beta(1,2)"}), mentions("twice"));
}

TEST_CASE("theta is given by order or by name") {
  const std::vector<std::string> names{"a", "city.Rome, NY"};
  CHECK(detail::services::parse_theta("-1, 2", names) == std::vector<double>{-1, 2});
  CHECK(detail::services::parse_theta("city.Rome, NY=2,a=-1", names) == std::vector<double>{-1, 2});
  CHECK_THROWS_WITH(detail::services::parse_theta("1", names), mentions("one value for each"));
  CHECK_THROWS_WITH(detail::services::parse_theta("a=1", names),
                    mentions("no value for 'city.Rome, NY'"));
  CHECK_THROWS_WITH(detail::services::parse_theta("1,nan", names), mentions("not a finite number"));
}

}  // namespace
}  // namespace daavm::test
