#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/services/archive.hpp"
#include "daavm/services/points.hpp"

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

}  // namespace daavm::detail::services
