#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "daavm/models/potts/read_site_table.hpp"
#include "daavm/models/potts/site_graph.hpp"

namespace daavm::detail::potts {

/// `1e+05` is `100000`. A longer number would lose digits, so it stays as it is.
inline std::string id_text(std::string_view text) {
  const std::optional<double> number = parse_number(text);
  return number && std::abs(*number) < 1e15 ? csv_number(*number) : std::string(text);
}

/// The edges between the sites that are kept.
inline SiteGraph read_graph(const SiteTable& listed, const SiteRequest& request,
                            std::vector<Warning>& notices) {
  const SiteOptions& options = request.options;
  const Table& table = listed.table();
  const std::optional<int> id = listed.id_column();
  std::unordered_map<std::string, Index> sites;  // -1 for a hole.
  const auto id_of = [&](std::uint32_t row) {
    return id ? id_text(table.text(row, *id)) : std::to_string(row + 1);
  };
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    if (!sites.emplace(id_of(row), -1).second)
      table.fail(row, *id, "is the id of an earlier site too");
  }
  for (Index site = 0; const std::uint32_t row : listed.rows()) sites[id_of(row)] = site++;

  const std::vector<ColumnQuery> ends{
      {"from_column", options.from_column, {"from", "source", "tail", "node1", "site1", "i"}},
      {"to_column", options.to_column, {"to", "target", "head", "node2", "site2", "j"}}};
  const TableShape shape{
      .names = {"from", "to", "source", "target"},
      .is_value = [&](std::string_view word) { return sites.contains(id_text(word)); },
      .positional = 2,
      .option_prefix = "graph_"};
  const Table list = request.read_rows(options.graph, shape, options.graph_table);
  notices.insert(notices.end(), list.notices().begin(), list.notices().end());
  const std::vector<int> columns = list.require_columns(ends, {}, &notices);
  const std::optional<int> weights = list.find_column("weight");
  std::vector<std::pair<Index, Index>> edges;
  for (std::size_t row = 0; row < list.rows(); ++row) {
    const auto find = [&](int column) {
      const auto found = sites.find(id_text(list.text(row, column)));
      if (found != sites.end()) return found;
      list.fail(row, column,
                "is no site of " + table.file() + ", whose sites are known by " +
                    (id ? (*id == Table::row_names ? "its row names" : "its " + table.describe(*id))
                        : "their rows, from 1") +
                    "; see option `id_column`");
    };
    const auto from = find(columns[0]), to = find(columns[1]);
    if (from == to) list.fail(row, "a site cannot be its own neighbour");
    if (weights && list.try_number(row, *weights) != 1)
      list.fail(row, *weights, "is not 1, and edges cannot have weights; leave the column out");
    if (from->second >= 0 && to->second >= 0) edges.emplace_back(from->second, to->second);
  }
  return {std::ssize(listed.rows()), edges};
}

}  // namespace daavm::detail::potts
