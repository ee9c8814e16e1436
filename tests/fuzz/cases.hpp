#pragma once

#include "daavm/models/sir/read_cases.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// The input's length picks what its counts are.
inline void parse_case_file(std::string_view bytes) {
  const CaseFileOptions options{.cumulative = bytes.size() % 4 == 1,
                                .spans = bytes.size() % 4 == 2,
                                .line_list = bytes.size() % 4 == 3};
  const CaseSeries cases =
      detail::cases_from({bytes, "file", detail::case_table_shape(options)}, options);
  expect(!cases.counts.empty() && cases.times.size() == cases.counts.size(), "a name a time");
  for (const auto& count : cases.counts) expect(count.value_or(0) >= 0, "counts are not negative");
}

inline std::vector<std::string> cases_samples() {
  std::vector<std::string> samples;
  for (std::string text : {"date;cases\n2024-01-03;850\n2024-01-07;1.000\n2024-01-10;1.100\n",
                           "id,onset\n1,2024-02-01\n2,2024-02-01\n3,NA\n4,2024-02-04 10:00\n",
                           "week,n\n2025-W53,1\n2026-W01,NA\n2026-W03,4\n", "3,1\n7,2\n10,5\n"}) {
    for (int use = 0; use < 4; ++use) samples.push_back(text += '\n');
  }
  return samples;
}

inline constexpr ParserCheck cases_check{cases_samples, parse_case_file};

}  // namespace daavm::test
