#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/potts/site_data.hpp"
#include "daavm/services/archive.hpp"
#include "daavm/services/numbers.hpp"

namespace daavm::detail::services {

inline void require_matching_parts(bool match) {
  if (!match) throw InputError("its parts differ in size");
}

inline void transfer(Archive& archive, SiteGrid& grid) {
  archive.field("rows", grid.rows);
  archive.field("columns", grid.columns);
  archive.field("layers", grid.layers);
  archive.field("neighbours", grid.neighbours);
  archive.field("boundary", grid.boundary);
  std::string mask(grid.is_site.begin(), grid.is_site.end());
  archive.field("is_site", mask);
  grid.is_site.assign(mask.begin(), mask.end());
}

inline void store_graph(Archive& archive, const SiteGraph& graph) {
  archive.put("sites", graph.sites());
  if (graph.grid()) {
    SiteGrid grid = *graph.grid();
    return transfer(archive, grid);
  }
  Numbers ends;
  for (const SiteGraph::Pair& pair : graph.pairs())
    ends.insert(ends.end(), pair.begin(), pair.end());
  archive.put("edges", std::move(ends));
}

inline SiteGraph restore_graph(Archive& archive) {
  SiteGrid grid;
  transfer(archive, grid);
  if (grid.rows != 0) return SiteGraph{std::move(grid)};
  const auto ends = archive.get<Numbers>("edges");
  std::vector<std::pair<Index, Index>> edges;
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    edges.emplace_back(Archive::scalar<Index>(ends[i]), Archive::scalar<Index>(ends[i + 1]));
  }
  return {archive.get<Index>("sites"), edges};
}

/// A row for each site, stored column by column.
inline void store_values(Archive& archive, const std::string& name, const Matrix& values) {
  archive.put(name, Numbers(values.data(), values.data() + values.size()));
}

inline Matrix restore_values(Archive& archive, const std::string& name, Index sites) {
  const auto numbers = archive.get<Numbers>(name);
  require_matching_parts(sites > 0 && std::ssize(numbers) % sites == 0);
  Matrix values(sites, std::ssize(numbers) / sites);
  std::ranges::copy(numbers, values.data());
  return values;
}

inline void store_field(Archive& archive, const FieldTerms& field) {
  store_values(archive, "field", field.values);
  archive.put("field_names", field.names);
  archive.put("offset", numbers_of(field.offset));
}

/// A byte a site: 0 if its label is unknown, and otherwise the colour plus 1.
inline void store_labels(Archive& archive, const std::vector<int>& labels) {
  std::string bytes;
  for (const int label : labels) bytes.push_back(static_cast<char>(label + 1));
  archive.put("site_labels", std::move(bytes));
}

inline void store_keys(Archive& archive, const std::vector<FormulaColumn>& keys) {
  std::vector<std::string> names;
  for (const FormulaColumn& key : keys) {
    archive.put("key_numbers." + std::to_string(names.size()), key.numbers);
    archive.put("key_texts." + std::to_string(names.size()), key.texts);
    names.push_back(key.name);
  }
  archive.put("key_names", std::move(names));
}

inline potts::SiteData restore_site_data(Archive& archive) {
  using Texts = std::vector<std::string>;
  potts::SiteData data{restore_graph(archive)};
  const Index sites = data.graph.sites();
  for (const char byte : archive.get<std::string>("site_labels")) {
    data.labels.push_back(static_cast<unsigned char>(byte) - 1);
  }
  data.label_names = archive.get<Texts>("labels");
  data.measurements = {restore_values(archive, "measurements", sites), archive.get<Texts>("bands")};
  data.field = {restore_values(archive, "field", sites), archive.get<Texts>("field_names"),
                vector_of(archive.get<Numbers>("offset"))};
  for (const std::string& name : archive.get<Texts>("key_names")) {
    const std::string number = std::to_string(data.keys.size());
    FormulaColumn key{name, archive.get<Numbers>("key_numbers." + number),
                      archive.get<Texts>("key_texts." + number)};
    require_matching_parts((key.texts.empty() ? std::ssize(key.numbers) : std::ssize(key.texts)) ==
                           sites);
    data.keys.push_back(std::move(key));
  }
  return data;
}

}  // namespace daavm::detail::services
