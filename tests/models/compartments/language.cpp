#include <cmath>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/compartments.hpp"
#include "daavm/models/sir/sir.hpp"
#include "support/program.hpp"

namespace daavm::test {
namespace {

const std::string decay =
    "I -> R : gamma\n"
    "start I = 50\n"
    "cases ~ poisson(flow(I -> R) + 1)\n"
    "gamma ~ lognormal(0, 1)\n";

const TimeSeries three_rows{.columns = {{"cases", {20, 11, 5}}, {"rain", {1, 2, 4}}}};
const Vector half = Vector::Constant(1, 0.5);

CompartmentModel compiled(const std::string& text, const TimeSeries& series = three_rows) {
  return {ModelFile{text, {.name = "m"}}, series};
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST_CASE("a mistake in a model file is named with its line and column") {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"R -> I : 2 * (gama)", "column 15: 'gama' has no prior and no definition"},
      {"R -> I : gama", "did you mean 'gamma'?"},
      {"R -> I : rian", "did you mean 'rain'?"},
      {"\u00e9 = 1 + epx(1)", "column 9: unknown function 'epx'; did you mean 'exp'?"},
      {"a = b + 1\nb = c\nc = a",
       "column 1: a cycle of definitions: 'a' needs 'b' needs 'c' needs 'a'"},
      {"start R = R + 1", "column 7: a cycle"},
      {"R -> I", "column 3: an arrow needs a colon"},
      {"R => I : 1", "column 3: write an arrow as '->'"},
      {"R -> I : gamma (I + 1)", "column 10: 'gamma' is no function; to multiply, put '*'"},
      {"R -> I :", "column 9: expected a value"},
      {"R -> I -> S : 1", "column 8: write each arrow"},
      {"R -> R : 1", "another compartment"},
      {"-> : 1", "at least one side"},
      {"I -> R : 1", "also on line 1"},
      {"x = (1 + 2", "column 11: expected ')'"},
      {"x = 2 I", "column 7: expected an operator"},
      {"x <- 2", "column 1: expected an arrow"},
      {"strat R = 1", "did you mean 'start'?"},
      {"start Rr = 1", "column 7: no arrow has the compartment 'Rr'; did you mean 'R'?"},
      {"start I = 1", "already has a start on line 2"},
      {"start R = noise(1)", "noise belongs in a rate"},
      {"R = 1", "put 'start' before it"},
      {"gamma = 1", "already has a prior on line 4"},
      {"t = 1", "'t' is the time"},
      {"x = flow(R -> I)", "column 10: the model has no arrow 'R -> I'"},
      {"x = flow(I)", "flow takes an arrow"},
      {"x = exp(I -> R)", "column 11: in an expression"},
      {"x = exp(1, 2)", "exp takes 1 argument, not 2"},
      {"x = 1:3", "no operator ':'"},
      {"x = 1 < t < 3", "do not chain"},
      {"x = 'a#b'", "no use for text"},
      {"x = cases", "cannot be a covariate"},
      {"k ~ lognorml(0, 1)", "column 5: unknown law 'lognorml'; did you mean 'lognormal'?"},
      {"k ~ 3", "expected a law"},
      {"k ~ beta(0, 1)", "beta needs two positive shapes"},
      {"k ~ normal(gamma, 1)", "column 12: 'k' is no column of the data"},
      {"k ~ normal(mean = 0, sd = 1)", "by position"},
      {"rian ~ normal(I, 1)", "column 1: the data have no column 'rian'; did you mean 'rain'?"},
      {"rain ~ gamma(1, 1)", "is a column of the data"},
      {"rain ~ poisson(noise(1))", "belongs only in a rate"},
      {"cases ~ poisson(1)", "already has a law"},
      {"substeps 0.5", "whole number from 1 to 10000"},
      {"x = " + repeated("(", 99) + "1", "nests more than"}};
  for (const auto& [line, cause] : mistakes) {
    CAPTURE(line);
    CHECK_THROWS_WITH(compiled(decay + line), mentions("m, line 5, column ") && mentions(cause));
  }
  CHECK_THROWS_WITH(compiled("# nothing"), mentions("needs an arrow"));
  CHECK_THROWS_WITH(compiled("I -> : 1"), mentions("needs an observed series"));
  CHECK_THROWS_WITH(compiled("I -> : 1\ncases ~ poisson(I)"), mentions("needs a parameter"));
  const std::vector<Warning> notices = compiled(decay + "J -> R : 1\nk ~ beta(1, 1)").notices();
  REQUIRE(notices.size() == 2);
  CHECK(notices[0].code == "empty_compartment");
  CHECK(notices[1].code == "unused_parameter");
}

TEST_CASE("a model file has limits, and sharing definitions costs nothing") {
  const auto chain = [](int length) {
    std::string text = "R -> I : x0\n";
    for (int i = 0; i < length; ++i) {
      const std::string next = "x" + std::to_string(i + 1);
      text += "x" + std::to_string(i) + " = " + next + " * " + next + "\n";
    }
    return decay + text + "x" + std::to_string(length) + " = I / (I + 1)";
  };
  Rng rng;
  CHECK(std::isfinite(compiled(chain(80)).log_h(half, 8, rng)));
  CHECK_THROWS_WITH(compiled(chain(500)), mentions("nest more than 200"));
  CHECK_THROWS_WITH(compiled(chain(3000)), mentions("at most 2000 statements"));
  CHECK_THROWS_WITH(compiled(std::string(1'100'000, ' ')), mentions("1 MiB"));
  const std::string sum = repeated("+I", 9000) + "\n";
  CHECK_THROWS_WITH(compiled(decay + "a = 1" + sum + "b = a" + sum + "c = b" + sum),
                    mentions("20000 operations"));
}

TEST_CASE("a value out of range is an error that gives the time and theta") {
  const auto run = [](const std::string& line) {
    Rng rng;
    return compiled(decay + "substeps 2\n" + line).log_h(half, 20, rng);
  };
  CHECK_THROWS_WITH(
      run("R -> I : 1.25 - t"),
      mentions(
          "m, line 6, column 10: the rate of 'R -> I' is -0.25 at time 1.5, with theta gamma=0.5"));
  CHECK_THROWS_WITH(run("-> I : log(R - 1)"), mentions("'-> I' is NaN at time 0,"));
  CHECK_THROWS_WITH(run("I -> : max(R / R, 0)"), mentions("is NaN"));
  for (const std::string rate :
       {"(R / R < 1)", "(1 >= R / R)", "(R / R != 1)", "ifelse(R / R, 1, 2)", "(R / R & I)",
        "(R / R | R)", "(0 / 0 > gamma)"}) {
    CHECK_THROWS_WITH(run("I -> : " + rate), mentions("is NaN"));
  }
  CHECK_THROWS_WITH(run("I -> : noise(-gamma)"), mentions("the sd of noise is -0.5"));
  CHECK_THROWS_WITH(run("start R = 1 - I"), mentions("the start of 'R' is -49"));
  CHECK_THROWS_WITH(run("rain ~ binomial(I, 1 + gamma)"),
                    mentions("probability of 'rain' is 1.5 at time 1"));
  CHECK_THROWS_WITH(run("rain ~ binomial(I + 0.5, gamma)"), mentions("a whole number"));
  CHECK(run("rain ~ binomial(0, gamma)") == -detail::infinity);
  CHECK(std::isfinite(run("-> R : 1e200")));
  CHECK_THROWS_WITH(compiled(decay, {.columns = {{"cases", {1, 2.5}}}}),
                    mentions("at time 2 is 2.5"));
  CHECK_THROWS_WITH(compiled(decay, {.columns = {{"cases", {1, 2}}}, .times = {1, 1.5}}),
                    mentions("substeps"));
}

/// X stays at 3 but is a compartment, so what uses it is worked out on the vector layer.
TEST_CASE("expressions have R's values, whether the particles share them or not") {
  const std::vector<std::pair<std::string, double>> cases{
      {"1 + 2 * X - 8 / X / 2", 7 - 4.0 / 3},
      {"-X^2 + 2^X^2", 503},
      {"X^0.5 + (X - 3)^0.7 + (-X)^3 + pow(X, -1)", std::sqrt(3) - 27 + 1.0 / 3},
      {"exp(X) + log(X) + sqrt(X) + log10(X)",
       std::exp(3) + std::log(3) + std::sqrt(3) + std::log10(3)},
      {"1 / exp(300 * X) + exp(log(X - 3))", 0},
      {"sin(X) + 2 * cos(X) + 4 * tan(X) + tanh(X)",
       std::sin(3) + 2 * std::cos(3) + 4 * std::tan(3) + std::tanh(3)},
      {"floor(X / 2) + 10 * ceiling(X / 2) + 100 * round(X - 0.5) + abs(1 - X)", 223},
      {"floor(49 * X / 49) + mod(-7, X)", 5},
      {"log2(X) + log1p(X) + pmin(X, 1) + pmax(X, 1)", std::log2(3) + std::log(4) + 4},
      {"min(5, X, 4) + 10 * max(X, 2)", 33},
      {"(X < 3) + 2 * (X <= 3) + 4 * (X > 2) + 8 * (X >= 4) + 16 * (X == 3) + 32 * (X != 3)", 22},
      {"(X > 1 & X > 5) + 2 * (X > 1 | X > 5) + 4 * !X + ifelse(X, 0, 9)", 2},
      {"(sqrt(-X) > 1 & X < 3) + 2 * (sqrt(-X) > 1 | X > 2)", 2},
      {"ifelse(X - 3, 0 / 0, 7) + qlogis(plogis(X))", 10},
      {"X * t * pi + rain * a + dt", 3 * 5 * std::numbers::pi + 2 + 1}};
  const TimeSeries row{.columns = {{"y", {0}}, {"rain", {4}}}, .times = {5}};
  for (const auto& [expression, value] : cases) {
    for (const char* x : {"X -> : 0\nstart X = 3", "X = 6 * a\nZ -> : 0"}) {
      for (const Simd simd : {Simd::portable, best_simd()}) {
        CAPTURE(expression, x, to_string(simd));
        const std::string text = "a ~ beta(1, 1)\ny ~ normal(1000 + (" + expression + "), 1)\n" + x;
        Rng rng;
        const double log_h = CompartmentModel{ModelFile{text}, row, simd}.log_h(half, 11, rng);
        CHECK_THAT(std::sqrt(-2 * log_h - std::log(2 * std::numbers::pi)) - 1000,
                   WithinAbs(value, 1e-9));
      }
    }
  }
}

TEST_CASE("a fingerprint ignores comments, and knows the data apart from the model") {
  const Fingerprint plain = compiled(decay).fingerprint();
  const auto changed = [&](const std::string& from, const std::string& to) {
    std::string text = decay;
    const Fingerprint other =
        compiled(text.replace(text.find(from), from.size(), to)).fingerprint();
    CHECK(other.data == plain.data);
    return other.settings != plain.settings;
  };
  CHECK(!changed("I -> R : gamma\n", "\xef\xbb\xbf# Decay\r\n\r\n\tI->R:(gamma) # each\r\n"));
  CHECK(changed("50", "51"));
  CHECK(changed("+ 1", "* 1"));
  CHECK(changed("start", "substeps 2\nstart"));
  const TimeSeries gappy{.columns = {{"cases", {4, detail::not_a_number, 2}}}, .times = {1, 2, 4}};
  const Sir sir{{.counts = {4, {}, {}, 2}}, {.population = 100}};
  CHECK(compiled(decay, gappy).fingerprint().data == sir.fingerprint().data);
  CHECK(sir.fingerprint().data != plain.data);
}

TEST_CASE("a flow starts again at a row with no count, unless counts span such rows") {
  const auto log_h = [](const TimeSeries& series) {
    Rng rng;
    return compiled(decay, series).log_h(half, 64, rng);
  };
  TimeSeries with_na{.columns = {{"cases", {20, detail::not_a_number, 19}}}};
  const double skipped = log_h({.columns = {{"cases", {20, 19}}}, .times = {1, 3}});
  CHECK(log_h(with_na) < skipped - 1);
  with_na.spans = true;
  CHECK(log_h(with_na) == skipped);
}

TEST_CASE("a series is read by the names that the model uses") {
  const Scratch dir;
  const auto read = [&](const std::string& table, const std::string& more = "",
                        const CaseFileOptions& options = {}) {
    dir.write("t.csv", table);
    const ModelFile file{decay + more};
    return CompartmentModel{file, read_series(dir.path("t.csv"), file, options)}.series();
  };
  using Values = std::vector<double>;
  const TimeSeries dated =
      read("Date;note;RAIN;Cases\n2024-01-22;x;0,5;1.000\n2024-01-01;y;2;850\n2024-01-08;z;3;NA\n",
           "R -> I : rain");
  CHECK(dated.times == Values{1, 2, 4});
  CHECK(dated.labels.back() == "2024-01-22");
  CHECK(dated.unit == "7 days");
  CHECK(dated.columns.at(0).values.at(2) == 1000);
  CHECK(std::isnan(dated.columns[0].values[1]));
  CHECK(dated.columns.at(1).values == Values{2, 3, 0.5});
  CHECK(std::ranges::count(dated.notices, "uneven_times", &Warning::code) == 1);
  CHECK(read("day,count\n14,3\n21,4\n", "", {.time_step = 7}).times == Values{2, 3});
  CHECK(read("5,3\n6,4\n9,1\n").times == Values{5, 6, 9});
  CHECK(read("3\n4\n").columns.at(0).values == Values{3, 4});
  CHECK(read("time,cases\n1,3\n1.5,4\n3.25,1\n", "substeps 4").times == Values{1, 1.5, 3.25});
  const std::string fortnights = "day,cases\n14,3\n27,4\n42,1\n56,2\n";
  CHECK(read(fortnights, "substeps 14", {.time_step = 14}).times == Values{1, 1 + 13.0 / 14, 3, 4});
  const TimeSeries rounded = read(fortnights, "substeps 4", {.time_step = 14});
  CHECK(rounded.times == Values{1, 2, 3, 4});
  CHECK(std::ranges::count(rounded.notices, "time_unit", &Warning::code) == 1);
  CHECK(read("day,cases\n14,3\n15,4\n", "substeps 14", {.time_step = 14}).times ==
        Values{1, 1 + 1.0 / 14});
  const TimeSeries spanned =
      read("date,cases\n2024-01-07,3\n2024-01-10,4\n2024-01-14,1\n", "", {.spans = true});
  CHECK(spanned.times.at(0) == -2);
  CHECK(spanned.times.at(3) == 1);
  CHECK(spanned.labels.at(3) == "2024-01-07");
  CHECK(read("week,a,b\n1,3,5\n2,4,6\n", "R -> I : week", {.cases_column = "b"}).columns.size() ==
        2);
  CHECK(read("date,cases\n2024-01-01,3\n2024-01-04,4\n2024-01-08,1\n").times == Values{1, 4, 8});
  CHECK(read("day,cases\n1,3\n2,7\n3,8\n", "", {.cumulative = true}).columns.at(0).values ==
        Values{3, 4, 1});
  CHECK(read("id,onset\na,2024-01-01\nb,2024-01-03\nc,2024-01-03\n").columns.at(0).values ==
        Values{1, 0, 2});
  CHECK_THROWS_WITH(read("day,cases,rain\n1,3,1\n2,7,1\n", "R -> I : rain", {.spans = true}),
                    mentions("no covariates"));
  CHECK_THROWS_WITH(read("time,cases\n1,3\n1.5,4\n"), mentions("line 3") && mentions("`substeps`"));
  CHECK_THROWS_WITH(read("time,cases\n1,3\n2,-4\n"), mentions("line 3") && mentions("negative"));
  CHECK_THROWS_WITH(read("time,cases,rain\n1,3,1\n2,4,NA\n", "R -> I : rain"), mentions("line 3"));
  CHECK_THROWS_WITH(read("time,cases,deaths\n1,3,1\n2,4,1\n", "daeths ~ poisson(R)"),
                    mentions("did you mean 'deaths'?"));
}

}  // namespace
}  // namespace daavm::test
