#pragma once

#include <cstddef>
#include <string>
#include <vector>

// What a report draws, as plain data.

namespace daavm::detail {

struct Series {
  enum class Mark {
    line,      ///< Through the points in order. A NaN breaks it.
    dashed,    ///< The same, dashed.
    points,    ///< A dot at each.
    band,      ///< The area from `y` up to `y_high`.
    bars,      ///< From zero to `y`.
    segments,  ///< Thin grey lines that join points 0 and 1, 2 and 3, and so on.
  };
  Mark mark = Mark::line;
  std::string label{};  ///< For the legend, which leaves out a series without one.
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> y_high{};
  int color = 0;  ///< 0 is blue, 1 orange, and so on through the palette; -1 is black, for data.
};

/// A lattice as a picture. A large one is thinned when it is drawn.
struct Raster {
  static constexpr int shades = 16;

  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<int> cells{};  ///< Row by row from the top: a colour from 0, or -1 for a hole.
  std::vector<std::string> labels{};  ///< Each colour's name, for the legend.
  bool is_shaded = false;             ///< The colours are `shades` greys, from black.
};

/// Words that are centred on a point of the plot.
struct Annotation {
  double x = 0;
  double y = 0;
  std::string text{};
};

struct Figure {
  enum class Axes {
    free,
    equal,  ///< One scale for both, as in a map.
    none,   ///< As in a drawing of a network.
  };
  std::string title{};
  std::string caption{};  ///< How to read it.
  std::string x_label{};
  std::string y_label{};
  std::vector<Series> series{};  ///< Later ones are drawn on top.
  Raster raster{};               ///< Drawn instead of the series, if it has cells.
  Axes axes = Axes::free;
  std::vector<std::string> x_names{};  ///< If given, x = 0, 1, ... stand for these categories.
  std::vector<Annotation> annotations{};
};

}  // namespace daavm::detail
