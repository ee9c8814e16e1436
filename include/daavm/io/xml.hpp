#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "daavm/io/names.hpp"
#include "daavm/io/table_options.hpp"
#include "daavm/io/unicode.hpp"

// As much XML as data files use. Header-only Boost's parser does not serve: it recurses without a
// limit, and keeps no line for a message to name.

namespace daavm::detail {

/// Walks a document's elements in order. It expands no entity that a document defines, and opens
/// nothing that one refers to.
class XmlReader {
 public:
  static constexpr std::size_t max_depth = 64;

  /// `text` must outlive this.
  XmlReader(std::string_view text, std::string file) : rest_(text), file_(std::move(file)) {}

  [[nodiscard]] std::size_t line() const { return line_; }
  [[noreturn]] void fail(const std::string& cause) const { fail_at(file_, line_, cause); }

  /// Enters the next child of the open element, and gives its name without a prefix. If there is
  /// none, it leaves the open element. Text on the way is added to `text`.
  std::optional<std::string_view> next_child(std::string* text = nullptr) {
    if (std::exchange(is_empty_, false)) {
      open_.pop_back();
      return std::nullopt;
    }
    while (true) {
      const std::string_view plain = take(std::min(rest_.find('<'), rest_.size()));
      if (text != nullptr) *text += expanded(plain);
      if (rest_.empty()) {
        if (open_.empty()) return std::nullopt;
        fail("the file ends inside the element " + in_quotes(open_.back()));
      }
      if (accept("<!--")) {
        take_until("-->");
      } else if (accept("<![CDATA[")) {
        const std::string_view raw = take_until("]]>");
        if (text != nullptr) *text += raw;
      } else if (accept("<?")) {
        take_until("?>");
      } else if (accept("<!")) {
        if (take_until(">").find('[') != npos)
          fail("this XML defines entities of its own, which are not read");
      } else if (accept("</")) {
        const std::string_view name = take_name();
        if (open_.empty() || name != open_.back() || !accept(">")) {
          fail("the end tag " + in_quotes(name) + " does not match an open element");
        }
        open_.pop_back();
        return std::nullopt;
      } else {
        return read_start_tag();
      }
    }
  }

  /// Leaves the open element, and gives its own text without that of its children.
  std::string finish_element() {
    std::string text;
    for (const std::size_t depth = open_.size(); open_.size() >= depth;) {
      next_child(open_.size() == depth ? &text : nullptr);
    }
    const std::size_t first = std::min(text.find_first_not_of(blanks), text.size());
    return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
  }

  /// Of the element that was entered last.
  [[nodiscard]] std::optional<std::string> attribute(std::string_view name) const {
    for (const auto& [key, value] : attributes_) {
      if (key == name) return expanded(value);
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;
  static constexpr std::string_view blanks = " \t\n";

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += static_cast<std::size_t>(std::ranges::count(taken, '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool accept(std::string_view mark) {
    return rest_.starts_with(mark) && !take(mark.size()).empty();
  }

  std::string_view take_until(std::string_view mark) {
    const std::size_t end = rest_.find(mark);
    if (end == npos) fail("the file ends before the " + in_quotes(mark) + " that this line needs");
    return take(end + mark.size()).substr(0, end);
  }

  /// And the blanks after it.
  std::string_view take_name() {
    const std::string_view name = take(rest_.find_first_of(" \t\n<>/=\"'"));
    take(rest_.find_first_not_of(blanks));
    return name;
  }

  std::string_view read_start_tag() {
    take(1);
    const std::string_view name = take_name();
    if (name.empty()) fail("a '<' opens no element; in a text, write &lt;");
    if (open_.size() == max_depth)
      fail("elements nest deeper than the limit of " + std::to_string(max_depth));
    open_.push_back(name);
    attributes_.clear();
    while (true) {
      is_empty_ = accept("/>");
      if (is_empty_ || accept(">")) return name.substr(name.find(':') + 1);
      const std::string_view key = take_name();
      const bool has_value = !key.empty() && accept("=");
      take(rest_.find_first_not_of(blanks));
      const std::string_view quote = take(1);
      if (!has_value || (quote != "\"" && quote != "'")) {
        fail("the tag " + in_quotes(name) + " is damaged; write its attributes as name=\"value\"");
      }
      attributes_.emplace_back(key, take_until(quote));
      take(rest_.find_first_not_of(blanks));
    }
  }

  [[nodiscard]] char32_t entity(std::string_view name) const {
    for (const auto& [known, letter] :
         {std::pair{"lt", U'<'}, {"gt", U'>'}, {"amp", U'&'}, {"quot", U'"'}, {"apos", U'\''}}) {
      if (name == known) return letter;
    }
    if (name.starts_with('#')) {
      const bool hex = name.starts_with("#x");
      const char* const last = name.data() + name.size();
      std::uint32_t code = 0;
      const auto [end, error] =
          std::from_chars(name.data() + (hex ? 2 : 1), last, code, hex ? 16 : 10);
      const bool is_code = code > 0 && code <= 0x10ffff && (code < 0xd800 || code >= 0xe000);
      if (error == std::errc{} && end == last && is_code) return code;
    }
    fail(in_quotes("&" + std::string(name)) + " is no entity of XML; in a text, write &amp;");
  }

  [[nodiscard]] std::string expanded(std::string_view raw) const {
    std::string text;
    for (std::size_t at = 0; (at = raw.find('&')) != npos;) {
      text += raw.substr(0, at);
      const std::size_t end = std::min(raw.find(';', at), raw.size());
      append_plain(text, entity(raw.substr(at + 1, end - at - 1)));
      raw.remove_prefix(std::min(end + 1, raw.size()));
    }
    return text += raw;
  }

  std::string_view rest_;
  std::string file_;
  std::size_t line_ = 1;
  std::vector<std::string_view> open_;
  bool is_empty_ = false;  ///< The open element was written as `<name/>`.
  std::vector<std::pair<std::string_view, std::string_view>> attributes_;
};

}  // namespace daavm::detail
