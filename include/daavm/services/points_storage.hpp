#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/services/archive.hpp"
#include "daavm/services/points_models.hpp"
#include "daavm/services/points_settings.hpp"

namespace daavm::detail::services {

inline void transfer(Archive& archive, PointsSettings& settings) {
  archive.field("model", settings.model);
  archive.field("radius", settings.radius);
  archive.field("hard_core", settings.hard_core);
  archive.field("range", settings.range);
  archive.field("cap", settings.cap);
  archive.field("saturation", settings.saturation);
}

inline void store_pattern(Archive& archive, const std::string& name, const PointPattern& points) {
  Numbers pairs;
  for (const Point& point : points) pairs.insert(pairs.end(), {point.x, point.y});
  archive.put(name, std::move(pairs));
}

inline PointPattern restore_pattern(Archive& archive, const std::string& name) {
  const auto pairs = archive.get<Numbers>(name);
  PointPattern points;
  for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) points.push_back({pairs[i], pairs[i + 1]});
  return points;
}

inline std::string ring_field(std::size_t ring) {
  return ring == 0 ? "polygon" : "polygon." + std::to_string(ring);
}

inline void store_window(Archive& archive, const Window& window) {
  if (const Sector* disc = WindowAccess::disc(window)) {
    archive.put("disc", Numbers{disc->centre.x, disc->centre.y, disc->radius});
    return;
  }
  for (std::size_t i = 0; const PointPattern& ring : window.rings()) {
    store_pattern(archive, ring_field(i++), ring);
  }
}

inline Window restore_window(Archive& archive) {
  const auto disc = archive.get<Numbers>("disc");
  if (disc.size() == 3) return Window::disc({disc[0], disc[1]}, disc[2]);
  std::vector<PointPattern> rings;
  while (true) {
    PointPattern ring = restore_pattern(archive, ring_field(rings.size()));
    if (ring.empty()) return Window::from_rings(rings);
    rings.push_back(std::move(ring));
  }
}

inline void transfer(Archive& archive, Covariate& covariate) {
  const std::string prefix = "covariate." + covariate.name + ".";
  Index rows = covariate.values.rows();
  Numbers cells(covariate.values.data(), covariate.values.data() + covariate.values.size());
  archive.field(prefix + "rows", rows);
  archive.field(prefix + "cells", cells);
  archive.field(prefix + "left", covariate.corner.x);
  archive.field(prefix + "bottom", covariate.corner.y);
  archive.field(prefix + "width", covariate.cell_width);
  archive.field(prefix + "height", covariate.cell_height);
  if (rows < 1 || rows > std::ssize(cells) || std::ssize(cells) % rows != 0) {
    throw InputError("a covariate's cells do not fill its rows");
  }
  covariate.values.resize(rows, std::ssize(cells) / rows);
  std::ranges::copy(cells, covariate.values.data());
}

/// What only a `GibbsProcess` has.
inline void transfer_extras(Archive& archive, PointsData& data, PointsSettings& settings) {
  archive.field("radii", settings.radii);
  archive.field("steps", settings.steps);
  archive.field("hard_cores", settings.hard_cores);
  archive.field("trend", settings.trend);
  archive.field("edge", settings.edge);
  archive.field("types", settings.types);
  archive.field("marks", data.marks);
  archive.field("mark_column", data.mark_column);
  std::vector<std::string> names;
  for (const Covariate& covariate : data.covariates) names.push_back(covariate.name);
  archive.field("covariates", names);
  data.covariates.resize(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    data.covariates[i].name = names[i];
    transfer(archive, data.covariates[i]);
  }
}

inline void store_points(Archive& archive, PointsData data, PointsSettings settings) {
  archive.put<std::string>("family", "points");
  transfer(archive, settings);
  store_pattern(archive, "points", data.points);
  store_window(archive, data.window);
  if (needs_gibbs_process(data, settings)) transfer_extras(archive, data, settings);
}

}  // namespace daavm::detail::services
