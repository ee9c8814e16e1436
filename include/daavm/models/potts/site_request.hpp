#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/grid_options.hpp"
#include "daavm/models/potts/site_grid.hpp"

// Which files to read for a Potts model on any graph, and how.

namespace daavm::detail::potts {

/// Reads a grid's cells, as `parse_placed_grid` does.
using RasterReader =
    std::function<PlacedGrid(std::string_view bytes, const std::string& file, const TableOptions&,
                             const GridOptions&, const TableShape&)>;

/// Each field is the option of its name.
struct SiteOptions {
  std::string field{};
  std::vector<std::string> covariates{};  ///< `NAME=FILE`, once for each slide or layer.
  std::optional<Neighbours> neighbours{};
  std::string graph{};
  bool missing_is_unknown = false;
  bool is_hidden = false;
  std::vector<std::string> bands{};  ///< A table's columns, or `NAME=FILE` as for covariates.
  std::string z_column{};
  std::string slide_column{};
  std::string id_column{};
  std::string from_column{};
  std::string to_column{};
  TableOptions graph_table{};
  TableOptions covariate_table{};  ///< For further bands too.

  /// Whether they ask for nothing that `Potts` lacks.
  [[nodiscard]] bool are_plain() const {
    return (field + graph + z_column + slide_column + id_column + from_column + to_column)
               .empty() &&
           covariates.empty() && bands.empty() && !missing_is_unknown && !is_hidden &&
           neighbours.value_or(Neighbours::four) == Neighbours::four;
  }
};

struct SiteRequest {
  std::vector<std::string> paths{};  ///< A table of sites, or a grid for each slide or layer.
  std::string bytes{};              ///< Of the first path, which may be a pipe and so is read once.
  std::optional<SiteGrid> blank{};  ///< A shape, in place of the paths.
  SiteOptions options{};
  PottsOptions model{};
  TableOptions table{};
  GridOptions grid{};
  bool is_to_simulate = false;
  RasterReader read_raster{};
  /// If set, the tables of the sites and of their edges are in memory, and their paths are names.
  std::function<Table(const std::string&)> table_named{};
};

}  // namespace daavm::detail::potts
