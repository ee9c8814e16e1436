#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/numbers.hpp"
#include "daavm/io/table_options.hpp"
#include "daavm/models/points/polygon.hpp"

namespace daavm::detail {

/// The POLYGONs and MULTIPOLYGONs in a text of well-known text, wherever they stand: alone, in a
/// collection, or in a column of a table. Each is its outer ring and then its holes.
class WktReader {
 public:
  /// `text` must outlive this.
  WktReader(std::string_view text, std::string file) : text_(text), file_(std::move(file)) {}

  /// From the file's `opening_text`.
  static bool recognises(std::string opening) {
    std::erase_if(opening, [](char letter) { return letter <= ' '; });
    return std::ranges::any_of(
               std::initializer_list<const char*>{"polygon((", "polygonz((", "polygonm((",
                                                  "polygonzm((", "polygonempty"},
               [&](const char* mark) { return opening.find(mark) != std::string::npos; }) ||
           opening.starts_with("polygon(") || opening.starts_with("linestring(");
  }

  std::vector<std::vector<PointPattern>> read() && {
    while (peek() != '\0') {
      if (peek() == '#' && (at_ == 0 || text_[at_ - 1] == '\n')) {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (is_letter(peek())) {
        read_geometry(word());
      } else {
        ++at_;
      }
    }
    if (polygons_.empty()) fail("there is no polygon");
    return std::move(polygons_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    const auto line = 1 + std::ranges::count(text_.substr(0, at_), '\n');
    fail_at(file_, static_cast<std::size_t>(line), "in this WKT, " + cause);
  }

  /// The next letter that is no blank; 0 at the end.
  char peek() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool accept(char mark) {
    if (peek() != mark) return false;
    ++at_;
    return true;
  }

  void expect(char mark) {
    if (accept(mark)) return;
    fail(in_quotes({&mark, 1}) + " should stand " +
         (peek() == '\0' ? "at the end" : "at " + in_quotes(text_.substr(at_, 12))));
  }

  std::string word() {
    const std::size_t start = at_;
    while (at_ < text_.size() && is_letter(text_[at_])) ++at_;
    return to_lower(text_.substr(start, at_ - start));
  }

  void read_geometry(std::string name) {
    if (name.ends_with('m')) name.pop_back();
    if (name.ends_with('z')) name.pop_back();
    const bool is_area = name == "polygon" || name == "multipolygon";
    if (!is_area && !name.ends_with("point") && !name.ends_with("linestring") &&
        name != "curvepolygon" && name != "multisurface")
      return;
    const std::size_t after = at_;
    const std::string tag = is_letter(peek()) ? word() : "";
    if (peek() != '(' || (!tag.empty() && tag != "z" && tag != "m" && tag != "zm")) {
      at_ = after;  // It is empty, or a word of another column.
      return;
    }
    if (!is_area) fail("a " + name + " is no window; only polygons with straight edges are");
    if (name == "polygon") return read_polygon();
    expect('(');
    do {
      read_polygon();
    } while (accept(','));
    expect(')');
  }

  void read_polygon() {
    expect('(');
    std::vector<PointPattern>& rings = polygons_.emplace_back();
    do {
      expect('(');
      PointPattern& ring = rings.emplace_back();
      do {
        ring.push_back(read_vertex());
      } while (accept(','));
      expect(')');
    } while (accept(','));
    expect(')');
  }

  /// A height and a measure may follow x and y.
  Point read_vertex() {
    if (++vertices_ > Polygon::max_vertices) {
      fail("there are more vertices than the limit of " + std::to_string(Polygon::max_vertices));
    }
    std::vector<double> numbers;
    while (numbers.size() < 4 && peek() != ',' && peek() != ')' && peek() != '\0') {
      const std::size_t end = std::min(text_.find_first_of(" \t\n,()", at_ + 1), text_.size());
      const auto number = parse_number(text_.substr(at_, end - at_));
      if (!number) fail(in_quotes(text_.substr(at_, end - at_)) + " is not a number");
      numbers.push_back(*number);
      at_ = end;
    }
    if (numbers.size() < 2)
      fail("a vertex needs an x and a y, with decimal points and a blank between them");
    return {numbers[0], numbers[1]};
  }

  std::string_view text_;
  std::string file_;
  std::size_t at_ = 0;
  std::size_t vertices_ = 0;
  std::vector<std::vector<PointPattern>> polygons_;
};

}  // namespace daavm::detail
