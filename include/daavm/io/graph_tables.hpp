#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "daavm/io/table_builder.hpp"

// What the Pajek and GraphML readers fill in, and their limits.

namespace daavm::detail {

inline constexpr std::size_t max_graph_file_nodes = 2'000'000;
inline constexpr std::size_t max_graph_file_edges = 40'000'000;  ///< Each may be there both ways.
inline constexpr std::size_t max_graph_file_attributes = 1000;

/// The fields of a `GraphFile`.
struct GraphTables {
  ParsedTable nodes;
  ParsedTable edges;
  std::vector<bool> arcs;
  bool directed = false;
};

inline Warning two_modes_notice(const std::string& file) {
  return {"two_modes", file +
                           ": this network has two modes, which the attribute 'mode' tells apart; "
                           "fit it with option `bipartite` mode"};
}

}  // namespace daavm::detail
