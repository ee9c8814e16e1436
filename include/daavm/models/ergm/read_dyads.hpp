#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/column_notices.hpp"
#include "daavm/models/ergm/dyad_layout.hpp"
#include "daavm/models/ergm/network.hpp"

namespace daavm::detail::ergm {

/// A `DyadFile`, read but not yet joined to the nodes.
class DyadTable {
 public:
  /// A covariate may hold any number. Otherwise the values are ties, and must be 0 or 1.
  DyadTable(DyadFile file, std::string_view bytes, const NodeIds* ids, bool covariate)
      : file_(std::move(file)),
        covariate_(covariate),
        table_(DyadLayout{file_, bytes, ids, covariate}.read()) {}

  /// The `edges` of a `GraphFile`.
  DyadTable(const DyadFile& file, Table edges)
      : file_{file.path, NetworkFormat::edge_list, "1", "2", file.weight_column},
        table_(std::move(edges)) {}

  /// As KONECT's lists have it, whatever follows.
  void take_third_as_weights() {
    if (file_.weight_column.empty() && !table_.has_header() && table_.columns() > 2)
      file_.weight_column = "3";
  }

  /// A missing cell is then NaN.
  void allow_unknown(bool allowed) { allows_unknown_ = allowed; }

  [[nodiscard]] bool is_matrix() const { return file_.format != NetworkFormat::edge_list; }
  [[nodiscard]] bool is_incidence() const { return file_.format == NetworkFormat::incidence; }
  [[nodiscard]] const Table& table() const { return table_; }

  /// The number in a cell, which must be there.
  [[nodiscard]] double value(std::size_t row, int column) const {
    if (table_.missing(row, column)) {
      if (allows_unknown_) return std::nan("");
      table_.fail(row, column,
                  covariate_ ? "is missing, and a covariate needs a number at each dyad"
                             : "is missing; to take it as a dyad that was not observed, use option "
                               "`missing` unknown");
    }
    const std::optional<bool> truth = yes_or_no(table_.text(row, column));
    return checked(truth ? *truth : table_.number(row, column), row, column);
  }

  /// Whether a column says so, as Gephi's `Type` does.
  [[nodiscard]] bool has_arcs() const {
    for (int column = 0; column < std::ssize(table_.names()); ++column) {
      if (fold_name(table_.names()[column]) != "type") continue;
      for (std::size_t row = 0; row < table_.rows(); ++row) {
        if (to_lower(table_.text(row, column)) == "directed") return true;
      }
    }
    return false;
  }

  /// An edge list's columns of first and second nodes.
  [[nodiscard]] std::vector<int> ends(std::vector<Warning>* notices = nullptr) const {
    const std::optional<int> weights = named_weights();
    // A third column without a header is the weights, so the first two are not in doubt.
    return table_.require_columns(end_queries(file_),
                                  weights ? std::vector{*weights} : std::vector<int>{},
                                  table_.has_header() || table_.columns() > 4 ? notices : nullptr);
  }

  /// The rows of an edge list, in order. Each end has its own ids.
  [[nodiscard]] std::vector<DyadValue> listed(const NodeIds& from, const NodeIds& to,
                                              std::vector<Warning>& notices) const {
    const std::vector<int> columns = ends(&notices);
    std::optional<int> weights = named_weights();
    if (!weights && file_.weight_column.empty()) weights = unnamed_weights(columns);
    if (file_.weight_column.empty()) {
      notice_unused_by_edges(table_, {columns[0], columns[1], weights.value_or(-1)},
                             "code it as 1 and 0, and name it with option `weight_column`",
                             notices);
    }

    std::vector<DyadValue> dyads;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const DyadValue dyad{node(from, row, columns[0]), node(to, row, columns[1]), 0};
      // A loop that is NA or 0 says nothing: it is the diagonal of a matrix in long form.
      const bool blank = dyad.from == dyad.to && weights && table_.missing(row, *weights);
      dyads.push_back({dyad.from, dyad.to, blank ? 0 : weights ? weight(row, *weights) : 1});
      if (dyad.from == dyad.to && dyads.back().value != 0)
        refuse_loop(row, from.labels()[dyad.from]);
    }
    return dyads;
  }

  /// A covariate's is ignored, as in statnet.
  void check_diagonal(std::size_t row, int column, const std::string& label) const {
    const std::string_view cell = table_.text(row, column);
    if (covariate_ || is_missing(cell) || yes_or_no(cell) == false) return;
    const std::optional<double> number = table_.try_number(row, column);
    if (!number && !yes_or_no(cell)) table_.fail(row, column, "is on the diagonal; write 0 or NA");
    if (number != 0) refuse_loop(row, label);
  }

 private:
  void refuse_loop(std::size_t row, const std::string& label) const {
    if (covariate_) return;
    table_.fail(row,
                "node " + in_quotes(label) + " has a loop, which the model cannot hold; remove it");
  }

  [[nodiscard]] std::optional<int> named_weights() const {
    if (file_.weight_column == "none") return std::nullopt;
    return table_.find_column({"weight_column", file_.weight_column, tie_column_names()});
  }

  /// A third column holds the weights if there is no header. With one, it may hold anything.
  [[nodiscard]] std::optional<int> unnamed_weights(const std::vector<int>& ends) const {
    if (table_.rows() == 0 || table_.columns() == 2) return std::nullopt;
    for (int column = 0; column < table_.columns(); ++column) {
      if (std::ranges::count(ends, column) > 0) continue;
      if (table_.text(0, column).starts_with('{')) return column;
      const Cells cells = column_cells(table_, column);
      const auto is_one = [](std::string_view cell) {
        return parse_number(cell) == 1 || yes_or_no(cell) == true;
      };
      const auto is_entry = [](std::string_view cell) {
        return is_missing(cell) || looks_like_number(cell) || yes_or_no(cell).has_value();
      };
      const bool is_values = covariate_ && table_.columns() == 3;
      if ((std::ranges::all_of(cells, is_one) && !is_values) ||
          !std::ranges::all_of(cells, is_entry))
        continue;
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
  bool covariate_ = false;
  bool allows_unknown_ = false;
  Table table_;
};

}  // namespace daavm::detail::ergm
