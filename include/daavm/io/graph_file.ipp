#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/decode.hpp"
#include "daavm/io/graph_file.hpp"
#include "daavm/io/graphml.hpp"
#include "daavm/io/pajek.hpp"

namespace daavm::detail {

DAAVM_INLINE std::optional<GraphFile> parse_graph_file(std::string_view bytes,
                                                       const std::string& file) {
  const std::string opening = opening_text(bytes);
  const bool is_graphml = GraphmlReader::recognises(opening);
  if (!is_graphml && !PajekReader::recognises(opening)) return std::nullopt;
  std::vector<Warning> notices;
  const std::string text = decode_text(bytes, file, notices);
  GraphTables graph =
      is_graphml ? GraphmlReader{text, file}.read() : PajekReader{text, file}.read();
  graph.nodes.notices.insert(graph.nodes.notices.end(), notices.begin(), notices.end());
  const bool directed = graph.directed || std::ranges::count(graph.arcs, true) > 0;
  return GraphFile{Table{std::move(graph.nodes), {}}, Table{std::move(graph.edges), {}},
                   std::move(graph.arcs), directed};
}

DAAVM_INLINE ListHeader parse_list_header(std::string_view bytes) {
  const auto count = [](std::string_view word) -> std::optional<std::int64_t> {
    const double value = parse_number(word).value_or(-1);
    if (value < 0 || value > 1e15 || value != std::floor(value)) return std::nullopt;
    return static_cast<std::int64_t>(value);
  };
  std::string opening = opening_text(bytes);
  std::ranges::replace_if(
      opening, [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
  ListHeader header;
  for (std::string_view rest = opening; !rest.empty();) {
    const std::string_view line = trim(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (line.empty() || line.starts_with("```")) continue;
    if (line[0] != '%' && line[0] != '#') break;
    const std::vector<std::string_view> words = split_words(line.substr(1));
    if (words.empty()) continue;
    if (line[0] == '#') {
      header.directed = header.directed || words[0] == "directed";
      if (words.size() > 1 && words[0] == "nodes:") header.nodes = count(words[1]);
    } else if (words[0] == "sym" || words[0] == "asym" || words[0] == "bip") {
      header = {.konect = true, .directed = words[0] == "asym", .two_mode = words[0] == "bip"};
    } else if (header.konect && words.size() == 3 && count(words[0])) {
      // The edges, and then the nodes of each column.
      const auto first = count(words[1]);
      const auto second = count(words[2]);
      if (!first || !second) continue;
      header.first_mode = *first;
      header.nodes = header.two_mode ? *first + *second : std::max(*first, *second);
    }
  }
  return header;
}

}  // namespace daavm::detail
