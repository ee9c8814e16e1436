#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/potts/read_cells.hpp"
#include "daavm/models/potts/site_request.hpp"

// Grids of labels, covariates and bands, with a file for each slide or layer.

namespace daavm::detail::potts {

/// What a raster must share with the lattice's layer that it goes with.
struct LayerShape {
  Index rows = 0;
  Index columns = 0;
  std::optional<GridExtent> extent{};
  bool bottom_up = false;
  bool is_transposed = false;  ///< The rows here are the columns of the sites' grid.

  static LayerShape of(const PlacedGrid& raster) {
    return {static_cast<Index>(raster.cells.rows()), raster.cells.columns(), raster.extent,
            raster.bottom_up};
  }
  [[nodiscard]] std::string text() const {
    return std::to_string(rows) + " by " + std::to_string(columns);
  }
  [[nodiscard]] bool has_size_of(const LayerShape& other) const {
    return rows == other.rows && columns == other.columns;
  }
};

struct NamedFiles {
  std::string name;
  std::vector<std::string> paths;
};

/// Gathers `NAME=FILE` texts by name.
inline std::vector<NamedFiles> named_files(const std::vector<std::string>& texts,
                                           const std::string& option) {
  std::vector<NamedFiles> all;
  for (const std::string& text : texts) {
    const std::size_t mark = text.find('=');
    if (mark == 0 || mark == std::string::npos || mark + 1 == text.size()) {
      throw InputError(mention_option(option) + " takes NAME=FILE here, not " + in_quotes(text));
    }
    const std::string name = text.substr(0, mark);
    auto found = std::ranges::find(all, name, &NamedFiles::name);
    if (found == all.end()) found = all.insert(found, {name, {}});
    found->paths.push_back(text.substr(mark + 1));
  }
  return all;
}

/// A raster for each layer. The cells that it gives refer to it.
class RasterStack {
 public:
  /// The lattice's own files.
  RasterStack(const SiteRequest& request, std::vector<Warning>& notices) {
    const auto kind =
        request.options.is_hidden ? TableShape::Kind::numbers : TableShape::Kind::grid;
    for (const std::string& path : request.paths) {
      const std::string later = rasters_.empty() ? "" : read_bytes(path);
      add(request.read_raster(rasters_.empty() ? request.bytes : later, path, request.table,
                              request.grid, {.kind = kind}),
          false, notices);
      if (rasters_.back().cells.rows() == 0) throw InputError(path + ": the file holds no sites");
    }
  }

  /// Files that must match the lattice's `shapes`.
  RasterStack(const NamedFiles& files, const std::vector<LayerShape>& shapes,
              const SiteRequest& request, std::vector<Warning>& notices) {
    if (files.paths.size() != shapes.size()) {
      throw InputError(in_quotes(files.name) + " needs a file for each of the " +
                       std::to_string(shapes.size()) + " slides or layers, but has " +
                       std::to_string(files.paths.size()));
    }
    for (const LayerShape& wanted : shapes) {
      const std::string& path = files.paths[rasters_.size()];
      PlacedGrid raster = read_like(path, wanted, request);
      const bool are_placed = raster.extent && wanted.extent;
      if (are_placed && !covers_same_ground(*raster.extent, wanted)) {
        throw InputError(path + ": its coordinates put its cells elsewhere than the lattice's");
      }
      const bool is_flipped = are_placed && raster.bottom_up != wanted.bottom_up;
      // A matrix starts at the top by custom, and x, y rows at the bottom.
      if (!are_placed && raster.bottom_up != wanted.bottom_up) {
        notices.push_back({"raster_order", path +
                                               ": only one of it and the lattice has coordinates, "
                                               "so the least y is taken as the other's first row"});
      }
      add(std::move(raster), is_flipped, notices);
      is_transposed_.back() = wanted.is_transposed;
    }
  }

  [[nodiscard]] std::vector<LayerShape> shapes() const {
    std::vector<LayerShape> all;
    all.reserve(rasters_.size());
    for (const PlacedGrid& raster : rasters_) all.push_back(LayerShape::of(raster));
    return all;
  }

  /// Whether a raster had to be turned over to meet the lattice.
  [[nodiscard]] bool has_flipped() const {
    return std::find(is_flipped_.begin(), is_flipped_.end(), true) != is_flipped_.end();
  }

  /// One for each site of the grid.
  [[nodiscard]] CellList cells(const SiteGrid& grid) const {
    CellList all;
    for (Index cell = 0; cell < grid.cells(); ++cell) {
      if (!grid.has_site(cell)) continue;
      const Index layer = cell / grid.columns / grid.rows;
      Index row = cell / grid.columns % grid.rows, column = cell % grid.columns;
      if (is_transposed_[layer]) std::swap(row, column);
      const Table& table = rasters_[layer].cells;
      const auto rows = static_cast<Index>(table.rows());
      const bool is_inside = row < rows && column < table.columns();
      all.push_back({is_inside ? &table : nullptr,
                     static_cast<std::uint32_t>(is_flipped_[layer] ? rows - 1 - row : row),
                     static_cast<int>(column)});
    }
    return all;
  }

 private:
  void add(PlacedGrid raster, bool is_flipped, std::vector<Warning>& notices) {
    notices.insert(notices.end(), raster.cells.notices().begin(), raster.cells.notices().end());
    rasters_.push_back(std::move(raster));
    is_flipped_.push_back(is_flipped);
    is_transposed_.push_back(false);
  }

  /// As numbers, or failing that as words, whose first row could pass for a header.
  static PlacedGrid read_like(const std::string& path, const LayerShape& wanted,
                              const SiteRequest& request) {
    const std::string bytes = read_bytes(path);
    std::string failure;
    for (const auto kind : {TableShape::Kind::numbers, TableShape::Kind::grid}) {
      try {
        PlacedGrid raster = request.read_raster(bytes, path, request.options.covariate_table, {},
                                                {.kind = kind, .option_prefix = "covariate_"});
        if (LayerShape::of(raster).has_size_of(wanted)) return raster;
        throw InputError(path + ": it is " + LayerShape::of(raster).text() +
                         ", but the lattice is " + wanted.text());
      } catch (const InputError& error) {
        if (failure.empty()) failure = error.what();
      }
    }
    throw InputError(failure);
  }

  /// Whether both corner cells' centres agree to a quarter of a cell.
  static bool covers_same_ground(const GridExtent& own, const LayerShape& wanted) {
    const auto agree = [](double start, double step, double other_start, double other_step,
                          Index cells) {
      const auto gap = [&](double at) {
        return std::abs(start - other_start + at * (step - other_step));
      };
      return std::max(gap(0.5), gap(static_cast<double>(cells) - 0.5)) < step / 4;
    };
    const GridExtent& other = *wanted.extent;
    return agree(own.left, own.cell_width, other.left, other.cell_width, wanted.columns) &&
           agree(own.bottom, own.cell_height, other.bottom, other.cell_height, wanted.rows);
  }

  std::vector<PlacedGrid> rasters_;
  std::vector<bool> is_flipped_;  ///< Its first row is the lattice's last.
  std::vector<bool> is_transposed_;
};

}  // namespace daavm::detail::potts
