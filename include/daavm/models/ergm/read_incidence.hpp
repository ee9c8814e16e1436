#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "daavm/models/ergm/read_dyads.hpp"

namespace daavm::detail::ergm {

/// Joins a matrix of the first mode by the second to the nodes. Unless each side has names of its
/// own, the rows are the ids 1, 2 and so on, and the columns go on from there.
class IncidenceMatrix {
 public:
  explicit IncidenceMatrix(const DyadTable& dyads) : dyads_(&dyads), table_(&dyads.table()) {
    if (table_->has_row_names() && table_->has_header()) {
      names_ = column_cells(*table_, Table::row_names);
      const std::unordered_set<std::string_view> side(names_.begin(), names_.end());
      names_.insert(names_.end(), table_->names().begin(), table_->names().end());
      const auto is_row = [&](std::string_view name) { return side.contains(name); };
      if (std::any_of(names_.begin() + rows(), names_.end(), is_row)) names_.clear();
    }
  }

  [[nodiscard]] Node rows() const { return static_cast<Node>(table_->rows()); }
  [[nodiscard]] Node size() const { return rows() + table_->columns(); }

  [[nodiscard]] NodeIds ids() const {
    if (names_.empty()) return NodeIds(size());
    return {
        names_, "the rows and columns of " + table_->file(),
        [&](std::size_t at, const std::string& cause) { refuse(static_cast<Node>(at), cause); }};
  }

  /// The node of each row, and then of each column.
  [[nodiscard]] std::vector<Node> nodes(const NodeIds& ids) const {
    if (ids.size() != size()) {
      throw InputError(table_->file() + ": the matrix has " + std::to_string(rows()) +
                       " rows and " + std::to_string(table_->columns()) +
                       " columns, but there are " + std::to_string(ids.size()) + " nodes");
    }
    std::vector<Node> found;
    std::vector<bool> seen(static_cast<std::size_t>(size()));
    for (Node at = 0; at < size(); ++at) {
      const std::optional<Node> node = ids.find(name(at));
      if (!node || seen[*node]) refuse(at, node ? "occurs twice" : ids.unknown(name(at)));
      seen[*node] = true;
      found.push_back(*node);
    }
    return found;
  }

  /// The dyads that are not zero.
  [[nodiscard]] std::vector<DyadValue> values(const NodeIds& ids) const {
    const std::vector<Node> node = nodes(ids);
    std::vector<DyadValue> values;
    for (Node row = 0; row < rows(); ++row) {
      for (int column = 0; column < table_->columns(); ++column) {
        const double value = dyads_->value(row, column);
        if (value != 0) values.push_back({node[row], node[rows() + column], value});
      }
    }
    return values;
  }

 private:
  [[nodiscard]] std::string name(Node at) const {
    return names_.empty() ? std::to_string(at + 1) : std::string(names_[at]);
  }

  [[noreturn]] void refuse(Node at, const std::string& cause) const {
    table_->fail(at < rows() ? at : 0,
                 (at < rows() ? "the row " : "the column ") + in_quotes(name(at)) + " " + cause);
  }

  const DyadTable* dyads_;
  const Table* table_;
  Cells names_;  ///< Of the rows and then the columns, or empty.
};

}  // namespace daavm::detail::ergm
