#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "daavm/io/table_notices.hpp"
#include "daavm/models/ergm/node_ids.hpp"

namespace daavm::detail::ergm {

/// The ids of `count` nodes that no table names, as the edges' `ends` show them. The readings are,
/// in order: 1 to the count; 0 to one less; and names, with isolates for the rest. Numbers are
/// names only if `any_numbers`, since one past the count is more often a mistake. If no reading
/// holds, the first is given, to be blamed.
inline NodeIds counted_nodes(std::int64_t count, const Table& edges, const std::vector<int>& ends,
                             bool any_numbers, std::vector<Warning>& notices) {
  Graph::check_size(count);
  double least = 1;
  double most = 1;
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < edges.rows(); ++row) {
    for (const int column : ends) {
      if (const auto id = parse_number(edges.text(row, column))) {
        least = std::min(least, *id);
        most = std::max(most, *id);
        ++numbers;
      }
    }
  }
  const auto nodes = static_cast<double>(count);
  if (numbers > 0 && least == 0 && most < nodes) {
    notices.push_back({"ids_from_zero", edges.file() +
                                            ": an id is 0, so the nodes are taken to be 0 to " +
                                            std::to_string(count - 1)});
    return NodeIds(count, 0);
  }
  const bool outside = least < 1 || most > nodes;
  if (edges.rows() == 0 || (numbers > 0 && !(any_numbers && outside))) return NodeIds(count);

  std::vector<std::string> names;
  std::unordered_set<std::string> seen;
  for (std::size_t row = 0; row < edges.rows(); ++row) {
    for (const int column : ends) {
      if (edges.missing(row, column) && !edges.quoted_missing(row, column)) continue;
      const std::string_view id = edges.text(row, column);
      if (!seen.insert(NodeIds::as_number(id).value_or(std::string(id))).second) continue;
      if (std::ssize(names) == count) {
        edges.fail(row, column,
                   "is one id more than the " + std::to_string(count) +
                       " nodes; check its spelling, option `nodes` and option `header`");
      }
      names.emplace_back(edges.text(row, column));
    }
  }
  notices.push_back({"ids_from_edges", edges.file() + ": the edges name " +
                                           std::to_string(names.size()) + " nodes, and the other " +
                                           std::to_string(count - std::ssize(names)) +
                                           " are taken as isolates"});
  SimilarWords words;
  for (const std::string& name : names) {
    const std::optional<std::string_view> earlier = words.add(name);
    if (!earlier) continue;
    if (std::ranges::count(edges.notices(), "similar_labels", &Warning::code) == 0) {
      notices.push_back({"similar_labels", edges.file() + ": " + in_quotes(name) + " and " +
                                               in_quotes(*earlier) +
                                               " count as two nodes; if they are one, spell them "
                                               "alike"});
    }
    break;
  }
  for (std::int64_t spare = 1; std::ssize(names) < count; ++spare) {
    const std::string name = (numbers > 0 ? "" : "isolate.") + std::to_string(spare);
    if (!seen.contains(name)) names.push_back(name);
  }
  return {Cells(names.begin(), names.end()), "named in " + edges.file(),
          [&](std::size_t, const std::string& cause) {
            throw InputError(edges.file() + ": an id " + cause);
          }};
}

}  // namespace daavm::detail::ergm
