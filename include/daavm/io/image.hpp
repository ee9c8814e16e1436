#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "daavm/core/text.hpp"
#include "daavm/io/table.hpp"

// Label images as grids.

namespace daavm::detail {

inline constexpr std::size_t max_grid_sites = std::size_t{1} << 28U;

inline void check_grid_size(double rows, double columns, const std::string& file) {
  if (rows < 1 || columns < 1 || rows * columns > static_cast<double>(max_grid_sites)) {
    throw InputError(file + ": a lattice must have between 1 and " +
                     std::to_string(max_grid_sites) + " sites, but this one is " +
                     to_text(rows, 12) + " by " + to_text(columns, 12));
  }
}

/// A grid whose cells `append_label(site, text)` gives in order, row by row.
inline ParsedTable make_grid(const std::string& file, std::size_t rows, std::size_t columns,
                             const std::function<void(std::size_t, std::string&)>& append_label) {
  ParsedTable grid;
  grid.file = file;
  grid.width = columns;
  grid.locate = [file](std::size_t row, int column) {
    return file + ", pixel row " + std::to_string(row + 1) + ", column " +
           std::to_string(column + 1);
  };
  Records& records = grid.records;
  records.bounds.reserve(rows * columns + 1);
  const auto width = static_cast<std::uint32_t>(columns);
  for (std::uint32_t row = 0; row < rows; ++row) {
    records.rows.push_back({row * width, width, width, row + 1});
    for (std::size_t column = 0; column < columns; ++column) {
      append_label(row * columns + column, records.letters);
      records.bounds.push_back(static_cast<std::uint32_t>(records.letters.size()));
    }
  }
  return grid;
}

/// Netpbm's grey maps, as text (P2) or binary (P5). A grey level is a label.
class PgmReader {
 public:
  PgmReader(std::string_view bytes, std::string file) : rest_(bytes), file_(std::move(file)) {}

  static bool recognises(std::string_view bytes) {
    if (!bytes.starts_with("P2") && !bytes.starts_with("P5")) return false;
    const std::size_t next = bytes.find_first_not_of(blanks, 2);
    return next > 2 && next < bytes.size() && (is_digit(bytes[next]) || bytes[next] == '#');
  }

  Table read() && {
    const bool binary = rest_[1] == '5';
    rest_.remove_prefix(2);
    const std::size_t columns = text_number();
    const std::size_t rows = text_number();
    const std::size_t white = text_number();
    check_grid_size(static_cast<double>(rows), static_cast<double>(columns), file_);
    if (white < 1 || white > 65535) fail("its largest grey level must lie between 1 and 65535");
    const std::size_t depth = binary && white < 256 ? 1 : 2;
    if (rest_.size() < depth * rows * columns + (binary ? 1 : 0)) fail("it ends too soon");
    rest_.remove_prefix(1);
    ParsedTable grid = make_grid(file_, rows, columns, [&](std::size_t, std::string& text) {
      const std::size_t level = binary ? binary_number(depth) : text_number();
      if (level > white) fail("a grey level is above the stated largest");
      text += std::to_string(level);
    });
    skip_blanks();
    if (!rest_.empty()) fail("it has more pixels than its size says");
    return {std::move(grid), {}};
  }

 private:
  static constexpr std::string_view blanks = " \t\r\n\v\f";

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(file_ + ": this PGM image is damaged: " + cause);
  }

  void skip_blanks() {
    while (!rest_.empty() && (rest_[0] == '#' || blanks.find(rest_[0]) != std::string_view::npos)) {
      rest_.remove_prefix(rest_[0] == '#' ? std::min(rest_.find_first_of("\r\n"), rest_.size())
                                          : 1);
    }
  }

  std::size_t text_number() {
    skip_blanks();
    if (rest_.empty()) fail("it ends too soon");
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc{})
      fail("a whole number should stand at " + in_quotes(rest_.substr(0, 12)));
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  std::size_t binary_number(std::size_t depth) {
    std::size_t value = 0;
    for (const char byte : rest_.substr(0, depth))
      value = 256 * value + static_cast<unsigned char>(byte);
    rest_.remove_prefix(depth);
    return value;
  }

  std::string_view rest_;
  std::string file_;
};

}  // namespace daavm::detail
