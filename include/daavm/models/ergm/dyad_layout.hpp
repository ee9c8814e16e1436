#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/models/ergm/network_files.hpp"
#include "daavm/models/ergm/node_ids.hpp"

namespace daavm::detail::ergm {

inline std::vector<ColumnQuery> end_queries(const DyadFile& file) {
  return {{"from_column",
           file.from_column,
           {"from", "source", "tail", "sender", "ego", "src", "node1", "u", "i", "V1", "Var1",
            "FromNodeId"}},
          {"to_column",
           file.to_column,
           {"to", "target", "head", "receiver", "alter", "dst", "node2", "v", "j", "V2", "Var2",
            "ToNodeId"}}};
}

/// Reads a file of dyads as a matrix and as a list, and keeps the reading that holds.
class DyadLayout {
 public:
  /// `read` settles the format in `file`. `ids` is null if the nodes are not known yet.
  DyadLayout(DyadFile& file, std::string_view bytes, const NodeIds* ids, bool covariate)
      : file_(file), bytes_(bytes), ids_(ids), covariate_(covariate) {}

  Table read() && {
    if (file_.format == NetworkFormat::matrix) return as_matrix();
    if (file_.format == NetworkFormat::incidence) return as_incidence();
    const bool named = !(file_.from_column + file_.to_column + file_.weight_column).empty();
    if (file_.format == NetworkFormat::automatic && !named && may_be_square()) {
      std::optional<Table> square;
      try {
        square = as_matrix();
      } catch (const InputError&) {
        // Then it is no matrix, and reading it as a list says what is wrong.
      }
      if (square && looks_like_matrix(*square)) {
        refuse_if_both(*square);
        file_.format = NetworkFormat::matrix;
        return std::move(*square);
      }
    }
    file_.format = NetworkFormat::edge_list;
    return as_list();
  }

 private:
  [[nodiscard]] TableShape shape_of(TableShape::Kind kind) const {
    TableShape shape{.kind = kind, .option_prefix = covariate_ ? "edgecov_" : ""};
    if (ids_ == nullptr) return shape;
    shape.side = static_cast<std::size_t>(ids_->size());
    shape.hash_labels = std::ranges::any_of(
        ids_->labels(), [](const std::string& id) { return id.starts_with('#'); });
    return shape;
  }

  [[nodiscard]] Table as_matrix() const {
    return {bytes_, file_.path, shape_of(TableShape::Kind::square), file_.table};
  }

  /// Its shape says nothing, so a side has names only if one of them is no tie's value.
  [[nodiscard]] Table as_incidence() const {
    const TableShape shape = shape_of(TableShape::Kind::square);
    TableOptions options = file_.table;
    options.header = options.row_names = false;
    std::optional<Table> cells;
    try {
      cells.emplace(bytes_, file_.path, shape, options);
    } catch (const InputError&) {
      return as_matrix();  // R's header has no corner, and so is a cell short.
    }
    const auto is_name = [&](std::size_t row, int column) {
      const std::string_view cell = cells->text(row, column);
      return !is_missing(cell) && !truth_value(cell) && parse_number(cell) != 0 &&
             parse_number(cell) != 1;
    };
    bool top = false;
    bool side = false;
    for (int column = 1; column < cells->columns() && cells->rows() > 0; ++column)
      top = top || is_name(0, column);
    for (std::size_t row = 1; row < cells->rows(); ++row) side = side || is_name(row, 0);
    options.header = file_.table.header.value_or(top);
    options.row_names = file_.table.row_names.value_or(side);
    return {bytes_, file_.path, shape, options};
  }

  [[nodiscard]] Table as_list() const {
    TableShape shape = shape_of(TableShape::Kind::columns);
    for (const ColumnQuery& query : end_queries(file_)) {
      shape.names.insert(shape.names.end(), query.names.begin(), query.names.end());
    }
    if (ids_ != nullptr)
      shape.is_value = [ids = ids_](std::string_view id) { return ids->find(id).has_value(); };
    Table table(bytes_, file_.path, shape, file_.table);
    TableOptions options = file_.table;
    if (!covariate_ && ids_ != nullptr && ids_->are_counted() && has_names_for_ids(table)) {
      // The count then says nothing of which words are ids, and a weight's 1 is none.
      shape.is_value = nullptr;
      if (table.rows() == 0) options.header = options.header.value_or(false);
      table = Table(bytes_, file_.path, shape, options);
    }
    if (table.has_header() || table.columns() < 3 || covariate_) return table;
    // A first column of 1, 2, 3 beside two more may number the rows. It does not if the last
    // column is all weights.
    const auto is_weight = [](std::string_view cell) {
      return cell.starts_with('{') || parse_number(cell) == 0 || parse_number(cell) == 1;
    };
    if (std::ranges::all_of(column_cells(table, 2), is_weight)) return table;
    shape.positional = 2;
    return {bytes_, file_.path, shape, options};
  }

  /// Whether the edges begin with names. With no rows, that is what was taken for their header.
  [[nodiscard]] bool has_names_for_ids(const Table& table) const {
    if (table.rows() > 0) return is_word(table.text(0, 0));
    return !table.find_column(end_queries(file_)[0]) && !table.find_column(end_queries(file_)[1]);
  }

  /// A few rows of two or three numbers may be either.
  void refuse_if_both(const Table& square) const {
    if (ids_ == nullptr || square.columns() > 3 || square.columns() == ids_->size() ||
        square.has_row_names())
      return;
    const std::string side = std::to_string(square.columns());
    square.fail(0, "this reads as a " + side + " by " + side +
                       " adjacency matrix, though there are " + std::to_string(ids_->size()) +
                       " nodes, or as an edge list whose ids start at 0; " +
                       (covariate_ ? "give it the header from,to,value"
                                   : "use option `format` edges or matrix"));
  }

  /// Spares a long edge list a second reading.
  [[nodiscard]] bool may_be_square() const {
    const auto lines = static_cast<std::size_t>(std::ranges::count(bytes_, '\n'));
    return lines * lines <= 4 * bytes_.size() + 10'000;
  }

  /// Whether ties fill most of the table and of its first two columns, where a list has its ids.
  /// The reader of matrices can then name the cells that are none.
  [[nodiscard]] bool is_flawed_matrix(const Table& table) const {
    const bool has_side = table.has_row_names() && table.has_header() && table.rows() > 0 &&
                          is_word(table.text(table.rows() - 1, Table::row_names));
    if (table.rows() < 4 || table.columns() < (has_side ? 2 : 4) ||
        table.find_column(end_queries(file_)[0]))
      return false;
    std::size_t all = 0;
    for (int column = 0; column < table.columns(); ++column) {
      const auto ties = static_cast<std::size_t>(
          std::ranges::count_if(column_cells(table, column), is_tie_entry));
      if (column < 2 && 4 * ties < 3 * table.rows()) return false;
      all += ties;
    }
    return 4 * all >= 3 * table.rows() * table.columns();
  }

  /// An edge list can be square too, but ids are not all 0 and 1, and leave no empty diagonal.
  [[nodiscard]] bool looks_like_matrix(const Table& table) const {
    bool binary = true;
    bool hollow = true;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      for (int column = 0; column < table.columns(); ++column) {
        const std::string_view cell = table.text(row, column);
        const bool none = is_missing(cell) || parse_number(cell) == 0 || truth_value(cell) == false;
        binary = binary && (none || parse_number(cell) == 1 || truth_value(cell).has_value());
        hollow = hollow && (none || static_cast<int>(row) != column);
      }
    }
    const bool square = table.rows() == static_cast<std::size_t>(table.columns());
    // With the same names on both sides it is a matrix, whatever is wrong with it.
    if (table.has_row_names() && table.rows() > 2 && table.columns() > 2 && table.has_header() &&
        is_word(table.names()[0]) && table.names()[0] == table.text(0, Table::row_names) &&
        table.names()[1] == table.text(1, Table::row_names)) {
      return true;
    }
    if (is_flawed_matrix(table)) return true;
    if (table.columns() > 3 && table.rows() > 0)
      return binary || (square && (hollow || covariate_));
    if (table.find_column("from") && table.find_column("to")) return false;
    // A two-mode matrix has names on both sides, and need not be square.
    const bool named = table.has_header() && table.has_row_names() && table.columns() > 1 &&
                       table.rows() > 1 && is_word(table.text(0, Table::row_names));
    if (!square) return binary && named && (ids_ == nullptr || ids_->find(table.names()[0]));
    return binary || (hollow && table.columns() == 3);
  }

  DyadFile& file_;
  std::string_view bytes_;
  const NodeIds* ids_;
  bool covariate_;
};

}  // namespace daavm::detail::ergm
