#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/models/points/read.hpp"

namespace daavm::cli {

inline constexpr std::size_t max_geojson_bytes = std::size_t{32} << 20U;
inline constexpr int max_geojson_depth = 32;

/// The union of the polygons in a GeoJSON geometry, feature or collection.
Window parse_geojson(std::string_view bytes, const std::string& file,
                     std::vector<Warning>& notices);

/// `read_window`, where the FILE of `polygon:FILE` may also be GeoJSON.
Window read_any_window(std::string_view text, const PointFileOptions& options,
                       std::vector<Warning>& notices);

}  // namespace daavm::cli
