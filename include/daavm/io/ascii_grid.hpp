#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "daavm/io/decode.hpp"
#include "daavm/io/grid_options.hpp"
#include "daavm/io/image.hpp"

namespace daavm::detail {

/// ESRI's ASCII raster: keywords with their values, and then the cells from the top row down,
/// wherever the lines break. A no-data cell becomes an empty one.
class AsciiGridReader {
 public:
  AsciiGridReader(std::string_view bytes, std::string file)
      : file_(std::move(file)), text_(decode_text(bytes, file_, notices_)) {}

  static bool recognises(std::string_view bytes) {
    const std::string opening = opening_text(bytes);
    const auto has = [&](std::string_view key) {
      const std::size_t at = opening.find(key);
      const std::size_t value = opening.find_first_not_of(" \t,;\"|", at + key.size());
      return at != npos && value != npos && value > at + key.size() && is_digit(opening[value]);
    };
    return has("ncols") && has("nrows");
  }

  PlacedGrid read(const TableOptions& options) && {
    read_header(options.skip);
    const double rows = required("nrows");
    const double columns = required("ncols");
    if (rows != std::floor(rows) || columns != std::floor(columns)) {
      fail("nrows and ncols must be whole numbers");
    }
    check_grid_size(rows, columns, file_);
    const std::string size = to_text(rows, 12) + " rows of " + to_text(columns, 12);
    const std::string too_few = "the cells end before the header's " + size;
    if (rows * columns > static_cast<double>(text_.size() - at_)) fail(too_few);
    const GridExtent extent = find_extent();

    std::vector<std::size_t> lines;
    const auto width = static_cast<std::size_t>(columns);
    ParsedTable grid = make_grid(file_, static_cast<std::size_t>(rows), width,
                                 [&](std::size_t site, std::string& text) {
                                   const std::string_view word = next_word();
                                   if (word.empty()) fail(too_few);
                                   if (site % width == 0) lines.push_back(line_);
                                   text += cell_text(word);
                                 });
    if (!next_word().empty()) fail("there are more cells than the header's " + size);
    grid.locate = [file = file_, starts = std::move(lines)](std::size_t row, int column) {
      return place(file, starts[row]) + ", column " + std::to_string(column + 1);
    };
    grid.notices = std::move(notices_);
    return {Table{std::move(grid), {.decimal = '.'}}, extent};
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;
  static constexpr double default_no_data = -9999;

  [[noreturn]] void fail(const std::string& cause) const {
    fail_at(file_, line_, "in this ESRI ASCII grid, " + cause);
  }

  static bool is_keyword(std::string_view word) {
    constexpr std::array<std::string_view, 10> keywords{
        "ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
        "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};
    return std::ranges::find(keywords, to_lower(word)) != keywords.end();
  }

  /// Empty at the end. A spreadsheet may have put its own separator between the words.
  std::string_view next_word() {
    const auto is_gap = [&](char c) {
      return c == ' ' || c == '\n' || c == '\t' || c == ';' || c == '|' || c == '"' ||
             (c == ',' && commas_separate_);
    };
    for (; at_ < text_.size() && is_gap(text_[at_]); ++at_) line_ += text_[at_] == '\n' ? 1 : 0;
    const std::size_t start = at_;
    while (at_ < text_.size() && !is_gap(text_[at_])) ++at_;
    return std::string_view(text_).substr(start, at_ - start);
  }

  /// Writers in some countries use a decimal comma. None groups thousands.
  static std::optional<double> number(std::string_view word) {
    if (word.find(',') == npos) return parse_number(word);
    std::string plain(word);
    std::ranges::replace(plain, ',', '.');
    return parse_number(plain);
  }

  void read_header(std::size_t skip) {
    while (at_ < text_.size()) {
      const std::pair before{at_, line_};
      const std::string_view word = next_word();
      const bool is_above = header_.empty() && (line_ <= skip || !is_keyword(word));
      if (is_above || word.starts_with('#')) {
        if (is_above && line_ > skip && !word.starts_with('#') && notices_.empty()) {
          notices_.push_back({"title_skipped", place(file_, line_) + ": taken as a title"});
        }
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (is_keyword(word)) {
        if (header_.empty())
          commas_separate_ = text_.find(',', at_) < text_.find_first_of("0123456789", at_);
        if (!header_.emplace(to_lower(word), next_word()).second) {
          fail(in_quotes(word) + " is given twice");
        }
      } else {
        if (is_letter(word.empty() ? '0' : word[0]) && !is_missing(word)) {
          fail(in_quotes(word) + " is no keyword of the format");
        }
        std::tie(at_, line_) = before;
        break;
      }
    }
    const auto stated = header_.find("nodata_value");
    no_data_ = stated == header_.end() ? default_no_data : number(stated->second);
    if (!no_data_) no_data_word_ = stated->second;
  }

  [[nodiscard]] double required(const std::string& key) const {
    const auto found = header_.find(key);
    if (found == header_.end()) fail("the header lacks " + key);
    const std::optional<double> value = number(found->second);
    if (!value) fail(key + " is " + in_quotes(found->second) + ", which is not a number");
    return *value;
  }

  [[nodiscard]] GridExtent find_extent() const {
    const bool oblong = header_.contains("dx");
    const double width = required(oblong ? "dx" : "cellsize");
    const double height = required(oblong ? "dy" : "cellsize");
    if (width <= 0 || height <= 0) fail("the size of a cell must be positive");
    const auto corner = [&](const std::string& axis, double size) {
      return header_.contains(axis + "llcenter") ? required(axis + "llcenter") - size / 2
                                                 : required(axis + "llcorner");
    };
    return {corner("x", width), corner("y", height), width, height};
  }

  std::string cell_text(std::string_view word) {
    const std::optional<double> value = number(word);
    if (!value) {
      if (word == no_data_word_ || is_missing(word) || to_lower(word) == "-nan") return {};
      fail(in_quotes(word) + " is not a number");
    }
    // The least float is written with more digits in the header than in the cells.
    if (no_data_ && (value == no_data_ ||
                     (std::abs(*no_data_) > 1e30 && std::abs(*value / *no_data_ - 1) < 1e-5))) {
      if (header_.emplace("nodata_value", word).second) {
        notices_.push_back({"default_no_data", place(file_, line_) +
                                                   ": the header has no NODATA_value, so -9999 "
                                                   "is taken as no data, as the format has it"});
      }
      return {};
    }
    std::string text(word);
    std::ranges::replace(text, ',', '.');
    return text;
  }

  std::string file_;
  std::vector<Warning> notices_;
  std::string text_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  bool commas_separate_ = true;
  std::map<std::string, std::string> header_;
  std::optional<double> no_data_;
  std::string no_data_word_;
};

}  // namespace daavm::detail
