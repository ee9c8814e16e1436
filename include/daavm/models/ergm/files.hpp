#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/read_matrix.hpp"

namespace daavm {

/// An edge list needs `node_table` or `node_count`. An adjacency matrix needs neither.
struct NetworkFiles {
  DyadFile edges{};  ///< With no path, the network has no edges.
  std::string node_table{};
  std::optional<std::int64_t> node_count{};  ///< The ids are 1 to this.
  bool directed = false;
  std::string id_column{};  ///< A name, a number from 1, or 0 for the row names.
  TableOptions node_options{};
  std::map<std::string, DyadFile> dyad_attributes{};  ///< For `edgecov`, by name.
};

namespace detail::ergm {

inline std::vector<DyadValue> dyad_values(const DyadTable& dyads, const NodeIds& ids, bool directed,
                                          std::vector<Warning>& notices) {
  notices.insert(notices.end(), dyads.table().notices().begin(), dyads.table().notices().end());
  return dyads.is_matrix() ? AdjacencyMatrix(dyads).values(ids, directed, notices)
                           : dyads.listed(ids);
}

inline Network tied_network(const DyadTable& dyads, const NodeIds& ids, bool directed,
                            std::vector<Warning>& notices) {
  const std::vector<DyadValue> values = dyad_values(dyads, ids, directed, notices);
  std::vector<Edge> edges;
  for (const DyadValue& dyad : values) {
    if (dyad.value != 0) edges.push_back({dyad.from, dyad.to});
  }
  const auto given = std::ssize(edges);
  Network network(ids.size(), std::move(edges), directed);
  if (dyads.is_matrix()) return network;

  for (std::size_t row = 0; row < values.size(); ++row) {
    if (values[row].value == 0 && network.graph().has_edge(values[row].from, values[row].to)) {
      dyads.table().fail(
          row,
          "this dyad has weight 0 here and is an edge in another row" +
              std::string(directed ? "" : "; if ties have a direction, use option `directed`"));
    }
  }
  if (const auto repeats = given - network.graph().edge_count(); repeats > 0) {
    notices.push_back({"repeated_edges",
                       dyads.table().file() + ": " + std::to_string(repeats) +
                           (repeats == 1 ? " row repeats" : " rows repeat") +
                           " an edge, which counts once" +
                           (directed ? "" : "; if ties have a direction, use option `directed`")});
  }
  return network;
}

}  // namespace detail::ergm

/// Reads a network, and adds to `notices` what it had to assume. Nodes are in the table's order.
inline Network read_network(const NetworkFiles& files, std::vector<Warning>& notices) {
  namespace ergm = detail::ergm;
  std::optional<ergm::NodeTable> nodes;
  std::optional<ergm::NodeIds> ids;
  if (!files.node_table.empty()) {
    ids = nodes.emplace(files.node_table, files.id_column, files.node_options).ids();
    notices.insert(notices.end(), nodes->notices().begin(), nodes->notices().end());
  } else if (files.node_count) {
    ids.emplace(*files.node_count);
  }

  std::optional<ergm::DyadTable> edges;
  if (!files.edges.path.empty()) edges.emplace(files.edges, ids ? &*ids : nullptr, false);
  if (edges && edges->is_matrix() && !nodes && (!ids || ids->size() == edges->table().columns())) {
    ids = ergm::AdjacencyMatrix(*edges).ids();
  }
  if (!ids) {
    throw InputError(
        (edges ? files.edges.path + ": an edge list leaves out isolates, which would be lost; "
               : "") +
        "give the node table or the number of nodes with option `nodes`" +
        (edges && edges->table().columns() > 3 ? ", or use option `format` matrix" : ""));
  }

  Network network = edges ? ergm::tied_network(*edges, *ids, files.directed, notices)
                          : Network(ids->size(), {}, files.directed);
  network.set_labels(ids->labels());
  if (nodes) nodes->add_attributes(network);
  for (const auto& [name, file] : files.dyad_attributes) {
    const ergm::DyadTable table(file, &*ids, true);
    const std::vector<DyadValue> values = ergm::dyad_values(table, *ids, files.directed, notices);
    try {
      network.set_dyad_attribute(name, values);
    } catch (const InputError& error) {
      throw InputError(file.path + ": " + error.what());
    }
  }
  return network;
}

inline Network read_network(const NetworkFiles& files) {
  std::vector<Warning> ignored;
  return read_network(files, ignored);
}

/// Writes `graph` as an edge list, with the labels of `network`.
inline void write_edge_list(std::ostream& out, const Graph& graph, const Network& network) {
  out << "from,to\n";
  for (const auto& [from, to] : graph.edges()) {
    out << detail::csv_cell(network.label(from)) << ',' << detail::csv_cell(network.label(to))
        << '\n';
  }
}

}  // namespace daavm
