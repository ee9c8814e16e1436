#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "daavm/io/csv.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/io/table.hpp"
#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

/// A cell of TRUE or FALSE, as R, pandas or Excel writes it.
inline std::optional<bool> truth_value(std::string_view cell) {
  if (cell == "TRUE" || cell == "True" || cell == "true") return true;
  if (cell == "FALSE" || cell == "False" || cell == "false") return false;
  return std::nullopt;
}

inline Cells column_cells(const Table& table, int column) {
  Cells cells;
  for (std::size_t row = 0; row < table.rows(); ++row) cells.push_back(table.text(row, column));
  return cells;
}

/// Finds nodes by their ids, which compare as numbers if they all are numbers and so stay distinct.
class NodeIds {
 public:
  /// The ids 1 to `count`, which must be a network's size.
  explicit NodeIds(std::int64_t count) : NodeIds(checked(count), 1) {}

  /// `count` ids in a row.
  NodeIds(std::int64_t count, int first)
      : first_(first), origin_(std::to_string(first) + " to " + std::to_string(first + count - 1)) {
    for (std::int64_t id = first; id < first + count; ++id) labels_.push_back(std::to_string(id));
  }

  /// `refuse(position, cause)` must throw.
  template <std::invocable<std::size_t, std::string> Refuse>
  NodeIds(const Cells& ids, std::string origin, const Refuse& refuse) : origin_(std::move(origin)) {
    if (ids.size() > Graph::max_nodes) Graph::check_size(std::ssize(ids));
    labels_.assign(ids.begin(), ids.end());
    if (index() == size()) return;
    numeric_ = false;
    if (const Node bad = index(); bad < size()) {
      refuse(static_cast<std::size_t>(bad), labels_[bad].empty()
                                                ? "is missing, and an id is needed"
                                                : "is the id of an earlier node too");
    }
  }

  /// These ids as other names for `others`: node i here is node `places[i]` there.
  [[nodiscard]] NodeIds standing_for(const std::vector<Node>& places, const NodeIds& others) const {
    NodeIds aliases = *this;
    aliases.index();
    for (auto& entry : aliases.nodes_) entry.second = places[entry.second];
    for (Node& node : aliases.sequence_.nodes) node = places[node];
    aliases.labels_ = others.labels_;
    aliases.first_.reset();
    return aliases;
  }

  [[nodiscard]] Node size() const { return static_cast<Node>(labels_.size()); }
  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }
  /// Whether nothing but their number is known.
  [[nodiscard]] bool are_counted() const { return first_.has_value(); }

  [[nodiscard]] std::optional<Node> find(std::string_view id) const {
    if (first_) {
      const double node = parse_number(id).value_or(-1) - *first_;
      if (node < 0 || node >= size() || node != std::floor(node)) return std::nullopt;
      return static_cast<Node>(node);
    }
    const std::optional<std::string> wanted = key(id);
    if (wanted && !sequence_.nodes.empty()) return sequence_.find(*wanted);
    const auto found = wanted ? nodes_.find(*wanted) : nodes_.end();
    return found == nodes_.end() ? std::nullopt : std::optional(found->second);
  }

  /// Ends a message about an id that was not found.
  [[nodiscard]] std::string unknown(std::string_view id) const {
    const std::string cause = "is not among the nodes, which are " + origin_;
    if (first_) return cause + "; for other ids, give a node table with option `nodes` FILE";
    const auto nearest = numeric_ ? std::nullopt : nearest_name(id, labels_);
    return nearest ? cause + "; did you mean " + in_quotes(*nearest) + "?" : cause;
  }

  /// One spelling for each number. Digits are kept as they are, since ids can outgrow a double.
  static std::optional<std::string> as_number(std::string_view id) {
    const std::size_t mark = std::min(id.find_first_of(".,"), id.size());
    const std::string_view whole = id.substr(0, mark);
    if (!whole.empty() && std::ranges::all_of(whole, is_digit) &&
        id.find_first_not_of('0', mark + 1) == std::string_view::npos) {
      return std::string(whole.substr(std::min(whole.find_first_not_of('0'), whole.size() - 1)));
    }
    const std::optional<double> number = parse_number(id);
    return number ? std::optional(csv_number(*number)) : std::nullopt;
  }

 private:
  /// Ids such as 1, 2, 3 or n0, n1, n2, which programs write. They need no hashing, whose misses of
  /// the cache make a large network slower to read than its size explains.
  struct Sequence {
    std::string stem;
    std::size_t first = 0;
    std::vector<Node> nodes;

    [[nodiscard]] std::optional<Node> find(std::string_view id) const {
      if (!id.starts_with(stem)) return std::nullopt;
      id.remove_prefix(stem.size());
      std::size_t number = 0;
      std::from_chars(id.data(), id.data() + id.size(), number);
      if (number - first >= nodes.size() || id != std::to_string(number)) return std::nullopt;
      return nodes[number - first];
    }
  };

  static std::int64_t checked(std::int64_t count) {
    Graph::check_size(count);
    return count;
  }

  [[nodiscard]] std::optional<std::string> key(std::string_view id) const {
    return numeric_ ? as_number(id) : std::string(id);
  }

  /// Fills `sequence_`, or else `nodes_` up to the first id that is unusable or a repeat, and gives
  /// its position.
  Node index() {
    nodes_.clear();
    if (const Cells ids(labels_.begin(), labels_.end());
        counts_up(ids, false) || counts_up(ids, true)) {
      const std::string stem(ids[0].substr(0, ids[0].size() - 1));
      sequence_ = {stem, ids[0].ends_with('0') ? 0U : 1U, std::vector<Node>(ids.size())};
      std::iota(sequence_.nodes.begin(), sequence_.nodes.end(), 0);
      numeric_ = stem.empty();
      return size();
    }
    for (Node node = 0; node < size(); ++node) {
      const std::optional<std::string> id = key(labels_[node]);
      if (!id || id->empty() || !nodes_.emplace(*id, node).second) return node;
    }
    return size();
  }

  bool numeric_ = true;
  std::optional<int> first_;  ///< Set if the ids count up from it, and `nodes_` is not needed.
  std::string origin_;
  std::vector<std::string> labels_;
  Sequence sequence_;
  std::unordered_map<std::string, Node> nodes_;
};

}  // namespace daavm::detail::ergm
