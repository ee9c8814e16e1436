#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "daavm/io/column_notices.hpp"
#include "daavm/models/potts/read_site_table.hpp"
#include "daavm/models/potts/site_graph.hpp"

namespace daavm::detail::potts {

/// Finds a table's sites by their ids. `1e+05` is `100000`, unless that would make two ids one.
class SiteIds {
 public:
  explicit SiteIds(const SiteTable& listed) : table_(listed.table()), id_(listed.id_column()) {
    if (first_repeat()) {
      as_numbers_ = false;
      if (const auto row = first_repeat())
        table_.fail(*row, id_.value_or(0), "is the id of an earlier site too");
    }
    for (Index site = 0; const std::uint32_t row : listed.rows()) sites_[of_row(row)] = site++;
  }

  /// Null if there is none. It points to -1 for a hole.
  [[nodiscard]] const Index* find(std::string_view id) const {
    const auto found = sites_.find(key(id));
    return found == sites_.end() ? nullptr : &found->second;
  }

  [[nodiscard]] bool has_hash_labels() const {
    return std::ranges::any_of(sites_,
                               [](const auto& site) { return site.first.starts_with('#'); });
  }

  /// Ends a message about an id that was not found.
  [[nodiscard]] std::string unknown() const {
    return "is no site of " + table_.file() + ", whose sites are known by " +
           (!id_                       ? "their rows, from 1"
            : *id_ == Table::row_names ? "its row names"
                                       : "its " + table_.describe(*id_)) +
           "; see option `id_column`";
  }

 private:
  [[nodiscard]] std::string key(std::string_view id) const {
    const std::optional<double> number = as_numbers_ ? parse_number(id) : std::nullopt;
    // A longer number would lose digits.
    return number && std::abs(*number) < 1e15 ? csv_number(*number) : std::string(id);
  }
  [[nodiscard]] std::string of_row(std::size_t row) const {
    return id_ ? key(table_.text(row, *id_)) : std::to_string(row + 1);
  }

  std::optional<std::size_t> first_repeat() {
    sites_.clear();
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      if (!sites_.emplace(of_row(row), -1).second) return row;
    }
    return std::nullopt;
  }

  const Table& table_;
  std::optional<int> id_;
  bool as_numbers_ = true;
  std::unordered_map<std::string, Index> sites_;
};

inline void refuse_neighbour_matrix(const Table& list, std::size_t sites) {
  if (list.rows() != sites || list.columns() < std::max<int>(4, static_cast<int>(sites))) return;
  throw InputError(list.file() +
                   ": this is a matrix of neighbours, and option `graph` takes a list of pairs; in "
                   "R, which(W != 0, arr.ind = TRUE) makes one");
}

/// Whether a row is an edge, by its cell in the column of weights.
inline bool is_listed_edge(const Table& list, std::size_t row, int column) {
  if (const std::optional<bool> word = yes_or_no(list.text(row, column))) return *word;
  const double weight = list.try_number(row, column).value_or(-1);
  if (weight != 0 && weight != 1)
    list.fail(row, column, "is not 0 or 1, and edges cannot have weights; leave the column out");
  return weight == 1;
}

/// The edges between the sites that are kept.
inline SiteGraph read_graph(const SiteTable& listed, const SiteRequest& request,
                            std::vector<Warning>& notices) {
  const SiteOptions& options = request.options;
  const SiteIds ids{listed};
  const std::vector<ColumnQuery> ends{
      {"from_column", options.from_column, {"from", "source", "tail", "node1", "site1", "i"}},
      {"to_column", options.to_column, {"to", "target", "head", "node2", "site2", "j"}}};
  const TableShape shape{
      .names = {"from", "to", "source", "target"},
      .is_value = [&](std::string_view word) { return ids.find(word) != nullptr; },
      .positional = 2,
      .option_prefix = "graph_",
      .hash_labels = ids.has_hash_labels()};
  const Table list = request.table_named ? request.table_named(options.graph)
                                         : read_table(options.graph, shape, options.graph_table);
  refuse_neighbour_matrix(list, listed.table().rows());
  notices.insert(notices.end(), list.notices().begin(), list.notices().end());
  std::optional<int> weights = list.find_column({"", "", tie_column_names()});
  const std::vector<int> columns =
      list.require_columns(ends, weights ? std::vector{*weights} : std::vector<int>{}, &notices);
  if (!list.has_header() && list.columns() == 3) weights = 3 - columns[0] - columns[1];
  notice_unused_by_edges(list, {columns[0], columns[1], weights.value_or(-1)},
                         "code it as 1 and 0, and head it 'weight'", notices);

  std::vector<std::pair<Index, Index>> edges;
  for (std::size_t row = 0; row < list.rows(); ++row) {
    const auto find = [&](int column) {
      const Index* const site = ids.find(list.text(row, column));
      if (site == nullptr) list.fail(row, column, ids.unknown());
      return site;
    };
    const Index* const from = find(columns[0]);
    const Index* const to = find(columns[1]);
    if (weights && !is_listed_edge(list, row, *weights)) continue;
    if (from == to) list.fail(row, "a site cannot be its own neighbour");
    if (*from >= 0 && *to >= 0) edges.emplace_back(*from, *to);
  }
  return {std::ssize(listed.rows()), edges};
}

}  // namespace daavm::detail::potts
