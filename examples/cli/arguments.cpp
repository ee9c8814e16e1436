#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>
#include <sstream>

#include "cli/version.hpp"
#include "daavm/core/text.hpp"
#include "daavm/io/names.hpp"

namespace daavm::cli {
namespace {

constexpr std::size_t name_width = 32;
constexpr std::size_t help_width = 64;

/// The option's help and default, in lines that CLI11 indents.
std::string help_of(const Option& option) {
  std::string help = with_flags(option.help);
  if (!option.default_text.empty() && !option.is_required)
    help += " [default: " + option.default_text + "]";
  for (std::size_t start = 0; help.size() - start > help_width;) {
    const std::size_t gap = help.rfind(' ', start + help_width);
    if (gap == std::string::npos || gap < start) break;
    help[gap] = '\n';
    start = gap + 1;
  }
  return help;
}

void register_option(CLI::App& app, const Option& option) {
  const std::string help = help_of(option);
  if (option.value.empty() && !is_positional(option.name)) {
    app.add_flag_callback(
           flag_of(option.name), [&option] { option.store(""); }, help)
        ->group(option.group);
    return;
  }
  CLI::Option* added = app.add_option(
      flag_of(option.name),
      [&option](const CLI::results_t& texts) {
        for (const std::string& text : texts) option.store(text);
        return true;
      },
      help);
  added->group(option.group)
      ->option_text(option.value + (option.is_required ? " (required)" : " "));
  if (option.is_repeatable) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.is_repeatable && is_positional(option.name))
    added->expected(1, -1)->allow_extra_args();
}

void refuse_extras(const Command& command, std::vector<std::string> extras) {
  std::erase(extras, "--");
  if (extras.empty()) return;
  const auto dashed =
      std::ranges::find_if(extras, [](const std::string& word) { return word.starts_with('-'); });
  if (dashed == extras.end()) {
    throw InputError("unexpected argument " + detail::in_quotes(extras.front()) +
                     "; put quotes around a value that has spaces");
  }
  std::vector<std::string> known;
  for (const Option& option : command.options.list()) known.push_back(flag_of(option.name));
  const std::string name = dashed->substr(0, dashed->find('='));
  const auto nearest = detail::nearest_name(name, known);
  throw InputError(
      "unknown option " + detail::in_quotes(name) +
      (nearest ? "; did you mean " + *nearest + "?" : "; see " + command.name + " --help"));
}

}  // namespace

std::string help_opening(const Command& command) {
  std::string text = "Example:\n";
  std::istringstream lines(command.example);
  for (std::string line; std::getline(lines, line);) text += "  " + line + "\n";
  return text + "\n" + command.summary + "\n";
}

bool parse_arguments(const Command& command, std::vector<std::string> arguments) {
  CLI::App app{help_opening(command), command.name};
  app.set_version_flag("--version", "daavm " + std::string(version));
  app.allow_extras();
  app.get_formatter()->column_width(name_width);
  for (const Option& option : command.options.list()) register_option(app, option);
  std::ranges::reverse(arguments);  // CLI11 takes them last first.
  try {
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see " + command.name + " --help");
  }
  refuse_extras(command, app.remaining());
  for (const Option& option : command.options.list()) {
    if (option.is_required && app.count(flag_of(option.name)) == 0) {
      throw InputError(flag_of(option.name) + " is required; see " + command.name + " --help");
    }
  }
  return true;
}

std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool plain = !word.empty() && std::ranges::all_of(word, [](char letter) {
      return detail::is_letter(letter) || detail::is_digit(letter) ||
             std::string_view("-_./:,=+@%").find(letter) != std::string_view::npos;
    });
    std::string escaped;
    for (const char letter : word) escaped += letter == '\'' ? "'\\''" : std::string(1, letter);
    quoted.push_back(plain ? word : "'" + escaped + "'");
  }
  return detail::join(quoted, " ");
}

}  // namespace daavm::cli
