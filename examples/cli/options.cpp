#include "cli/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "daavm/core/text.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"

namespace daavm::cli {

double real_value(const std::string& text) {
  const auto value = detail::parse_number(detail::trim(text));
  if (!value) throw InputError(detail::in_quotes(text) + " is not a finite number");
  return *value;
}

std::int64_t whole_value(const std::string& text, std::int64_t least, std::int64_t most) {
  const double value = real_value(text);
  const std::string shown = detail::in_quotes(text);
  if (value != std::floor(value)) throw InputError(shown + " is not a whole number");
  constexpr std::int64_t exact = std::int64_t{1} << 53U;
  least = std::max(least, -exact);
  most = std::min(most, exact);
  if (value < static_cast<double>(least)) {
    throw InputError(shown + " is too small; the least is " + std::to_string(least));
  }
  if (value > static_cast<double>(most)) {
    throw InputError(shown + " is too large; the most is " + std::to_string(most));
  }
  return static_cast<std::int64_t>(value);
}

void assign(std::string& target, const std::string& text) { target = text; }

void assign(double& target, const std::string& text) { target = real_value(text); }

void assign(std::uint64_t& target, const std::string& text) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), target);
  if (error == std::errc{} && end == text.data() + text.size()) return;
  target =
      static_cast<std::uint64_t>(whole_value(text, 0, std::numeric_limits<std::int64_t>::max()));
}

Option& Options::custom(std::string name, std::string value, std::string help, Setter set) {
  list_.push_back({std::move(name), std::move(value), std::move(help), std::move(set), group_});
  return list_.back();
}

Option& Options::flag(std::string name, bool& target, std::string help) {
  return custom(std::move(name), "", std::move(help),
                [&target](const std::string&) { target = true; });
}

std::string Options::shown(double value) { return value == 0 ? "" : detail::to_text(value, 10); }

Option& Options::pick(std::string name, const std::vector<std::string>& words, std::string help,
                      std::function<void(std::size_t)> set) {
  return custom(std::move(name), detail::join(words, "|"), std::move(help),
                [words, store = std::move(set)](const std::string& text) {
                  const auto found = std::ranges::find(words, detail::to_lower(text));
                  if (found == words.end()) {
                    throw InputError("unknown value " + detail::in_quotes(text) +
                                     detail::suggest_name(text, words));
                  }
                  store(static_cast<std::size_t>(found - words.begin()));
                });
}

void Options::table(TableOptions& target, const std::string& prefix) {
  const std::string outer = std::exchange(
      group_, "Reading the " + (prefix.empty() ? "" : prefix.substr(0, prefix.size() - 1) + " ") +
                  "file, where it leaves something open");
  const std::string dashes = "--" + prefix;
  custom(dashes + "separator", "comma|semicolon|tab|space|CHAR", "What stands between cells",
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
  choice(dashes + "header", target.header, yes_or_no, "Whether the first row names the columns");
  choice(dashes + "row-names", target.row_names, yes_or_no,
         "Whether the first column names the rows");
  choice(dashes + "decimal", target.decimal, {{"point", '.'}, {"comma", ','}}, "The decimal mark");
  choice(dashes + "dates", target.dates,
         {{"dmy", DateOrder::day_first}, {"mdy", DateOrder::month_first}},
         "How to read 01/02/2024");
  custom(dashes + "skip", "N", "Lines to pass over at the top", [&target](const std::string& text) {
    target.skip = static_cast<std::size_t>(whole_value(text, 0, detail::max_file_bytes));
  });
  group_ = outer;
}

}  // namespace daavm::cli
