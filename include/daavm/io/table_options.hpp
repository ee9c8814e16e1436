#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "daavm/core/errors.hpp"

namespace daavm {

enum class DateOrder { day_first, month_first };

/// ISO weeks start on Monday and epidemiological (MMWR) weeks on Sunday, so they differ in which
/// years have a 53rd.
enum class WeekSystem { iso, epidemiological };

/// How to read a table. Whatever is left unset is found from the file, and a file that leaves it
/// open gets an `InputError` that names the option.
struct TableOptions {
  std::optional<char> separator{};    ///< A space stands for any run of spaces and tabs.
  std::optional<bool> header{};       ///< Whether the first row names the columns.
  std::optional<bool> row_names{};    ///< Whether the first column names the rows.
  std::optional<char> decimal{};      ///< A point or a comma.
  std::optional<DateOrder> dates{};   ///< How to read 01/02/2024.
  std::size_t skip = 0;               ///< Lines to pass over at the top of the file.
  std::optional<WeekSystem> weeks{};  ///< How to read 2025-W53.
};

namespace detail {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t max_table_cells = 300'000'000;

/// `file, line 3`, as every message about a file's content begins.
inline std::string place(const std::string& file, std::size_t line) {
  return file + ", line " + std::to_string(line);
}

[[noreturn]] inline void fail_at(const std::string& file, std::size_t line,
                                 const std::string& cause) {
  throw InputError(place(file, line) + ": " + cause);
}

}  // namespace detail
}  // namespace daavm
