#include <string>
#include <vector>

#include "daavm/core/rng.hpp"
#include "daavm/io/csv.hpp"
#include "fuzz/cases.hpp"
#include "fuzz/checkpoint.hpp"
#include "fuzz/formula.hpp"
#include "fuzz/graph_file.hpp"
#include "fuzz/model.hpp"
#include "fuzz/prior.hpp"
#include "fuzz/raster.hpp"
#include "fuzz/table.hpp"
#include "fuzz/window.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

/// One of the samples with up to three bytes or pieces changed, dropped or added.
std::string mutated(const std::vector<std::string>& samples, Rng& rng) {
  std::string text = samples[rng() % samples.size()];
  for (std::uint64_t edits = 1 + rng() % 3; edits > 0 && !text.empty(); --edits) {
    const std::string& donor = samples[rng() % samples.size()];
    const std::string piece = donor.substr(rng() % donor.size(), 1 + rng() % 8);
    const std::size_t at = rng() % text.size();
    switch (rng() % 4) {
      case 0:
        text[at] = static_cast<char>(rng());
        break;
      case 1:
        text[at] = piece[0];
        break;
      case 2:
        text.erase(at, piece.size());
        break;
      default:
        text.insert(at, piece);
    }
  }
  return text;
}

TEST_CASE("each parser gives a sound result or an InputError for damaged input") {
  const auto [name, check] =
      GENERATE(table<std::string, ParserCheck>({{"table", table_check},
                                                {"formula", formula_check},
                                                {"prior", prior_check},
                                                {"window", window_check},
                                                {"geojson", geojson_check},
                                                {"pajek", pajek_check},
                                                {"graphml", graphml_check},
                                                {"raster", raster_check},
                                                {"cases", cases_check},
                                                {"model", model_check},
                                                {"checkpoint", checkpoint_check}}));
  const std::vector<std::string> samples = check.samples();
  Rng rng;
  constexpr int trials = 4000;
  int accepted = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const std::string text = mutated(samples, rng);
    try {
      accepted += check.accepts(text) ? 1 : 0;
    } catch (const std::exception& error) {
      FAIL(name << ": " << error.what() << " for " << text);
    }
  }
  INFO(name);
  CHECK(accepted > trials / 100);
  CHECK(accepted < trials);
}

TEST_CASE("a random table reads back in any dialect") {
  Rng rng;
  const auto pick = [&](const std::vector<std::string>& choices) {
    return choices[rng() % choices.size()];
  };
  for (int trial = 0; trial < 500; ++trial) {
    const std::string separator = pick({",", ", ", ";", "\t", " ", "|"});
    const std::string line_end = pick({"\n", "\r\n", "\r", "\n\n"});
    const bool decimal_comma = separator == ";";
    std::string text = pick({"", "\xef\xbb\xbf"}) + pick({"", "# a, b; c\n", "The plot in May\n"}) +
                       "x" + separator + "name" + line_end;
    std::vector<std::pair<double, std::string>> rows(3 + rng() % 6);
    for (auto& [number, name] : rows) {
      number = (rng.uniform() - 0.5) * std::pow(10.0, static_cast<double>(rng() % 12) - 4);
      name = pick({"a", "\u00e9"}) + pick({",", ";", " ", "\"", "\n", "\t", "#", " # ", "{"}) + "z";
      std::string cell = detail::csv_number(number);
      if (decimal_comma) std::ranges::replace(cell, '.', ',');
      const std::string quoted = detail::csv_cell(name);
      text += cell + separator + (quoted == name ? '"' + name + '"' : quoted) + line_end;
    }
    CAPTURE(text);
    const detail::Table table{text, "file", {.names = {"x"}}};
    REQUIRE(table.rows() == rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      REQUIRE(table.number(row, 0) == rows[row].first);
      REQUIRE(table.text(row, 1) == rows[row].second);
    }
  }
}

}  // namespace
}  // namespace daavm::test
