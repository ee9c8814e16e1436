#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/models/ergm/read_dyads.hpp"

namespace daavm::detail::ergm {

/// Joins a square matrix, with or without names, to the nodes.
class AdjacencyMatrix {
 public:
  explicit AdjacencyMatrix(const DyadTable& dyads) : dyads_(&dyads), table_(&dyads.table()) {
    if (table_->has_row_names()) senders_ = column_cells(*table_, Table::row_names);
    receivers_.assign(table_->names().begin(), table_->names().end());
    // One row or column too many looks like the names of the rest.
    const auto extra = [](const Cells& names) -> std::size_t {
      const auto is_entry = [](std::string_view name) { return name == "0" || name == "1"; };
      return names.size() > 2 && std::ranges::all_of(names, is_entry) ? 1 : 0;
    };
    const std::size_t rows = table_->rows() + extra(receivers_);
    const std::size_t columns = table_->columns() + extra(senders_);
    const bool has_two_sides =
        !senders_.empty() && !receivers_.empty() && extra(receivers_) + extra(senders_) == 0;
    unify_names();
    two_mode_ = dyads.is_incidence() || (has_two_sides && names_differ());
    if (two_mode_) return;
    if (rows != columns || table_->rows() != static_cast<std::size_t>(table_->columns())) {
      throw InputError(
          table_->file() + ": an adjacency matrix must be square, and this has " +
          std::to_string(rows) + " rows and " + std::to_string(columns) +
          " columns; check option `header` and option `row_names`, or for two modes use "
          "option `format` incidence");
    }
  }

  /// Then it is an `IncidenceMatrix`, and the other members do not apply.
  [[nodiscard]] bool is_two_mode() const { return two_mode_; }

  /// The nodes that the matrix itself names.
  [[nodiscard]] NodeIds ids() const {
    if (senders_.empty()) return NodeIds(table_->columns());
    return {senders_, "the rows of " + table_->file(),
            [&](std::size_t row, const std::string& cause) {
              table_->fail(row, "the name " + in_quotes(senders_[row]) + " " + cause);
            }};
  }

  /// The dyads that are not zero. An undirected matrix is symmetric, or fills one triangle.
  [[nodiscard]] std::vector<DyadValue> values(const NodeIds& ids, bool directed,
                                              std::vector<Warning>& notices) const {
    if (ids.size() != table_->columns()) {
      throw InputError(table_->file() + ": the matrix has " + std::to_string(table_->rows()) +
                       " rows, but there are " + std::to_string(ids.size()) + " nodes");
    }
    const auto [from, to] = nodes(ids, notices);
    const bool lower = directed || !is_blank(true);
    const bool upper = directed || !lower || !is_blank(false);
    std::vector<int> row_of(from.size());
    std::vector<int> column_of(to.size());
    for (int at = 0; at < ids.size(); ++at) row_of[from[at]] = column_of[to[at]] = at;

    std::vector<DyadValue> values;
    for (int row = 0; row < ids.size(); ++row) {
      for (int column = 0; column < ids.size(); ++column) {
        if (from[row] == to[column]) {
          dyads_->check_diagonal(row, column, ids.labels()[from[row]]);
        } else if (row > column ? lower : upper) {
          const double value = dyads_->value(row, column);
          const double mirror = !directed && lower && upper
                                    ? dyads_->value(row_of[to[column]], column_of[from[row]])
                                    : value;
          if (value != mirror && !(std::isnan(value) && std::isnan(mirror))) {
            table_->fail(
                row, column,
                "differs from its mirror image; if ties have a direction, use option `directed`");
          }
          if (value != 0) values.push_back({from[row], to[column], value});
        }
      }
    }
    if (lower != upper && !values.empty()) {
      notices.push_back({"triangular_matrix", table_->file() + ": only one triangle is filled; " +
                                                  "it is read as an undirected network"});
    }
    return values;
  }

 private:
  /// Gives the rows and the columns the same names, if they are the same nodes in the same order.
  void unify_names() {
    // R rewrites the names of columns: 'John Bosco' as John.Bosco, 7 as X7, and none as V1.
    const auto rewritten = [](std::string_view row, std::string_view column) {
      return fold_name(column) == fold_name(row) || fold_name(column) == "x" + fold_name(row);
    };
    const auto is_placeholder = [](std::string_view name) {
      std::string stem = fold_name(name);
      stem.pop_back();
      return stem == "v" || stem == "x" || stem == "var" || stem == "col" || stem == "column";
    };
    if (senders_.empty()) senders_ = receivers_;
    if (receivers_.empty() || std::ranges::equal(senders_, receivers_, rewritten) ||
        (counts_up(receivers_, true) && is_placeholder(receivers_[0]) &&
         senders_.size() == receivers_.size() &&
         std::ranges::count(senders_, receivers_[0]) == 0)) {
      receivers_ = senders_;
    }
  }

  /// Whether no name is on both sides.
  [[nodiscard]] bool names_differ() const {
    const std::unordered_set<std::string_view> side(senders_.begin(), senders_.end());
    if (side.size() < senders_.size() || std::ranges::count(receivers_, "") > 0) return false;
    return std::ranges::none_of(receivers_,
                                [&](std::string_view name) { return side.contains(name); }) &&
           !(looks_like_number(senders_[0]) && looks_like_number(receivers_[0]));
  }

  /// Whether the triangle below or above the diagonal is all missing or all zero.
  [[nodiscard]] bool is_blank(bool below) const {
    if (senders_ != receivers_) return false;
    bool missing = true;
    bool zero = true;
    for (int high = 1; high < table_->columns() && (missing || zero); ++high) {
      for (int low = 0; low < high; ++low) {
        const std::string_view cell = below ? table_->text(high, low) : table_->text(low, high);
        missing = missing && is_missing(cell);
        zero = zero && parse_number(cell) == 0;
      }
    }
    return missing || zero;
  }

  /// The node of each row, and of each column. A matrix without names has the ids 1, 2 and so on;
  /// only if the nodes have other ids does their order decide.
  [[nodiscard]] std::pair<std::vector<Node>, std::vector<Node>> nodes(
      const NodeIds& ids, std::vector<Warning>& notices) const {
    const bool numbered =
        senders_.empty() || counts_up(senders_, false) || counts_up(senders_, true);
    const auto known = [&](std::string_view id) { return ids.find(id).has_value(); };
    if (!numbered || (!senders_.empty() && std::ranges::all_of(senders_, known))) {
      return {named_nodes(senders_, ids), named_nodes(receivers_, ids)};
    }
    std::vector<Node> order;
    for (Node id = 1; id <= ids.size(); ++id) {
      if (const auto node = ids.find(std::to_string(id))) order.push_back(*node);
    }
    if (std::ssize(order) < ids.size()) {
      order.resize(static_cast<std::size_t>(ids.size()));
      std::iota(order.begin(), order.end(), 0);
      notices.push_back({"matrix_order", table_->file() + ": the matrix does not name its rows, " +
                                             "so they are taken in the order of the nodes"});
    }
    return {order, order};
  }

  [[nodiscard]] std::vector<Node> named_nodes(const Cells& names, const NodeIds& ids) const {
    std::vector<Node> found;
    std::vector<bool> seen(names.size());
    for (const std::string_view name : names) {
      const std::optional<Node> node = ids.find(name);
      if (!node || seen[*node]) {
        const bool row = &names == &senders_ && table_->has_row_names();
        table_->fail(row ? found.size() : 0, (row ? "the row " : "the column ") + in_quotes(name) +
                                                 " " + (node ? "occurs twice" : ids.unknown(name)));
      }
      seen[*node] = true;
      found.push_back(*node);
    }
    return found;
  }

  const DyadTable* dyads_;
  const Table* table_;
  Cells senders_;  ///< Empty if the matrix has no names.
  Cells receivers_;
  bool two_mode_ = false;
};

}  // namespace daavm::detail::ergm
