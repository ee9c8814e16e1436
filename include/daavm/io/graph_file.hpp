#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/table.hpp"

// Files that hold a whole network, as the two tables that other users bring.

namespace daavm::detail {

struct GraphFile {
  Table nodes;  ///< The first column is what the edges call a node, and the others are attributes.
  Table edges;  ///< The first two columns are the ends.
  std::vector<bool> arcs;  ///< Whether each edge has a direction.
  bool directed = false;   ///< Some edge has, or the file says so.
};

/// Empty if the file is neither Pajek nor GraphML.
std::optional<GraphFile> parse_graph_file(std::string_view bytes, const std::string& file);

/// What the comments above a KONECT or SNAP edge list say of it.
struct ListHeader {
  bool konect = false;  ///< Its third column is a weight, and its fourth a time.
  bool directed = false;
  bool two_mode = false;  ///< Each column numbers the nodes of its own mode.
  std::optional<std::int64_t> nodes{};
  std::int64_t first_mode = 0;  ///< Of those nodes.
};

ListHeader parse_list_header(std::string_view bytes);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/graph_file.ipp"
#endif
