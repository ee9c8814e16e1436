#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/graph_tables.hpp"
#include "daavm/io/xml.hpp"

namespace daavm::detail {

/// A GraphML file of one flat graph. The keys of nodes and edges become columns.
class GraphmlReader {
 public:
  /// `text` must outlive this.
  GraphmlReader(std::string_view text, std::string file)
      : xml_(text, file), file_(std::move(file)) {}

  /// From the file's `opening_text`.
  static bool recognises(std::string_view opening) {
    return opening.starts_with('<') && (opening.find("<graphml") != std::string_view::npos ||
                                        opening.find(":graphml ") != std::string_view::npos);
  }

  GraphTables read() && {
    if (xml_.next_child() != "graphml") xml_.fail("the outer element of GraphML must be 'graphml'");
    while (const auto name = xml_.next_child()) {
      if (name == "key") {
        read_key();
      } else if (name == "graph") {
        read_graph();
      } else {
        xml_.finish_element();
      }
    }
    if (!has_graph_) xml_.fail("this GraphML file holds no graph");
    if (xml_.next_child()) xml_.fail("more follows the end of the GraphML document");
    return std::move(graph_);
  }

 private:
  /// The columns of the nodes, or of the edges.
  struct Columns {
    std::vector<std::string> names;
    std::vector<std::string> defaults;
    std::map<std::string, std::optional<std::size_t>> of_key{};  ///< Empty for a drawing's key.
  };

  std::string required(const char* element, const char* attribute) const {
    const std::optional<std::string> value = xml_.attribute(attribute);
    if (!value) xml_.fail(std::string("this ") + element + " has no " + in_quotes(attribute));
    return std::string(trim(*value));
  }

  void read_key() {
    if (has_graph_) xml_.fail("a key must come before the graph");
    if (++keys_ > max_graph_file_attributes) {
      xml_.fail("more keys than the limit of " + std::to_string(max_graph_file_attributes));
    }
    const std::string id = required("key", "id");
    const std::string owner = xml_.attribute("for").value_or("all");
    const std::string name = xml_.attribute("attr.name").value_or(id);
    const bool is_drawing = xml_.attribute("yfiles.type").has_value();
    std::string fallback;
    while (const auto child = xml_.next_child()) {
      std::string text = xml_.finish_element();
      if (child == "default") fallback = std::move(text);
    }
    for (Columns* columns : {&nodes_, &edges_}) {
      if (owner != "all" && owner != (columns == &nodes_ ? "node" : "edge")) continue;
      if (is_drawing) {
        columns->of_key[id].reset();
        continue;
      }
      // networkx declares a key for each type that an attribute's values have.
      const std::size_t own = columns == &nodes_ ? 1 : 2;
      std::size_t column = own;
      while (column < columns->names.size() && columns->names[column] != name) ++column;
      columns->of_key[id] = column;
      if (column < columns->names.size()) continue;
      columns->names.push_back(name);
      // An edge that states no weight is simply there.
      const bool is_weight = columns == &edges_ && to_lower(name) == "weight";
      columns->defaults.push_back(is_weight && fallback.empty() ? "1" : fallback);
    }
  }

  void read_graph() {
    if (std::exchange(has_graph_, true))
      xml_.fail("a second graph starts; save the one to fit alone");
    const std::string direction = to_lower(required("graph", "edgedefault"));
    if (direction != "directed" && direction != "undirected") {
      xml_.fail("edgedefault must be directed or undirected, not " + in_quotes(direction));
    }
    graph_.directed = direction == "directed";
    if (std::ranges::count(nodes_.names, "id") > 1) nodes_.names[0] = "graphml.id";
    graph_.nodes = start_table(file_, nodes_.names);
    graph_.edges = start_table(file_, edges_.names);
    while (const auto name = xml_.next_child()) {
      if (name == "node") {
        read_row(nodes_, {required("node", "id")});
      } else if (name == "edge") {
        const auto directed = xml_.attribute("directed");
        graph_.arcs.push_back(directed ? to_lower(*directed) == "true" || directed == "1"
                                       : graph_.directed);
        read_row(edges_, {required("edge", "source"), required("edge", "target")});
      } else if (name == "data" || name == "desc") {
        xml_.finish_element();
      } else {
        xml_.fail("the element " + in_quotes(*name) + " is no node or edge, and cannot be read");
      }
    }
  }

  /// Reads the open node or edge, whose first cells are known.
  void read_row(const Columns& columns, const std::vector<std::string>& first) {
    const std::size_t line = xml_.line();
    std::map<std::size_t, std::string> given;
    while (const auto name = xml_.next_child()) {
      if (name == "graph") xml_.fail("a graph inside a node cannot be read; ungroup its nodes");
      std::optional<std::size_t> column;
      if (name == "data") {
        const std::string key = required("data", "key");
        const auto found = columns.of_key.find(key);
        if (found == columns.of_key.end())
          xml_.fail("no key " + in_quotes(key) + " is declared for this element");
        column = found->second;
      }
      std::string text = xml_.finish_element();
      if (column) given[*column] = std::move(text);
    }
    std::vector<std::string_view> cells(columns.defaults.begin(), columns.defaults.end());
    std::ranges::copy(first, cells.begin());
    for (const auto& [column, text] : given) cells[column] = text;
    if (&columns == &nodes_) {
      add_row(graph_.nodes, line, cells, max_graph_file_nodes, "nodes");
    } else {
      add_row(graph_.edges, line, cells, max_graph_file_edges, "edges");
    }
  }

  XmlReader xml_;
  std::string file_;
  Columns nodes_{{"id"}, {""}};
  Columns edges_{{"source", "target"}, {"", ""}};
  std::size_t keys_ = 0;
  bool has_graph_ = false;
  GraphTables graph_;
};

}  // namespace daavm::detail
