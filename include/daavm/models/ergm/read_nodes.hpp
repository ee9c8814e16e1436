#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/io/csv.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/io/table.hpp"
#include "daavm/models/ergm/network.hpp"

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

/// Finds nodes by their ids, which compare as numbers if they all are numbers.
class NodeIds {
 public:
  /// The ids 1 to `count`.
  explicit NodeIds(std::int64_t count) : origin_("1 to " + std::to_string(count)) {
    Graph::check_size(count);
    for (std::int64_t id = 1; id <= count; ++id) labels_.push_back(std::to_string(id));
  }

  /// `refuse(position, cause)` must throw.
  template <std::invocable<std::size_t, std::string> Refuse>
  NodeIds(const Cells& ids, std::string origin, const Refuse& refuse)
      : numeric_(std::ranges::all_of(ids, [](auto id) { return as_number(id).has_value(); })),
        origin_(std::move(origin)) {
    if (ids.size() > Graph::max_nodes) Graph::check_size(std::ssize(ids));
    for (const std::string_view id : ids) {
      if (id.empty() || id == "NA") refuse(labels_.size(), "is missing, and an id is needed");
      if (!nodes_.emplace(*key(id), size()).second) {
        refuse(labels_.size(), "is the id of an earlier node too");
      }
      labels_.emplace_back(id);
    }
  }

  [[nodiscard]] Node size() const { return static_cast<Node>(labels_.size()); }
  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }

  [[nodiscard]] std::optional<Node> find(std::string_view id) const {
    if (nodes_.empty()) {
      const double number = parse_number(id).value_or(0);
      if (number < 1 || number > size() || number != std::floor(number)) return std::nullopt;
      return static_cast<Node>(number) - 1;
    }
    const std::optional<std::string> wanted = key(id);
    const auto found = wanted ? nodes_.find(*wanted) : nodes_.end();
    return found == nodes_.end() ? std::nullopt : std::optional(found->second);
  }

  /// Ends a message about an id that was not found.
  [[nodiscard]] std::string unknown(std::string_view id) const {
    const std::string cause = "is not among the nodes, which are " + origin_;
    if (nodes_.empty())
      return cause + "; for other ids, give a node table with option `nodes` FILE";
    const auto nearest = numeric_ ? std::nullopt : nearest_name(id, labels_);
    return nearest ? cause + "; did you mean " + in_quotes(*nearest) + "?" : cause;
  }

 private:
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

  [[nodiscard]] std::optional<std::string> key(std::string_view id) const {
    return numeric_ ? as_number(id) : std::string(id);
  }

  bool numeric_ = true;
  std::string origin_;
  std::vector<std::string> labels_;
  std::unordered_map<std::string, Node> nodes_;  ///< Empty if the ids are 1 to the size.
};

/// A row a node: its id and its attributes.
class NodeTable {
 public:
  NodeTable(const std::string& path, const std::string& id_column, const TableOptions& options)
      : table_(read_table(path, {.names = id_names(), .option_prefix = "nodes_"}, options)),
        id_column_(find_ids(id_column)) {
    if (table_.rows() < 2) throw InputError(path + ": a network needs at least 2 nodes");
  }

  [[nodiscard]] const std::vector<Warning>& notices() const { return table_.notices(); }

  [[nodiscard]] NodeIds ids() const {
    return {column_cells(table_, id_column_),
            "in " + table_.describe(id_column_) + " of " + table_.file(),
            [&](std::size_t row, const std::string& cause) {
              table_.fail(row, id_column_,
                          cause + "; if the ids are elsewhere, use option `id_column`");
            }};
  }

  /// Without a header the columns are V1, V2 and so on, as in R.
  void add_attributes(Network& network) const {
    std::vector<std::size_t> lines;
    for (std::size_t row = 0; row < table_.rows(); ++row) lines.push_back(table_.line(row));
    NetworkAccess::set_source(network, table_.file(), std::move(lines));
    for (int column = 0; column < table_.columns(); ++column) {
      const std::string name =
          table_.has_header() ? table_.names()[column] : "V" + std::to_string(column + 1);
      if (name.empty()) continue;
      // Finding a column by its name refuses a name that two of them have.
      const int named = table_.has_header() ? table_.find_column(name).value_or(column) : column;
      NetworkAccess::set(network, name, values(named));
    }
  }

 private:
  static std::vector<std::string> id_names() {
    return {"id", "node id", "vertex id", "node", "vertex", "vertex names", "name", "label"};
  }

  [[nodiscard]] int find_ids(const std::string& chosen) const {
    if (table_.has_row_names() && chosen == "0") return Table::row_names;
    if (const auto named = table_.find_column({"id_column", chosen, id_names()})) return *named;
    if (!table_.has_row_names()) return 0;
    const Cells first = column_cells(table_, 0);
    const bool distinct =
        std::unordered_set<std::string_view>(first.begin(), first.end()).size() == first.size();
    if (!distinct || !counts_up(column_cells(table_, Table::row_names), false)) {
      return Table::row_names;
    }
    if (!counts_up(first, false) && std::ranges::all_of(first, looks_like_number)) {
      table_.fail(0, "the ids may be the row names or " + table_.describe(0) +
                         "; use option `id_column` 0 or option `id_column` 1");
    }
    return 0;
  }

  [[nodiscard]] Value values(int column) const {
    Value numbers{Value::Type::number};
    Value texts{Value::Type::text};
    std::size_t truths = 0;
    std::size_t numerals = 0;
    std::size_t given = 0;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const bool missing = table_.missing(row, column);
      const std::optional<bool> truth = truth_value(table_.text(row, column));
      const std::optional<double> number = table_.try_number(row, column);
      texts.texts.emplace_back(missing ? "" : table_.text(row, column));
      numbers.numbers.push_back(truth ? *truth : number.value_or(std::nan("")));
      truths += truth ? 1 : 0;
      numerals += number ? 1 : 0;
      given += missing ? 0 : 1;
    }
    if (truths == given) numbers.type = Value::Type::logical;
    return truths == given || numerals == given ? numbers : texts;
  }

  Table table_;
  int id_column_;
};

}  // namespace daavm::detail::ergm
