#pragma once

#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm/network.hpp"

namespace daavm {

DAAVM_INLINE Network::Network(std::int64_t nodes, std::vector<Edge> edges, bool directed)
    : graph_(nodes, directed) {
  if (std::ssize(edges) > 2 * Graph::max_edges) refuse_size();
  for (Edge& edge : edges) {
    check_dyad(edge.from, edge.to);
    if (edge.from == edge.to) {
      throw InputError("node " + label(edge.from) + " has a loop, which the model cannot hold");
    }
    if (!directed && edge.from > edge.to) std::swap(edge.from, edge.to);
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  if (std::ssize(edges) > Graph::max_edges) refuse_size();
  for (const Edge& edge : edges) graph_.add_edge(edge.from, edge.to);
}

DAAVM_INLINE Network& Network::set_dyad_attribute(const std::string& name,
                                                  const std::vector<DyadValue>& values) {
  detail::ergm::DyadValues rows(static_cast<std::size_t>(graph_.nodes()));
  for (const auto& [from, to, value] : values) {
    check_dyad(from, to);
    if (from == to || value == 0) continue;
    if (!std::isfinite(value)) refuse_dyad(name, from, to, "is not a finite number");
    rows[from].emplace_back(to, value);
    if (!graph_.directed()) rows[to].emplace_back(from, value);
  }
  for (Node from = 0; auto& row : rows) {
    std::ranges::sort(row);
    row.erase(std::unique(row.begin(), row.end()), row.end());
    const auto twice = std::ranges::adjacent_find(row, {}, &std::pair<Node, double>::first);
    if (twice != row.end()) refuse_dyad(name, from, twice->first, "has two values");
    ++from;
  }
  dyad_attributes_[name] = std::make_shared<const detail::ergm::DyadValues>(std::move(rows));
  return *this;
}

DAAVM_INLINE Network& Network::set_dyad_matrix(const std::string& name, const Matrix& values) {
  check_length(detail::in_quotes(name), static_cast<std::size_t>(values.rows()));
  check_length(detail::in_quotes(name), static_cast<std::size_t>(values.cols()));
  std::vector<DyadValue> listed;
  for (Node to = 0; to < graph_.nodes(); ++to) {
    for (Node from = 0; from < graph_.nodes(); ++from) {
      if (values(from, to) != 0) listed.push_back({from, to, values(from, to)});
    }
  }
  return set_dyad_attribute(name, listed);
}

DAAVM_INLINE Network& Network::set_first_mode(Node count) {
  if (graph_.directed()) throw InputError("a two-mode network cannot be directed");
  if (count < 1 || count >= graph_.nodes()) throw InputError("each mode needs at least one node");
  const auto is_within = [&](const Edge& dyad) { return (dyad.from < count) == (dyad.to < count); };
  graph_.for_each_edge([&](Node from, Node to) {
    if (!is_within({from, to})) return;
    throw InputError("the tie " + label(from) + "-" + label(to) + " lies within one mode");
  });
  std::erase_if(unknown_, is_within);
  first_mode_ = count;
  return *this;
}

DAAVM_INLINE Network Network::two_mode(const std::string& attribute) const {
  const detail::ergm::Factor mode(
      attribute, detail::ergm::NetworkAccess::attribute(*this, attribute, {0, graph_.nodes()}));
  if (mode.labels.size() != 2) {
    throw InputError("the modes are the two levels of " + detail::in_quotes(attribute) +
                     ", but it has " + detail::list_names(mode.labels));
  }
  std::vector<Node> order;
  for (const double code : {0, 1}) {
    for (Node node = 0; node < graph_.nodes(); ++node) {
      if (mode.codes[node] == code) order.push_back(node);
    }
  }
  return among(order).set_first_mode(static_cast<Node>(std::ranges::count(mode.codes, 0)));
}

DAAVM_INLINE Network& Network::add_unknown_ties(const std::vector<Edge>& dyads) {
  std::vector<Edge> all = unknown_;
  for (auto [from, to] : dyads) {
    check_dyad(from, to);
    if (!graph_.directed() && from > to) std::swap(from, to);
    if (from == to || (first_mode_ > 0 && (from < first_mode_) == (to < first_mode_))) continue;
    if (graph_.has_edge(from, to)) {
      throw InputError("the dyad " + label(from) + "-" + label(to) + " is both a tie and unknown");
    }
    all.push_back({from, to});
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  unknown_ = std::move(all);
  return *this;
}

DAAVM_INLINE Network& Network::add_nonrespondents(const std::vector<Node>& nodes,
                                                  const std::vector<double>& groups) {
  if (!groups.empty()) check_length("the groups", groups.size());
  std::vector<Edge> dyads;
  for (const Node node : nodes) {
    check_dyad(node, node);
    if (graph_.degree(node, Direction::out) > 0) {
      throw InputError(detail::ergm::NetworkAccess::describe(*this, node) +
                       " did not respond, yet has a tie to " + label(graph_.neighbours(node)[0]) +
                       "; if some of its dyads are known, give the others one by one as NA");
    }
    for (Node other = 0; other < graph_.nodes(); ++other) {
      const bool one_mode = first_mode_ > 0 && (node < first_mode_) == (other < first_mode_);
      if (!one_mode && (groups.empty() || groups[node] == groups[other]))
        dyads.push_back({node, other});
    }
    if (std::ssize(dyads) > Graph::max_edges) {
      throw InputError("at most " + std::to_string(Graph::max_edges) + " ties may be unknown");
    }
  }
  return add_unknown_ties(dyads);
}

DAAVM_INLINE Network Network::among(const std::vector<Node>& nodes) const {
  std::vector<Node> number(static_cast<std::size_t>(graph_.nodes()), -1);
  for (Node next = 0; const Node node : nodes) number[node] = next++;
  const auto renumbered = [&](const std::vector<Edge>& dyads) {
    std::vector<Edge> kept;
    for (const auto& [from, to] : dyads) {
      if (number[from] >= 0 && number[to] >= 0) kept.push_back({number[from], number[to]});
    }
    return kept;
  };
  Network part(std::ssize(nodes), renumbered(graph_.edges()), graph_.directed());
  part.add_unknown_ties(renumbered(unknown_));
  part.node_file_ = node_file_;
  for (const Node node : nodes) {
    part.labels_.push_back(label(node));
    if (!node_lines_.empty()) part.node_lines_.push_back(node_lines_[node]);
  }
  for (const auto& [name, values] : attributes_) {
    Value& own = part.attributes_[name] = {values.type};
    for (const Node node : nodes) {
      own.is_text() ? own.texts.push_back(values.texts[node])
                    : own.numbers.push_back(values.numbers[node]);
    }
  }
  for (const auto& [name, rows] : dyad_attributes_) {
    std::vector<DyadValue> values;
    for (const Node from : nodes) {
      for (const auto& [to, value] : (*rows)[from]) {
        if (number[to] >= 0) values.push_back({number[from], number[to], value});
      }
    }
    part.set_dyad_attribute(name, values);
  }
  return part;
}

DAAVM_INLINE void Network::check_length(const std::string& what, std::size_t length) const {
  if (length != static_cast<std::size_t>(graph_.nodes())) {
    throw InputError("there are " + std::to_string(length) + " values for " + what + ", but " +
                     std::to_string(graph_.nodes()) + " nodes");
  }
}

DAAVM_INLINE void Network::check_dyad(Node from, Node to) const {
  if (std::min(from, to) < 0 || std::max(from, to) >= graph_.nodes()) {
    throw InputError("there is no dyad " + std::to_string(from) + "-" + std::to_string(to) +
                     ": the nodes are 0 to " + std::to_string(graph_.nodes() - 1));
  }
}

DAAVM_INLINE void Network::refuse_dyad(const std::string& name, Node from, Node to,
                                       const std::string& cause) const {
  throw InputError("the dyad " + label(from) + "-" + label(to) + " of " + detail::in_quotes(name) +
                   " " + cause);
}

DAAVM_INLINE void Network::refuse_size() {
  throw InputError("a network may have at most " + std::to_string(Graph::max_edges) + " edges");
}

}  // namespace daavm
