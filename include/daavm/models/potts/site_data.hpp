#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "daavm/io/model_formula.hpp"
#include "daavm/models/potts/measurements.hpp"
#include "daavm/models/potts/site_graph.hpp"
#include "daavm/models/potts/stencil.hpp"

namespace daavm::detail::potts {

/// What a Potts model on any graph is built from, and what its results need to name the sites.
struct SiteData {
  SiteGraph graph;
  std::vector<int> labels{};  ///< Negative where one is unknown; empty if they are hidden.
  std::vector<std::string> label_names{};  ///< One for each colour, or none for 1, 2, ...
  Measurements measurements{};
  FieldTerms field{};
  /// A table's ids or coordinates. Without them, a site is known by its place in the grid.
  std::vector<FormulaColumn> keys{};
  /// To save a simulation as that table: its other columns, and the name of the labels'.
  std::vector<FormulaColumn> other_columns{};
  std::string label_column = "label";
  bool is_blank =
      false;  ///< Only the graph and the field count, and a simulation starts from nothing.
  std::vector<std::uint32_t> table_rows{};  ///< Where a table listed each site.
  /// If set, a simulation is saved as an ESRI ASCII grid with this header.
  std::string esri_header{};

  [[nodiscard]] bool is_hidden() const { return measurements.values.cols() > 0; }
};

/// Each site's place in a grid, from 1, under these names for its column and its row.
inline std::vector<FormulaColumn> grid_keys(const SiteGrid& grid, const char* across,
                                            const char* down) {
  std::vector<FormulaColumn> keys{{across}, {down}};
  if (grid.layers > 1) keys.push_back({grid.is_volume() ? "z" : "slide"});
  for (Index cell = 0; cell < grid.cells(); ++cell) {
    if (!grid.has_site(cell)) continue;
    const Spot spot = spot_of(grid, cell);
    keys[0].numbers.push_back(static_cast<double>(spot.column + 1));
    keys[1].numbers.push_back(static_cast<double>(spot.row + 1));
    if (grid.layers > 1) keys[2].numbers.push_back(static_cast<double>(spot.layer + 1));
  }
  return keys;
}

}  // namespace daavm::detail::potts
