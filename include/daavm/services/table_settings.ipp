#pragma once

#include <algorithm>

#include "daavm/core/compiled.hpp"
#include "daavm/services/table_settings.hpp"

namespace daavm::detail::services {

DAAVM_INLINE void declare_table(Options& options, TableOptions& target, const std::string& file) {
  const std::string outer = options.group();
  const std::string prefix = file.empty() ? "" : file + "_";
  options.group("Reading the " + (file.empty() ? "" : file + " ") +
                "file, where it leaves something open");
  options.custom(
      prefix + "separator", "comma|semicolon|tab|space|CHAR", "What stands between cells",
      [&target](const std::string& text) {
        const Choices<char> named{
            {"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"\\t", '\t'}, {"space", ' '}};
        const auto found = std::ranges::find(named, text, &Choices<char>::value_type::first);
        if (found == named.end() && (text.size() != 1 || text == "\"" || text == "\n")) {
          throw InputError("give comma, semicolon, tab, space or one character");
        }
        target.separator = found != named.end() ? found->second : text[0];
      });
  const Choices<std::optional<bool>> yes_or_no{{"yes", true}, {"no", false}};
  options.choice(prefix + "header", target.header, yes_or_no,
                 "Whether the first row names the columns");
  options.choice(prefix + "row_names", target.row_names, yes_or_no,
                 "Whether the first column names the rows");
  options.choice(prefix + "decimal", target.decimal, {{"point", '.'}, {"comma", ','}},
                 "The decimal mark");
  options.choice(prefix + "dates", target.dates,
                 {{"dmy", DateOrder::day_first}, {"mdy", DateOrder::month_first}},
                 "How to read 01/02/2024");
  if (file.empty()) {
    options.choice("weeks", target.weeks,
                   {{"iso", WeekSystem::iso}, {"epi", WeekSystem::epidemiological}},
                   "Whether 2025-W53 is an ISO or an epidemiological (MMWR) week");
  }
  options.custom(prefix + "skip", "N", "Lines to pass over at the top",
                 [&target](const std::string& text) {
                   target.skip = static_cast<std::size_t>(whole_value(text, 0, max_file_bytes));
                 });
  options.group(outer);
}

}  // namespace daavm::detail::services
