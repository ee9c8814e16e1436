#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/models/ergm/read_nodes.hpp"

namespace daavm {

enum class NetworkFormat { automatic, edge_list, matrix };

/// A file with a value for some dyads: a list of them, or a square matrix with a row a sender.
struct DyadFile {
  std::string path{};
  NetworkFormat format = NetworkFormat::automatic;
  std::string from_column{};  ///< A name, or a number from 1. Each is found if it is empty.
  std::string to_column{};
  std::string weight_column{};  ///< `none` if every row is an edge.
  TableOptions table{};
};

namespace detail::ergm {

/// A `DyadFile`, read but not yet joined to the nodes.
class DyadTable {
 public:
  /// A covariate may hold any number. Otherwise the values are ties, and must be 0 or 1.
  DyadTable(DyadFile file, const NodeIds* ids, bool covariate)
      : file_(std::move(file)), covariate_(covariate), table_(read(ids)) {}

  [[nodiscard]] bool is_matrix() const { return file_.format == NetworkFormat::matrix; }
  [[nodiscard]] const Table& table() const { return table_; }

  /// The number in a cell, which must be there.
  [[nodiscard]] double value(std::size_t row, int column) const {
    if (table_.missing(row, column)) {
      table_.fail(row, column,
                  "is missing; a dyad that was not observed cannot be modelled, so fill it in or "
                  "leave out one of its nodes");
    }
    const std::optional<bool> truth = truth_value(table_.text(row, column));
    return checked(truth ? *truth : table_.number(row, column), row, column);
  }

  /// The rows of an edge list, in order.
  [[nodiscard]] std::vector<DyadValue> listed(const NodeIds& ids) const {
    std::optional<int> weights;
    if (file_.weight_column != "none") {
      weights = table_.find_column({"weight_column", file_.weight_column, weight_names()});
    }
    const std::vector<int> ends = table_.require_columns(
        {from_query(), to_query()}, weights ? std::vector{*weights} : std::vector<int>{});
    if (!weights && file_.weight_column.empty()) weights = unnamed_weights(ends);

    std::vector<DyadValue> dyads;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const DyadValue dyad{node(ids, row, ends[0]), node(ids, row, ends[1]), 0};
      // A loop that is NA or 0 says nothing: it is the diagonal of a matrix in long form.
      const bool blank = dyad.from == dyad.to && weights && table_.missing(row, *weights);
      dyads.push_back({dyad.from, dyad.to, blank ? 0 : weights ? weight(row, *weights) : 1});
      if (dyad.from == dyad.to && dyads.back().value != 0)
        refuse_loop(row, ids.labels()[dyad.from]);
    }
    return dyads;
  }

  /// A covariate's diagonal is ignored, as in statnet.
  void refuse_loop(std::size_t row, const std::string& label) const {
    if (covariate_) return;
    table_.fail(row,
                "node " + in_quotes(label) + " has a loop, which the model cannot hold; remove it");
  }

 private:
  static std::vector<std::string> weight_names() {
    return {"weight", "weights", "value", "tie", "edge", "strength", "count", "freq", "w"};
  }

  [[nodiscard]] ColumnQuery from_query() const {
    return {"from_column",
            file_.from_column,
            {"from", "source", "tail", "sender", "ego", "src", "node1", "u", "i", "V1", "Var1"}};
  }

  [[nodiscard]] ColumnQuery to_query() const {
    return {"to_column",
            file_.to_column,
            {"to", "target", "head", "receiver", "alter", "dst", "node2", "v", "j", "V2", "Var2"}};
  }

  /// Reads the file, and settles its format.
  Table read(const NodeIds* ids) {
    const std::string bytes = read_bytes(file_.path);
    TableShape list{.names = from_query().names, .positional = 2};
    for (const std::string& name : to_query().names) list.names.push_back(name);
    if (ids != nullptr)
      list.is_value = [ids](std::string_view id) { return ids->find(id).has_value(); };
    if (covariate_) list.option_prefix = "edgecov_";
    const auto as_matrix = [&] {
      return Table(bytes, file_.path,
                   {.kind = TableShape::Kind::square, .option_prefix = list.option_prefix},
                   file_.table);
    };
    if (file_.format == NetworkFormat::matrix) return as_matrix();

    const bool named = !(file_.from_column + file_.to_column + file_.weight_column).empty();
    if (file_.format == NetworkFormat::automatic && !named && may_be_square(bytes)) {
      try {
        if (Table square = as_matrix(); looks_like_matrix(square)) {
          file_.format = NetworkFormat::matrix;
          return square;
        }
      } catch (const InputError&) {
        // Then it is no matrix, and reading it as a list says what is wrong.
      }
    }
    file_.format = NetworkFormat::edge_list;
    return as_list(bytes, list);
  }

  /// Without a header, a first column of 1, 2, 3 beside two more may number the rows. It does not
  /// if the last column is all weights.
  [[nodiscard]] Table as_list(std::string_view bytes, const TableShape& shape) const {
    TableShape lenient = shape;
    lenient.positional = 0;
    Table table(bytes, file_.path, lenient, file_.table);
    if (table.has_header() || table.columns() < 3 || covariate_) return table;
    const auto is_weight = [](std::string_view cell) {
      return cell.starts_with('{') || parse_number(cell) == 0 || parse_number(cell) == 1;
    };
    if (std::ranges::all_of(column_cells(table, 2), is_weight)) return table;
    return {bytes, file_.path, shape, file_.table};
  }

  /// Spares a long edge list a second reading.
  static bool may_be_square(std::string_view bytes) {
    const auto lines = static_cast<std::size_t>(std::ranges::count(bytes, '\n'));
    return lines * lines <= 4 * bytes.size() + 10'000;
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
    if (table.columns() > 3 && table.rows() > 0)
      return binary || (square && (hollow || covariate_));
    return square && (binary || (hollow && table.columns() == 3)) &&
           !(table.find_column("from") && table.find_column("to"));
  }

  /// A third column holds the weights if there is no header. With one, it may hold anything.
  [[nodiscard]] std::optional<int> unnamed_weights(const std::vector<int>& ends) const {
    if (table_.rows() == 0 || table_.columns() == 2) return std::nullopt;
    for (int column = 0; column < table_.columns(); ++column) {
      if (std::ranges::count(ends, column) > 0) continue;
      if (table_.text(0, column).starts_with('{')) return column;
      const Cells cells = column_cells(table_, column);
      const auto is_one = [](std::string_view cell) { return parse_number(cell) == 1; };
      const auto is_entry = [](std::string_view cell) {
        return is_missing(cell) || looks_like_number(cell) || truth_value(cell).has_value();
      };
      if (std::ranges::all_of(cells, is_one) || !std::ranges::all_of(cells, is_entry)) continue;
      if (table_.columns() == 3 && (covariate_ || !table_.has_header())) return column;
      table_.fail(0, table_.describe(column) + " may hold weights; name the column that does " +
                         "with option `weight_column`, or use option `weight_column` none");
    }
    return std::nullopt;
  }

  /// networkx writes an edge's attributes as a dictionary, such as {'weight': 1}.
  [[nodiscard]] double weight(std::size_t row, int column) const {
    if (!table_.text(row, column).starts_with('{')) return value(row, column);
    const std::string_view dictionary = table_.text(row, column);
    const std::size_t key = dictionary.find("'weight':");
    if (key == std::string::npos) return 1;
    const std::size_t start = dictionary.find(':', key) + 1;
    const auto number = parse_number(
        trim(dictionary.substr(start, dictionary.find_first_of(",}'", start) - start)));
    if (!number) table_.fail(row, "the weight in " + in_quotes(dictionary) + " is not a number");
    return checked(*number, row, column);
  }

  [[nodiscard]] double checked(double number, std::size_t row, int column) const {
    if (covariate_ || number == 0 || number == 1) return number;
    table_.fail(row, column,
                "is a weight other than 0 or 1, and the model is of ties that are there or not; " +
                    std::string(is_matrix() ? "recode the matrix"
                                            : "recode it, or use option `weight_column` none"));
  }

  [[nodiscard]] Node node(const NodeIds& ids, std::size_t row, int column) const {
    if (const auto found = ids.find(table_.text(row, column))) return *found;
    table_.fail(row, column,
                table_.missing(row, column) ? "is missing, and a node's id is needed"
                                            : ids.unknown(table_.text(row, column)));
  }

  DyadFile file_;
  bool covariate_;
  Table table_;
};

}  // namespace detail::ergm
}  // namespace daavm
