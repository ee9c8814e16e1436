#pragma once

#include <string>
#include <vector>

#include "daavm/diagnostics/summary.hpp"
#include "daavm/services/fit_record.hpp"
#include "daavm/services/wording.hpp"

// A fit or an inspection in the words and tables that every front end shows.

namespace daavm::detail::services {

struct Presentation {
  Summary summary;  ///< Without the derived quantities.
  std::vector<ParameterSummary> derived;
  std::string text{};
  std::string html{};  ///< Empty unless it was asked for.
};

/// For a table that is too long to print, the text points to the option `json`.
Presentation present(const FitRecord& record, const OptionSpelling& spelling, bool with_report);

std::string inspection_text(const Inspection& found, const std::vector<std::string>& names,
                            const OptionSpelling& spelling);

/// The fact's value, with the options that it mentions worded.
inline decltype(Fact::value) value_of(const Fact& fact, const OptionSpelling& spelling) {
  if (fact.is_message) return worded(std::get<std::string>(fact.value), spelling);
  return fact.value;
}

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/presentation.ipp"
#endif
