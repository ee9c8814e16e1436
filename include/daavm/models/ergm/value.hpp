#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/text.hpp"
#include "daavm/io/collation.hpp"
#include "daavm/io/names.hpp"

namespace daavm::detail::ergm {

/// One of R's vectors: an argument in a formula, or a node attribute.
struct Value {
  enum class Type { null, logical, number, text };
  Type type = Type::null;
  std::vector<double> numbers{};     ///< Logicals too. NaN is missing.
  std::vector<std::string> texts{};  ///< An empty one is missing.
  bool as_is = false;                ///< Written inside I(): levels themselves, not positions.

  static Value number(double value) { return {Type::number, {value}}; }

  [[nodiscard]] bool is_text() const { return type == Type::text; }
  [[nodiscard]] std::size_t size() const { return is_text() ? texts.size() : numbers.size(); }
  [[nodiscard]] bool missing(std::size_t at) const {
    return is_text() ? texts[at].empty() : std::isnan(numbers[at]);
  }

  /// As R writes it in a coefficient's name.
  [[nodiscard]] std::string label(std::size_t at) const {
    if (is_text()) return texts[at];
    if (type == Type::logical) return numbers[at] != 0 ? "TRUE" : "FALSE";
    return to_text(numbers[at] + 0.0, 15);
  }
};

using detail::collates_before;

/// A node attribute as categories.
struct Factor {
  std::string name;
  std::vector<std::string> labels;
  std::vector<double> codes;  ///< Each node's position in `labels`, or -1.

  Factor() = default;

  /// With the levels in R's order.
  Factor(std::string attribute, const Value& values)
      : name(std::move(attribute)), codes(values.size()) {
    std::vector<std::size_t> nodes(values.size());
    for (std::size_t node = 0; node < nodes.size(); ++node) nodes[node] = node;
    std::ranges::sort(nodes, [&](std::size_t a, std::size_t b) {
      return values.is_text() ? collates_before(values.texts[a], values.texts[b])
                              : values.numbers[a] < values.numbers[b];
    });
    for (const std::size_t node : nodes) {
      std::string label = values.label(node);
      if (labels.empty() || labels.back() != label) labels.push_back(std::move(label));
      codes[node] = static_cast<double>(labels.size() - 1);
    }
  }

  /// Keeps the levels at these positions, in this order.
  void keep(const std::vector<int>& positions) {
    std::vector<int> code_of(labels.size(), -1);
    std::vector<std::string> kept;
    for (const int position : positions) {
      code_of[position] = static_cast<int>(kept.size());
      kept.push_back(labels[position]);
    }
    for (double& code : codes) code = code < 0 ? -1 : code_of[static_cast<std::size_t>(code)];
    labels = std::move(kept);
  }

  /// A name for each level.
  [[nodiscard]] std::vector<std::string> names(const std::string& prefix) const {
    std::vector<std::string> all;
    all.reserve(labels.size());
    for (const std::string& label : labels) all.push_back(prefix + label);
    return all;
  }
};

}  // namespace daavm::detail::ergm
