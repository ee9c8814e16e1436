#pragma once

#include <cmath>

#include "daavm/models/points/read.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// The text of --window. After `polygon:` stands the file's content, so that no file is opened.
inline void parse_window(std::string_view bytes) {
  constexpr std::string_view polygon = "polygon:";
  const Window window =
      bytes.starts_with(polygon)
          ? Window::polygon(detail::parse_points(bytes.substr(polygon.size()), "file", {}).points)
          : read_window(bytes);
  expect(window.area() > 0 && std::isfinite(window.area()), "the area is positive");
  Rng rng;
  int inside = 0;
  for (int draw = 0; draw < 20; ++draw) inside += window.contains(window.draw(rng)) ? 1 : 0;
  expect(inside >= 15, "draws lie inside, but for rounding");
}

inline std::vector<std::string> window_samples() {
  return {"disc:2000,2000,1350", "rect:0, 96, -1e2, 0.5", "polygon:x,y\n0,0\n4,0\n4,4\n2,1\n0,4\n",
          "polygon:0 0\n0 1\n1 0\n0 0\n"};
}

inline constexpr ParserCheck window_check{window_samples, parse_window};

}  // namespace daavm::test
