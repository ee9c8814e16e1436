#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/io/table_options.hpp"
#include "daavm/models/ergm/term.hpp"
#include "daavm/models/ergm/value.hpp"

namespace daavm {

namespace detail::ergm {
struct NetworkAccess;
}  // namespace detail::ergm

/// One dyad's value of a covariate.
struct DyadValue {
  Node from = 0;
  Node to = 0;
  double value = 0;
};

/// A graph, with the attributes of its nodes and dyads that a formula may name.
class Network {
 public:
  explicit Network(Graph graph) : graph_(std::move(graph)) {}

  /// Nodes are numbered from 0. An edge that is given twice counts once.
  Network(std::int64_t nodes, std::vector<Edge> edges, bool directed = false);

  [[nodiscard]] const Graph& graph() const { return graph_; }

  /// What messages call the node: its number, unless labels were set.
  [[nodiscard]] std::string label(Node node) const {
    return labels_.empty() ? std::to_string(node) : labels_[node];
  }

  Network& set_labels(std::vector<std::string> labels) {
    check_length("the labels", labels.size());
    labels_ = std::move(labels);
    return *this;
  }

  /// A value for each node. NaN is a missing one.
  Network& set_attribute(const std::string& name, std::vector<double> values) {
    return set(name, {.type = Value::Type::number, .numbers = std::move(values)});
  }

  /// An empty text is a missing value.
  Network& set_attribute(const std::string& name, std::vector<std::string> values) {
    return set(name, {.type = Value::Type::text, .texts = std::move(values)});
  }

  Network& set_attribute(const std::string& name, const std::vector<bool>& values) {
    return set(name, {.type = Value::Type::logical, .numbers = {values.begin(), values.end()}});
  }

  /// A covariate for `edgecov`, which is zero at the dyads not given. In an undirected network a
  /// dyad may be given either way round, or both ways with one value. Loops are ignored.
  Network& set_dyad_attribute(const std::string& name, const std::vector<DyadValue>& values);

  /// The same from a square matrix, whose rows are the senders.
  Network& set_dyad_matrix(const std::string& name, const Matrix& values);

  /// The number of nodes in the first mode, which come first; 0 if there is only one mode.
  [[nodiscard]] Node first_mode() const { return first_mode_; }

  /// Makes it a two-mode network, in which every tie joins one of the first `count` nodes to one of
  /// the others.
  Network& set_first_mode(Node count);

  /// A two-mode copy, whose first mode is the attribute's first sorted level. The nodes keep their
  /// labels, and their order within each mode.
  [[nodiscard]] Network two_mode(const std::string& attribute) const;

  /// In increasing order; an undirected one has `from < to`. They are no edges of the graph.
  [[nodiscard]] const std::vector<Edge>& unknown_ties() const { return unknown_; }

  /// Marks these dyads as not observed, beside any that already are.
  Network& add_unknown_ties(const std::vector<Edge>& dyads);

  /// Marks every dyad that these nodes would have reported: those that they send, or if the network
  /// is undirected, all that they are in. With `groups`, only those within a group.
  Network& add_nonrespondents(const std::vector<Node>& nodes,
                              const std::vector<double>& groups = {});

 private:
  friend struct detail::ergm::NetworkAccess;
  using Value = detail::ergm::Value;

  Network& set(const std::string& name, Value values) {
    check_length(detail::in_quotes(name), values.size());
    attributes_[name] = std::move(values);
    return *this;
  }

  void check_length(const std::string& what, std::size_t length) const;

  void check_dyad(Node from, Node to) const;

  [[noreturn]] void refuse_dyad(const std::string& name, Node from, Node to,
                                const std::string& cause) const;

  [[noreturn]] static void refuse_size();

  /// The network among these nodes, in this order.
  [[nodiscard]] Network among(const std::vector<Node>& nodes) const;

  Graph graph_;
  Node first_mode_ = 0;
  std::vector<Edge> unknown_;
  std::vector<std::string> labels_;
  std::map<std::string, Value> attributes_;
  std::map<std::string, std::shared_ptr<const detail::ergm::DyadValues>> dyad_attributes_;
  std::string node_file_;
  std::vector<std::size_t> node_lines_;
};

/// The library's own way in, for its readers and terms.
struct detail::ergm::NetworkAccess {
  static void set(Network& network, const std::string& name, Value values) {
    network.set(name, std::move(values));
  }

  static void set_source(Network& network, std::string file, std::vector<std::size_t> lines) {
    network.node_file_ = std::move(file);
    network.node_lines_ = std::move(lines);
  }

  static const std::map<std::string, Value>& attributes(const Network& network) {
    return network.attributes_;
  }

  static const std::map<std::string, std::shared_ptr<const DyadValues>>& dyad_attributes(
      const Network& network) {
    return network.dyad_attributes_;
  }

  /// The nodes must be in increasing order.
  static Network induced(const Network& network, const std::vector<Node>& nodes) {
    Network part = network.among(nodes);
    if (network.first_mode_ == 0) return part;
    const auto first = std::ranges::lower_bound(nodes, network.first_mode_) - nodes.begin();
    return part.set_first_mode(static_cast<Node>(first));
  }

  /// `file, line 3: node 'a'`, as far as that is known.
  static std::string describe(const Network& network, Node node) {
    std::string named = "node " + in_quotes(network.label(node));
    if (network.node_lines_.empty()) return named;
    return place(network.node_file_, network.node_lines_[node]) + ": " + named;
  }

  /// Throws if there is none of this name, or if one of the nodes lacks its value.
  static const Value& attribute(const Network& network, const std::string& name, NodeRange nodes) {
    const Value& values = find(network.attributes_, name, "node attribute",
                               "; attributes are the columns of a node table");
    for (Node node = nodes.begin; node < nodes.end; ++node) {
      if (values.missing(static_cast<std::size_t>(node))) {
        throw InputError(describe(network, node) + " has no value (NA) for " + in_quotes(name) +
                         "; fill it in, or leave out the node or term");
      }
    }
    return values;
  }

  static std::shared_ptr<const DyadValues> dyad_attribute(const Network& network,
                                                          const std::string& name) {
    return find(network.dyad_attributes_, name, "dyad covariate",
                "; give it with option `edgecov` NAME=FILE");
  }

 private:
  /// A name in another case will do, if it is the only such.
  template <std::copyable Item>
  static const Item& find(const std::map<std::string, Item>& items, const std::string& name,
                          const char* kind, const char* if_none) {
    if (const auto exact = items.find(name); exact != items.end()) return exact->second;
    std::vector<std::string> known;
    std::vector<const Item*> alike;
    for (const auto& [other, item] : items) {
      known.push_back(other);
      if (to_lower(other) == to_lower(name)) alike.push_back(&item);
    }
    if (alike.size() == 1) return *alike.front();
    throw InputError(std::string("there is no ") + kind + " " + in_quotes(name) +
                     (known.empty() ? if_none : suggest_name(name, known)));
  }
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/network.ipp"
#endif
