#pragma once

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

}  // namespace daavm
