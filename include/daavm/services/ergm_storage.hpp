#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/io/names.hpp"
#include "daavm/models/ergm/network.hpp"
#include "daavm/services/archive.hpp"
#include "daavm/services/ergm_settings.hpp"

namespace daavm::detail::services {

inline void transfer(Archive& archive, ErgmSettings& settings) {
  archive.field("formula", settings.formula);
  archive.field("offset_coef", settings.model.offset_coefficients);
  archive.field("max_two_paths", settings.model.max_two_paths);
  archive.field("gof", settings.gof_networks);
  archive.field("constraints", settings.model.constraints);
}

/// Errs towards yes: names match in any case, and a backslash may spell one in another way.
inline bool may_use(const std::string& formula, const std::string& attribute) {
  return formula.find('\\') != std::string::npos ||
         to_lower(formula).find(to_lower(attribute)) != std::string::npos;
}

inline void transfer(Archive& archive, const std::string& name, ergm::Value& attribute) {
  archive.field("node.type." + name, attribute.type);
  archive.field("node.numbers." + name, attribute.numbers);
  archive.field("node.texts." + name, attribute.texts);
}

/// Leaves out the attributes that `formula` does not name, which may be large or private.
inline void store_network(Archive& archive, const Network& network, const std::string& formula) {
  const Graph& graph = network.graph();
  std::vector<std::string> labels;
  labels.reserve(static_cast<std::size_t>(graph.nodes()));
  for (Node node = 0; node < graph.nodes(); ++node) labels.push_back(network.label(node));
  std::vector<double> ends;
  graph.for_each_edge([&](Node from, Node to) {
    ends.insert(ends.end(), {static_cast<double>(from), static_cast<double>(to)});
  });
  archive.put("labels", std::move(labels));
  archive.put("directed", graph.directed());
  archive.put("edges", std::exchange(ends, {}));
  for (const auto& [from, to] : network.unknown_ties()) {
    ends.insert(ends.end(), {static_cast<double>(from), static_cast<double>(to)});
  }
  archive.put("unknown_ties", std::move(ends));
  archive.put("first_mode", network.first_mode());

  std::vector<std::string> names;
  for (const auto& [name, values] : ergm::NetworkAccess::attributes(network)) {
    if (!may_use(formula, name)) continue;
    ergm::Value attribute = values;
    transfer(archive, names.emplace_back(name), attribute);
  }
  archive.put("node_attributes", std::exchange(names, {}));

  for (const auto& [name, rows] : ergm::NetworkAccess::dyad_attributes(network)) {
    if (!may_use(formula, name)) continue;
    std::vector<double> triples;
    for (Node from = 0; from < graph.nodes(); ++from) {
      for (const auto& [to, value] : (*rows)[from]) {
        if (!graph.directed() && to < from) continue;
        triples.insert(triples.end(), {static_cast<double>(from), static_cast<double>(to), value});
      }
    }
    archive.put("dyad." + names.emplace_back(name), std::move(triples));
  }
  archive.put("dyad_attributes", std::move(names));
}

inline Network restore_network(Archive& archive) {
  using Texts = std::vector<std::string>;
  const auto node = Archive::scalar<Node>;
  auto labels = archive.get<Texts>("labels");
  const auto dyads = [&](const std::string& field) {
    const auto ends = archive.get<Numbers>(field);
    std::vector<Edge> all;
    for (std::size_t i = 0; i + 1 < ends.size(); i += 2)
      all.push_back({node(ends[i]), node(ends[i + 1])});
    return all;
  };
  Network network{std::ssize(labels), dyads("edges"), archive.get<bool>("directed")};
  network.set_labels(std::move(labels)).add_unknown_ties(dyads("unknown_ties"));
  if (const auto first = archive.get<Node>("first_mode"); first != 0) network.set_first_mode(first);

  for (const std::string& name : archive.get<Texts>("node_attributes")) {
    ergm::Value attribute;
    transfer(archive, name, attribute);
    ergm::NetworkAccess::set(network, name, std::move(attribute));
  }
  for (const std::string& name : archive.get<Texts>("dyad_attributes")) {
    const auto triples = archive.get<Numbers>("dyad." + name);
    std::vector<DyadValue> values;
    for (std::size_t i = 0; i + 2 < triples.size(); i += 3) {
      values.push_back({node(triples[i]), node(triples[i + 1]), triples[i + 2]});
    }
    network.set_dyad_attribute(name, values);
  }
  return network;
}

}  // namespace daavm::detail::services
