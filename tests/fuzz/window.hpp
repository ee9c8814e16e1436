#pragma once

#include <cmath>

#include "cli/window_file.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

inline void expect_sound(const Window& window) {
  expect(window.area() > 0 && std::isfinite(window.area()), "the area is positive");
  Rng rng;
  int inside = 0;
  for (int draw = 0; draw < 20; ++draw) inside += window.contains(window.draw(rng)) ? 1 : 0;
  expect(inside >= 15, "draws lie inside, but for rounding");
}

/// The text of --window. After `polygon:` stands the file's content, so that no file is opened.
inline void parse_window(std::string_view bytes) {
  const std::string content = detail::window_path(bytes);
  std::vector<Warning> notices;
  expect_sound(content.empty() ? read_window(bytes)
                               : detail::parse_window_file(content, "file", {}, notices));
}

inline std::vector<std::string> window_samples() {
  return {"disc:2000,2000,1350",
          "rect:0, 96, -1e2, 0.5",
          "polygon:x,y\n0,0\n4,0\n4,4\n2,1\n0,4\n",
          "polygon:0 0\n0 1\n1 0\n0 0\n",
          "polygon:ring,x,y\n1,0,0\n1,9,0\n1,0,9\n2,1,1\n2,2,1\n2,1,2\n",
          "polygon:0,0\n9,0\n0,9\nNA,NA\n1,1\n2,1\n1,2\n",
          "polygon:SRID=1;MULTIPOLYGON Z(((0 0 1,9 0 1,0 9 1),(1 1,2 1,1 2)),((9 9,8 9,9 8)))",
          "POLYGON ((0 0, 1 0, 0 1, 0 0))"};
}

inline void parse_geojson(std::string_view bytes) {
  std::vector<Warning> notices;
  expect_sound(cli::parse_geojson(bytes, "file", notices));
}

inline std::vector<std::string> geojson_samples() {
  return {
      R"({"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[2,1],[1,2]]]})",
      R"({"type":"Feature","properties":{"name":"The north plot, as it was surveyed in May"},)"
      R"("geometry":{"type":"Polygon","coordinates":[[[0.125,0.25],[900.75,0.375],[0.5,900.625]]]}})",
      R"({"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},{"type":"Feature","a":"\"[",)"
      R"("geometry":{"type":"GeometryCollection","geometries":[{"type":"MultiPolygon","coordinates":[[[[0,0,1],[1.5,0],[0,1e1]]]]}]}}]})"};
}

inline constexpr ParserCheck window_check{window_samples, parse_window};
inline constexpr ParserCheck geojson_check{geojson_samples, parse_geojson};

}  // namespace daavm::test
