#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/graph_file.hpp"
#include "daavm/io/graph_tables.hpp"
#include "daavm/models/ergm/counted_nodes.hpp"
#include "daavm/models/ergm/read_incidence.hpp"
#include "daavm/models/ergm/read_matrix.hpp"
#include "daavm/models/ergm/read_nodes.hpp"

namespace daavm::detail::ergm {

/// Joins a network's files: finds the nodes, and then the ties and covariates among them.
class NetworkReader {
 public:
  /// The arguments must outlive this.
  NetworkReader(const NetworkFiles& files, std::vector<Warning>& notices)
      : files_(files), notices_(notices), directed_(files.directed) {}

  Network read() && {
    const std::string& path = files_.edges.path;
    const std::string bytes = path.empty() ? "" : read_bytes(path);
    if (!files_.node_table.empty()) {
      nodes_.emplace(
          NodeTable::read(files_.node_table, files_.id_column, files_.node_options, bytes));
      ids_ = nodes_->ids();
      add_notices(nodes_->notices());
    } else if (files_.node_count) {
      ids_.emplace(*files_.node_count);
    }
    if (path.empty() && !ids_) refuse_without_nodes("");
    std::optional<GraphFile> whole = parse_graph_file(bytes, path);
    Network network = whole          ? read_graph(std::move(*whole))
                      : path.empty() ? Network(ids_->size(), {}, directed_)
                                     : read_ties(bytes);
    network.set_labels(ids_->labels());
    if (nodes_) nodes_->add_attributes(network);
    for (const auto& [name, file] : files_.dyad_attributes) {
      const DyadTable table(file, read_bytes(file.path), &*ids_, true);
      const std::vector<DyadValue> values = dyad_values(table, *ids_, *ids_);
      try {
        network.set_dyad_attribute(name, values);
      } catch (const InputError& error) {
        throw InputError(file.path + ": " + error.what());
      }
    }
    if (modes_.empty()) return network;
    return network.set_attribute(incidence_attribute, std::move(modes_))
        .two_mode(incidence_attribute);
  }

 private:
  void add_notices(const std::vector<Warning>& more) {
    notices_.insert(notices_.end(), more.begin(), more.end());
  }

  [[noreturn]] static void refuse_without_nodes(const std::string& cause,
                                                const char* or_else = "") {
    throw InputError(cause + "give the node table or the number of nodes with option `nodes`" +
                     or_else);
  }

  /// From an edge list or a matrix.
  Network read_ties(std::string_view bytes) {
    const ListHeader header = parse_list_header(bytes);
    DyadFile file = files_.edges;
    if (header.konect && file.format == NetworkFormat::automatic)
      file.format = NetworkFormat::edge_list;
    if (header.konect && !file.table.row_names) file.table.row_names = false;
    if (!ids_ && header.nodes) ids_.emplace(*header.nodes);
    DyadTable dyads(std::move(file), bytes, ids_ ? &*ids_ : nullptr, false);
    if (dyads.is_matrix() && AdjacencyMatrix(dyads).is_two_mode()) return read_incidence(dyads);
    if (dyads.is_matrix()) {
      if (!nodes_ && (!ids_ || ids_->size() == dyads.table().columns()))
        ids_ = AdjacencyMatrix(dyads).ids();
      return tied_network(dyads, *ids_, *ids_);
    }
    if (!ids_) {
      refuse_without_nodes(
          dyads.table().file() + ": an edge list leaves out isolates, which would be lost; ",
          dyads.table().columns() > 3 ? ", or use option `format` matrix" : "");
    }
    if (header.konect) dyads.take_third_as_weights();
    if (!directed_ && (header.directed || dyads.has_arcs())) {
      notices_.push_back({"direction", dyads.table().file() +
                                           ": it says that the ties have a direction, "
                                           "which is dropped; to keep it, use option `directed`"});
    }
    if (header.two_mode) return read_two_modes(dyads, header);
    if (!nodes_) {
      ids_ = counted_nodes(ids_->size(), dyads.table(), dyads.ends(),
                           header.nodes && !header.konect, notices_);
    }
    return tied_network(dyads, *ids_, *ids_);
  }

  Network read_incidence(DyadTable& dyads) {
    const IncidenceMatrix matrix(dyads);
    if (!nodes_ && (!ids_ || ids_->size() == matrix.size())) ids_ = matrix.ids();
    modes_.assign(static_cast<std::size_t>(ids_->size()), 2);
    const std::vector<Node> nodes = matrix.nodes(*ids_);
    for (Node row = 0; row < matrix.rows(); ++row) modes_[nodes[row]] = 1;
    if (!dyads.is_incidence()) {
      notices_.push_back({"incidence_matrix",
                          dyads.table().file() +
                              ": the matrix has other names down its side than along its top, so "
                              "it is read as a two-mode network whose first mode is the rows"});
    }
    return tied_network(dyads, *ids_, *ids_);
  }

  /// KONECT numbers each mode from 1. Here the second mode's ids follow the first's.
  Network read_two_modes(DyadTable& dyads, const ListHeader& header) {
    const std::string& file = dyads.table().file();
    if (nodes_ || header.nodes != ids_->size()) {
      throw InputError(file +
                       ": this KONECT list has two modes, each numbered from 1; give it without "
                       "option `nodes`, and with its comment `% EDGES FIRST SECOND`");
    }
    const auto first = static_cast<Node>(header.first_mode);
    std::vector<Node> second(static_cast<std::size_t>(ids_->size() - first));
    std::iota(second.begin(), second.end(), first);
    Network network = tied_network(dyads, NodeIds(first, 1),
                                   NodeIds(std::ssize(second), 1).standing_for(second, *ids_));
    std::vector<double> modes(static_cast<std::size_t>(ids_->size()), 2);
    std::fill_n(modes.begin(), first, 1);
    network.set_attribute(konect_attribute, modes).set_attribute("mode", modes);
    notices_.push_back(two_modes_notice(file));
    return network;
  }

  /// From a Pajek or GraphML file. A node table, if there is one, is joined to the file's names.
  Network read_graph(GraphFile whole) {
    const std::string& file = files_.edges.path;
    const NodeTable own =
        NodeTable::of_graph(std::move(whole.nodes), nodes_ ? "" : files_.id_column);
    add_notices(own.notices());
    const NodeIds keys = own.ids(0);
    if (!nodes_ && ids_ && ids_->size() != keys.size()) {
      throw InputError(file + " has " + std::to_string(keys.size()) +
                       " nodes, but option `nodes` gives " + std::to_string(ids_->size()));
    }
    if (!nodes_) ids_ = own.ids();
    const std::vector<Node> places = own.places_among(*ids_);
    if (whole.directed != directed_) {
      notices_.push_back(
          {"direction",
           file + (directed_
                       ? ": its edges have no direction, so under option `directed` each runs both "
                         "ways"
                       : ": its ties have a direction, so it is read as with option `directed`")});
    }
    directed_ = directed_ || whole.directed;
    const NodeIds ends = keys.standing_for(places, *ids_);
    DyadTable dyads{files_.edges, std::move(whole.edges)};
    Network network = tied_network(dyads, ends, ends, whole.arcs);
    own.add_attributes(network, places);
    return network;
  }

  std::vector<DyadValue> dyad_values(const DyadTable& dyads, const NodeIds& from,
                                     const NodeIds& to) {
    add_notices(dyads.table().notices());
    if (!dyads.is_matrix()) return dyads.listed(from, to, notices_);
    const IncidenceMatrix incidence(dyads);
    if (!modes_.empty() && incidence.size() == from.size()) return incidence.values(from);
    const AdjacencyMatrix adjacency(dyads);
    return adjacency.is_two_mode() ? incidence.values(from)
                                   : adjacency.values(from, directed_, notices_);
  }

  /// `arcs` says which rows have a direction, if the file does.
  Network tied_network(DyadTable& dyads, const NodeIds& from, const NodeIds& to,
                       const std::vector<bool>& arcs = {}) {
    dyads.allow_unknown(files_.unknown_ties);
    const std::vector<DyadValue> values = dyad_values(dyads, from, to);
    std::vector<Edge> edges;
    std::vector<Edge> unknown;
    for (std::size_t row = 0; const DyadValue& dyad : values) {
      const bool both_ways = directed_ && !arcs.empty() && !arcs[row++];
      if (dyad.value == 0) continue;
      std::vector<Edge>& list = std::isnan(dyad.value) ? unknown : edges;
      list.push_back({dyad.from, dyad.to});
      if (both_ways) list.push_back({dyad.to, dyad.from});
    }
    const auto given = std::ssize(edges);
    Network network(ids_->size(), std::move(edges), directed_);
    if (dyads.is_matrix()) return network.add_unknown_ties(unknown);

    const std::string hint = directed_ ? "" : "; if ties have a direction, use option `directed`";
    for (std::size_t row = 0; row < values.size(); ++row) {
      const bool is_unknown = std::isnan(values[row].value);
      if ((is_unknown || values[row].value == 0) &&
          network.graph().has_edge(values[row].from, values[row].to)) {
        dyads.table().fail(row,
                           std::string(is_unknown ? "this dyad is NA" : "this dyad has weight 0") +
                               " here and is an edge in another row" + hint);
      }
    }
    if (const auto repeats = given - network.graph().edge_count(); repeats > 0) {
      notices_.push_back({"repeated_edges", dyads.table().file() + ": " + std::to_string(repeats) +
                                                (repeats == 1 ? " row repeats" : " rows repeat") +
                                                " an edge, which counts once" + hint});
    }
    network.add_unknown_ties(unknown);
    return network;
  }

  const NetworkFiles& files_;
  std::vector<Warning>& notices_;
  bool directed_;
  std::optional<NodeTable> nodes_;
  std::optional<NodeIds> ids_;
  std::vector<double> modes_;  ///< Each node's, if an incidence matrix gave them.
};

}  // namespace daavm::detail::ergm
