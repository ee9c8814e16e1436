#pragma once

#include <algorithm>
#include <string>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/models/ergm/files.hpp"
#include "daavm/models/ergm/read_network.hpp"

namespace daavm {

DAAVM_INLINE Network read_network(const NetworkFiles& files, std::vector<Warning>& notices) {
  return detail::ergm::NetworkReader{files, notices}.read();
}

DAAVM_INLINE Network read_network(const NetworkFiles& files) {
  std::vector<Warning> ignored;
  return read_network(files, ignored);
}

DAAVM_INLINE void write_edge_list(std::ostream& out, const Graph& graph, const Network& network) {
  // Ids that came from no node table and do not count the nodes read back only as SNAP's do.
  bool has_gaps = false;
  for (Node node = 0; node < graph.nodes(); ++node) {
    has_gaps = has_gaps || detail::parse_number(network.label(node)) > graph.nodes();
  }
  if (has_gaps && detail::ergm::NetworkAccess::attributes(network).empty()) {
    out << "# Nodes: " + std::to_string(graph.nodes()) + "\n";
  }
  out << "from,to\n";
  for (const auto& [from, to] : graph.edges()) {
    out << detail::csv_cell(network.label(from)) << ',' << detail::csv_cell(network.label(to))
        << '\n';
  }
}

namespace detail::ergm {

inline void write_incidence(std::ostream& out, const Graph& graph, const Network& network) {
  bool has_names = false;
  for (Node node = 0; node < graph.nodes(); ++node)
    has_names = has_names || network.label(node) != std::to_string(node + 1);
  const Node rows = network.first_mode();
  for (Node column = rows; has_names && column < graph.nodes(); ++column)
    out << ',' << csv_cell(network.label(column)) << (column + 1 == graph.nodes() ? "\n" : "");
  for (Node row = 0; row < rows; ++row) {
    std::string line = has_names ? csv_cell(network.label(row)) + ',' : "";
    for (Node column = rows; column < graph.nodes(); ++column)
      line += graph.has_edge(row, column) ? "1," : "0,";
    line.back() = '\n';
    out << line;
  }
}

DAAVM_INLINE void write_as_read(std::ostream& out, const Graph& graph, const Network& network) {
  const auto& attributes = NetworkAccess::attributes(network);
  if (attributes.contains(incidence_attribute)) return write_incidence(out, graph, network);
  const Node first = network.first_mode();
  if (first == 0 || !attributes.contains(konect_attribute))
    return write_edge_list(out, graph, network);
  out << "% bip unweighted\n% " + std::to_string(graph.edge_count()) + " " + std::to_string(first) +
             " " + std::to_string(graph.nodes() - first) + "\n";
  for (const auto& [from, to] : graph.edges()) {
    out << std::to_string(std::min(from, to) + 1) + " " +
               std::to_string(std::max(from, to) - first + 1) + "\n";
  }
}

}  // namespace detail::ergm
}  // namespace daavm
