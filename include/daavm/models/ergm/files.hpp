#pragma once

#include <ostream>
#include <vector>

#include "daavm/models/ergm/network.hpp"
#include "daavm/models/ergm/network_files.hpp"

namespace daavm {

/// Reads a network, and adds to `notices` what it had to assume. Nodes are in the table's order.
Network read_network(const NetworkFiles& files, std::vector<Warning>& notices);

Network read_network(const NetworkFiles& files);

/// Writes `graph` as an edge list, with the labels of `network`.
void write_edge_list(std::ostream& out, const Graph& graph, const Network& network);

namespace detail::ergm {

/// The same, but two modes that came from an incidence matrix or a KONECT list are written as one,
/// since a plain list would lose them.
void write_as_read(std::ostream& out, const Graph& graph, const Network& network);

}  // namespace detail::ergm
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/files.ipp"
#endif
