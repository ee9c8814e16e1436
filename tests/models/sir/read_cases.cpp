#include "models/sir/support.hpp"

namespace daavm::test {
namespace {

using CaseCounts = std::vector<std::optional<std::int64_t>>;

CaseSeries parse_cases(const std::string& text, const CaseFileOptions& options = {}) {
  return detail::cases_from({text, "cases.csv", detail::case_table_shape(options), options.table},
                            options);
}

}  // namespace

TEST_CASE("an NA count, an empty one and a skipped time all read as missing") {
  const std::string text = GENERATE(
      "week,cases\n1,3\n2,5\n3,NA\n4,8\n", "week,cases\n1,3\n2,5\n3,\n4,8\n", "1,3\n2,5\n4,8\n",
      "cases\n3\n5\nNA\n8\n", "CASES;Week\n3;11\n5;12\n8;14\n", "week,cases\n4,8\n2,5\n1,3\n",
      "\"\",\"week\",\"cases\"\n\"1\",1,3\n\"2\",2,5\n\"3\",4,8\n",
      ",cases\n0,3.0\n1,5.0\n2,\n3,8.0\n", "date,cases\n2024-02-27,3\n2024-02-28,5\n2024-03-01,8\n",
      "date,cases\n2024-01-08,8\n2023-12-18,3\n2023-12-25,5\n",
      "date,cases\n18/12/2023,3\n25/12/2023,5\n08/01/2024,8\n",
      "date,cases\n20231218,3\n20231225,5\n20240108,8\n", "Date,cases\n45292,3\n45299,5\n45313,8\n",
      "week,cases\n2020-W52,3\n2020-W53,5\n2021-W02,8\n",
      "month,cases\n2023-12,3\n2024-01,5\n2024-03,8\n",
      "date,cases\n2024-01-31,3\n2024-02-29,5\n2024-04-30,8\n",
      "date,cases\n2020-07-01,3\n2021-07-01,5\n2023-07-01,8\n");
  CAPTURE(text);
  const CaseSeries cases = parse_cases(text);
  CHECK(cases.counts == CaseCounts{3, 5, std::nullopt, 8});
  CHECK(cases.notices.back().code == "missing_counts");
}

TEST_CASE("the time unit is said, and can be set") {
  CHECK(parse_cases("date,cases\n2024-01-01,3\n2024-01-08,5\n").unit == "7 days");
  CHECK(parse_cases("month,cases\n2024-01,3\n2024-02,5\n").unit == "1 month");
  CHECK(parse_cases("date,cases\n2024-01-01,3\n2024-01-08,5\n", {.time_step = 1}).counts.size() ==
        8);

  const std::string weekly = "day,cases\n0,3\n7,5\n21,8\n";
  CHECK(parse_cases(weekly).counts.size() == 22);
  CHECK_THAT(parse_cases(weekly).notices.front().message, mentions("option `time_step` 7"));
  CHECK(parse_cases(weekly, {.time_step = 7}).times ==
        std::vector<std::string>{"0", "7", "14", "21"});
  CHECK(parse_cases("time,cases\n1944.019,3\n1944.038,5\n1944.077,8\n", {.time_step = 1 / 52.0})
            .counts.size() == 4);
}

TEST_CASE("columns are found by name, or chosen") {
  const std::string text = "year,week,deaths,ill\n1943,52,0,3\n1944,1,1,5\n";
  CHECK_THROWS_WITH(parse_cases(text), mentions("option `cases_column`"));
  CHECK_THROWS_WITH(parse_cases(text + "1944,2,0,8\n", {.cases_column = "ill"}),
                    mentions("option `time_column` none"));
  CHECK_THROWS_WITH(parse_cases(text, {.cases_column = "ill"}),
                    mentions("option `time_column` none"));
  CHECK(parse_cases(text, {.time_column = "none", .cases_column = "ill"}).counts ==
        CaseCounts{3, 5});
}

TEST_CASE("dates are found by their form, and a column taken by position gets a notice") {
  CHECK_THAT(parse_cases("icu,ward\n1,7\n3,8\n4,12\n").notices.front().message,
             mentions("'icu' for option `time_column`"));
  for (const std::string name : {"dates", "when"}) {
    const std::string text = name + ",local,imported\n2024-01-01,3,1\n2024-01-02,5,0\n";
    CHECK_THROWS_WITH(parse_cases(text),
                      mentions("option `cases_column`") && !mentions("time_column"));
    CHECK(parse_cases(text, {.cases_column = "local"}).counts == CaseCounts{3, 5});
  }
  CHECK(parse_cases("date;cases\n2024-01-01;850\n2024-01-08;1.000\n").counts ==
        CaseCounts{850, 1000});
  CHECK(parse_cases("week,cases\n1,850\n2,\"1,100\"\n").counts == CaseCounts{850, 1100});
  CHECK(parse_cases("week,cases\n2026-W52,3\n2027-W01,5\n2027-W02,4\n").counts ==
        CaseCounts{3, 5, 4});
}

TEST_CASE("a line list is counted by time unit") {
  const std::string text =
      GENERATE("date\n2024-02-28\n2024-03-01\n2024-02-28\n",
               "case_id,date_onset,age\n1,28/02/2024,40\n2,NA,3\n3,01/03/2024,51\n4,28/02/2024,7\n",
               "sex,seen\nf,2024-02-28 09:00\nm,2024-03-01 08:00\nm,2024-02-28 09:00\n",
               "id,day\n1,20240228\n2,20240228\n3,20240301\n");
  CAPTURE(text);
  const CaseSeries cases = parse_cases(text);
  CHECK(cases.counts == CaseCounts{2, 0, 1});
  CHECK(cases.times.at(1) == "2024-02-29");
  CHECK(cases.notices.at(0).code == "line_list");
  CHECK(parse_cases(text, {.time_step = 7}).counts == CaseCounts{3});
  const std::string doubtful = "day,age\n1,40\n1,3\n3,51\n";
  CHECK_THROWS_WITH(parse_cases(doubtful), mentions("option `line_list`"));
  CHECK(parse_cases(doubtful, {.line_list = true}).counts == CaseCounts{2, 0, 1});
}

TEST_CASE("running totals are differenced, and cover the times that they skip") {
  const CaseSeries cases = parse_cases("cases\n2\n5\nNA\n19\n", {.cumulative = true});
  CHECK(cases.counts == CaseCounts{2, 3, std::nullopt, 14});
  CHECK(cases.spans);
  CHECK_THROWS_WITH(parse_cases("cases\n2\n5\n4\n", {.cumulative = true}),
                    mentions("line 4") && mentions("falls"));
}

TEST_CASE("a count that spans several times reports all their infections") {
  const std::string text =
      "date,cases\n2024-01-03,4\n2024-01-07,9\n2024-01-10,6\n2024-01-11,NA\n2024-01-12,NA\n";
  CHECK_THROWS_WITH(parse_cases(text.substr(0, text.find("2024-01-11"))),
                    mentions("option `spans`"));
  const SirOptions options{.population = 2000, .infected = 20, .reports = SirReports::incidence};
  const Sir sir{parse_cases(text, {.spans = true}), options};
  REQUIRE(sir.times() == 12);
  Rng rng;
  const Matrix path = simulate_epidemic(sir, Vector{{0.6, 0.3, 0.5}}, rng).path;
  const auto left = [&](Index t) { return t < 0 ? 1980 : path(t, Sir::susceptible); };
  for (const auto& [last, t] : {std::pair{-1, 2}, {2, 6}, {6, 9}, {9, 10}, {10, 11}}) {
    CHECK(path(t, Sir::infections) == left(last) - left(t));
  }
  CaseSeries single = sir.cases();
  single.spans = false;
  CHECK(Sir(single, options).fingerprint().settings != sir.fingerprint().settings);
}

TEST_CASE("a bad case file is an error that names the line and the cause") {
  const auto fails = [](const std::string& rows, const std::string& cause) {
    CHECK_THROWS_WITH(parse_cases("week,cases\n" + rows),
                      mentions("cases.csv, line 3") && mentions(cause));
  };
  fails("1,3\n2,-1\n", "negative");
  fails("1,3\n2,2.5\n", "whole number");
  fails("1,3\n2,<5\n3,4\n", "not a finite number");
  fails("1,3\n1,4\n", "repeats the time on line 2");
  fails("1,3\nNA,4\n", "not a number");
  fails("1,3\n1.5,4\n", "option `time_step`");
  fails("1,3\n1e15,4\n", "1e6 time units");
  fails("194352,3\n194401,4\n", "2024-W05");
  fails("2024-01-01,3\n2024-01-09,4\n2024-01-15,4\n", "option `time_step`");
  CHECK_THROWS_WITH(parse_cases("week,cases\n"), mentions("no rows"));
  CHECK_THROWS_WITH(parse_cases("week\n1\n2\n"), mentions("no column holds counts"));
  CHECK_THROWS_WITH(parse_cases("week,cases\n1,NA\n2,NA\n"), mentions("every count is missing"));
  CHECK_THROWS_WITH(Sir(parse_cases("week,cases\n7,3\n8,40\n"), {.population = 30}),
                    mentions("count 40 at time 8 (cases.csv, line 3)"));
}

}  // namespace daavm::test
