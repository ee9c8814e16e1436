#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/io/table.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm::detail {

/// A window from a table with a row for each vertex. The readings are: rings that a named column
/// or rows of NA tell apart; rings that each end where they began; one ring; and rings that an
/// unknown column, a return to a first vertex or empty lines tell apart.
class RingTable {
 public:
  /// The arguments must outlive this.
  RingTable(const Table& table, const std::vector<ColumnQuery>& queries,
            std::vector<Warning>& notices)
      : table_(table), notices_(notices) {
    if (table.rows() > Polygon::max_vertices) {
      table.fail(Polygon::max_vertices, "a window can have at most " +
                                            std::to_string(Polygon::max_vertices) + " vertices");
    }
    // As spatstat, sf, terra and ggplot2 write them. An id may number the vertices instead.
    std::vector<int> named;
    for (const char* name :
         {"ring", "ring_id", "part", "piece", "hole", "sign", "polygon", "polygon_id", "poly",
          "geom", "L1", "L2", "L3", "group", "subgroup", "id", "subid"}) {
      const std::optional<int> column = table.find_column(name);
      if (!column || column == table.find_column(queries[0]) ||
          column == table.find_column(queries[1]))
        continue;
      named.push_back(*column);
    }
    const bool has_spare = table.columns() >= 2 + std::ssize(named);
    xy_ = table.require_columns(queries, has_spare ? named : std::vector<int>{}, &notices);
    notice_order();
    for (int column = 0; column < table.columns(); ++column) {
      if (std::ranges::count(xy_, column) > 0) continue;
      const bool is_named = std::ranges::count(named, column) > 0;
      const bool insists = is_named && column != table.find_column("id");
      if (insists || are_rings(split(changes_in(column))))
        (is_named ? labels_ : others_).push_back(column);
    }
  }

  [[nodiscard]] Window window() const {
    const Rings marked = split([&](std::size_t row) {
      return std::ranges::any_of(labels_, [&](int column) { return changes_in(column)(row); });
    });
    Rings rings;
    for (const PointPattern& part : marked) {
      for (PointPattern& ring : closed_rings(part)) rings.push_back(std::move(ring));
    }
    if (rings.size() != 1) return Window::from_rings(rings);

    std::string hint = table_.file() + ": ";
    Rings hinted;
    if (!others_.empty()) {
      hinted = split(changes_in(others_[0]));
      hint += "the values in " + table_.describe(others_[0]);
    } else if (hinted = cut_at_returns(rings[0]); are_rings(hinted)) {
      hint += "the returns to a first vertex";
    } else {
      hinted = split([&](std::size_t row) { return table_.line(row) > table_.line(row - 1) + 1; });
      hint += "the gaps between rows";
    }
    if (!are_rings(hinted)) return one_ring(rings);
    try {
      Window whole = Window::from_rings(rings);
      notices_.push_back(
          {"rings_assumed", hint + " are passed over, and all the rows are one ring; if there are "
                                   "several, number them in a column 'ring'"});
      return whole;
    } catch (const InputError&) {
      notices_.push_back({"rings_assumed", hint + " are taken to tell " +
                                               std::to_string(hinted.size()) + " rings apart"});
      return Window::from_rings(hinted);
    }
  }

 private:
  using Rings = std::vector<PointPattern>;
  using Break = std::function<bool(std::size_t row)>;

  [[nodiscard]] Break changes_in(int column) const {
    return [this, column](std::size_t row) {
      return table_.text(row, column) != table_.text(row - 1, column);
    };
  }

  static bool are_rings(const Rings& parts) {
    return parts.size() > 1 &&
           std::ranges::all_of(parts, [](const PointPattern& part) { return part.size() >= 3; });
  }

  /// A ring starts where `starts` says, and after a row of NA, as R's `polygon` has it.
  [[nodiscard]] Rings split(const Break& starts) const {
    Rings rings;
    bool is_open = false;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const bool is_gap = table_.missing(row, xy_[0]) && table_.missing(row, xy_[1]);
      if (!is_gap && (!is_open || starts(row))) rings.emplace_back();
      if (!is_gap) rings.back().push_back({table_.number(row, xy_[0]), table_.number(row, xy_[1])});
      is_open = !is_gap;
    }
    return rings;
  }

  /// `path` cut wherever it returns to a ring's first vertex. What is left over comes last.
  static Rings cut_at_returns(const PointPattern& path) {
    Rings rings(1);
    for (const Point& vertex : path) {
      rings.back().push_back(vertex);
      if (rings.back().size() > 3 && vertex == rings.back().front()) rings.emplace_back();
    }
    return rings;
  }

  /// The same if nothing is left over, and otherwise the whole.
  static Rings closed_rings(const PointPattern& path) {
    Rings rings = cut_at_returns(path);
    if (!rings.back().empty()) return {path};
    rings.pop_back();
    return rings;
  }

  static Window one_ring(const Rings& rings) {
    try {
      return Window::from_rings(rings);
    } catch (const InputError& error) {
      const std::string cause = error.what();
      if (cause.find("crosses") == std::string::npos) throw;
      throw InputError(cause + ", or if it has several rings, number them in a column 'ring'");
    }
  }

  /// A merge of two tables shuffles the rows, and ggplot2's column `order` then shows it.
  void notice_order() {
    const std::optional<int> order = table_.find_column("order");
    for (std::size_t row = 1; order && row < table_.rows(); ++row) {
      const double rank = parse_number(table_.text(row, *order)).value_or(0);
      if (rank <= 1 || parse_number(table_.text(row - 1, *order)) < rank) continue;
      notices_.push_back({"unused_column", place(table_.file(), table_.line(row)) +
                                               ": the vertices are joined row by row, and not by " +
                                               table_.describe(*order) + "; sort them if need be"});
      return;
    }
  }

  const Table& table_;
  std::vector<Warning>& notices_;
  std::vector<int> xy_;
  std::vector<int> labels_;  ///< The columns that are named as those of rings are.
  std::vector<int> others_;  ///< The other columns that change as they would.
};

}  // namespace daavm::detail
