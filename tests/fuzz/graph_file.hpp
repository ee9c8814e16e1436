#pragma once

#include "daavm/io/graph_file.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// Pajek or GraphML, and the comments of KONECT and SNAP.
inline void parse_graph(std::string_view bytes) {
  expect(detail::parse_list_header(bytes).nodes.value_or(0) >= 0, "a count is not negative");
  const std::optional<detail::GraphFile> graph = detail::parse_graph_file(bytes, "file");
  if (!graph) throw InputError("another format");
  expect(graph->arcs.size() == graph->edges.rows(), "a direction an edge");
  expect(graph->nodes.columns() >= 1 && graph->edges.columns() >= 2, "ids and ends");
  for (const detail::Table* table : {&graph->nodes, &graph->edges}) {
    expect(std::ssize(table->names()) == table->columns(), "a name a column");
    if (table->rows() == 0) continue;
    expect(table->text(table->rows() - 1, table->columns() - 1).size() <= 3 * bytes.size(),
           "cells come from the file");
  }
}

inline std::vector<std::string> pajek_samples() {
  return {
      "% note\n*Network a\n*Vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n*Arcs :1 \"r\"\n1 2 1,0\n*Edges\n2 "
      "3 c Red\n",
      "*vertices 3 1\n*Matrix\n0 1\n*Partition p.clu\n*Vertices 3\n1\n2\n2\n",
      "*Vertices 2\n*Matrix\n0 1\n1 0\n*Arcslist\n1 2\n*Edgeslist\n2 1\n*Vector v\n*Vertices 2\n1 "
      "2\n",
      "% bip unweighted\n% 2 2 3\n# Directed graph\n# Nodes: 3 Edges: 2\n1 1\n"};
}

inline std::vector<std::string> graphml_samples() {
  return {
      "<?xml version='1.0'?><!DOCTYPE graphml><graphml><key id='a' for='node' "
      "attr.name='id'><default>1</default></key>"
      "<key id='w' attr.name='weight'/><key id='y' yfiles.type='g'/><graph "
      "edgedefault='directed'><!-- c --><desc/>"
      "<node id='&#x41;&amp;'><data key='a'><![CDATA[2]]></data><data "
      "key='y'><y:b>t</y:b></data></node>\n"
      "<edge source='a' target=\"b\" directed='false'><data "
      "key='w'>&#48;</data></edge></graph></graphml>",
      "<graphml><graph edgedefault='undirected'><node id='a'/><node "
      "id='b'><port/></node></graph></graphml>"};
}

inline constexpr ParserCheck pajek_check{pajek_samples, parse_graph};
inline constexpr ParserCheck graphml_check{graphml_samples, parse_graph};

}  // namespace daavm::test
