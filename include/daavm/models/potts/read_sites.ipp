#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/potts/read_edges.hpp"
#include "daavm/models/potts/read_field.hpp"
#include "daavm/models/potts/read_sites.hpp"

namespace daavm::detail::potts {

inline void check_site_options(const SiteRequest& request) {
  const SiteOptions& options = request.options;
  const auto refuse_if = [](bool is_wrong, const char* message) {
    if (is_wrong) throw InputError(message);
  };
  const bool has_graph = !options.graph.empty();
  const bool is_torus = request.model.boundary == Boundary::torus;
  const bool is_volume =
      SiteGrid{.neighbours = options.neighbours.value_or(Neighbours::four)}.is_volume();
  refuse_if(options.field.empty() && !options.covariates.empty(),
            "option `covariate` needs option `field`, such as '~soil'");
  refuse_if(!options.is_hidden && !options.bands.empty(), "option `band` needs option `hidden`");
  refuse_if(!has_graph && !(options.id_column + options.from_column + options.to_column).empty(),
            "option `id_column`, option `from_column` and option `to_column` need option `graph`");
  refuse_if(
      has_graph &&
          (options.neighbours || is_torus || !(options.z_column + options.slide_column).empty()),
      "option `graph` gives all the neighbours, so leave out those of a grid: option `neighbours`, "
      "option `boundary`, option `z_column` and option `slide_column`");
  refuse_if(!(options.graph + options.z_column + options.slide_column).empty() &&
                request.paths.size() != 1,
            "option `graph`, option `z_column` and option `slide_column` need one table, with a "
            "row for each site");
  refuse_if(!options.z_column.empty() && !is_volume,
            "option `z_column` needs option `neighbours` 6 or 26");
  refuse_if(is_torus && !options.slide_column.empty(),
            "slides in one table cannot be tori; give a file for each");
}

/// Finds the cells that files list, keeps those that are sites, and reads what goes with them.
class SiteReader {
 public:
  /// The arguments must outlive the reader.
  SiteReader(const SiteRequest& request, std::vector<Warning>& notices)
      : request_(request), options_(request.options), notices_(notices) {
    if (is_site_table(request)) {
      grid_ = table_.emplace(request, notices).grid();
      if (grid_) shapes_ = table_->shapes();
    } else {
      lay_out_rasters();
    }
    if (grid_ && grid_->is_volume() && grid_->layers == 1) {
      throw InputError(
          "option `neighbours` 6 or 26 needs a volume: a file for each layer, or a table with x, y "
          "and z");
    }
  }

  SiteData read() {
    if (!request_.blank) read_band_rasters();
    if (!request_.blank && !options_.missing_is_unknown) drop_missing();
    SiteData data{grid_ ? SiteGraph{*grid_} : read_graph(*table_, request_, notices_)};
    if (data.graph.pairs().empty()) {
      std::string message =
          source() + ": no two sites are neighbours, so the data say nothing of theta";
      for (const Warning& notice : notices_) {
        if (notice.code == "hexagonal_sites" || notice.code == "scattered_sites")
          message += ". " + notice.message;
      }
      throw InputError(message);
    }
    data.is_blank = request_.blank.has_value();
    if (options_.is_hidden) {
      add_measurements(data);
    } else {
      add_labels(data);
    }
    if (!options_.field.empty()) {
      const Index sites = data.graph.sites();
      data.field = field_terms(options_.field, covariates(sites), sites,
                               named_files(options_.covariates, "covariate").size());
    }
    if (has_flipped_ && rasters_ && shapes_.size() == 1) keep_coordinates(data);
    if (table_) {
      data.keys = table_->keys();
      data.table_rows = table_->rows();
    }
    if (table_ && request_.is_to_simulate) {
      data.other_columns = table_->other_columns();
      data.label_column = table_->name(table_->value_columns()[0]);
    }
    return data;
  }

 private:
  [[nodiscard]] std::string source() const {
    return request_.blank ? "option `size`" : request_.paths[0];
  }

  /// Slides of different sizes share the top left corner of one grid.
  void lay_out_rasters() {
    SiteGrid& grid = grid_.emplace(request_.blank.value_or(SiteGrid{}));
    grid.neighbours = options_.neighbours.value_or(Neighbours::four);
    grid.boundary = request_.model.boundary;
    if (request_.blank) return shapes_.assign(grid.layers, {grid.rows, grid.columns});
    shapes_ = rasters_.emplace(request_, notices_).shapes();
    grid.layers = std::ssize(shapes_);
    for (std::size_t layer = 0; const LayerShape& shape : shapes_) {
      if (!shape.has_size_of(shapes_[0]) &&
          (grid.is_volume() || grid.boundary == Boundary::torus)) {
        throw InputError(request_.paths[layer] + ": it is " + shape.text() + ", but " + source() +
                         " is " + shapes_[0].text());
      }
      grid.rows = std::max(grid.rows, shape.rows);
      grid.columns = std::max(grid.columns, shape.columns);
      ++layer;
    }
    if (grid.rows > Lattice::max_sites / grid.columns / grid.layers) {
      throw InputError("the files together span over " + std::to_string(Lattice::max_sites) +
                       " cells");
    }
    std::vector<bool> is_listed;
    for (const Cell& cell : rasters_->cells(grid)) is_listed.push_back(cell.table != nullptr);
    grid.is_site = std::move(is_listed);
  }

  /// Each site's label, or its value in each of the lattice's own bands.
  [[nodiscard]] std::vector<CellList> value_cells() const {
    std::vector<CellList> lists;
    if (rasters_) lists.push_back(rasters_->cells(*grid_));
    for (const int column : table_ ? table_->value_columns() : std::vector<int>{})
      lists.push_back(table_->cells(column));
    return lists;
  }

  void read_band_rasters() {
    std::vector<std::string> texts = options_.bands;
    if (table_)
      std::erase_if(texts,
                    [](const std::string& band) { return band.find('=') == std::string::npos; });
    for (const NamedFiles& files : named_files(texts, "band"))
      band_rasters_.emplace_back(files.name, read_stack(files));
  }

  /// A site stays if any band has a value there.
  void drop_missing() {
    std::vector<CellList> lists = value_cells();
    for (const auto& [name, stack] : band_rasters_) lists.push_back(stack.cells(*grid_));
    std::vector<bool> is_kept(lists[0].size());
    for (std::size_t site = 0; site < is_kept.size(); ++site) {
      is_kept[site] = std::ranges::any_of(
          lists, [&](const CellList& cells) { return !cells[site].is_missing(); });
    }
    if (std::count(is_kept.begin(), is_kept.end(), true) == 0)
      throw InputError(source() + ": every site is NA");
    if (table_) table_->keep(is_kept);
    for (Index cell = 0, site = 0; grid_ && cell < grid_->cells(); ++cell) {
      if (grid_->is_site[cell]) grid_->is_site[cell] = is_kept[site++];
    }
  }

  void add_labels(SiteData& data) const {
    data.labels = request_.blank
                      ? std::vector<int>(data.graph.sites())
                      : read_labels(value_cells()[0], request_.model.colors, data.label_names);
    if (!request_.is_to_simulate) return;
    data.is_blank = data.is_blank || std::ranges::count(data.labels, -1) > 0;
    std::ranges::replace(data.labels, -1, 0);
  }

  void add_measurements(SiteData& data) const {
    const Index sites = data.graph.sites();
    std::vector<FormulaColumn> bands;
    for (std::size_t i = 0; const CellList& cells : value_cells()) {
      read_bands(table_ ? table_->name(table_->value_columns()[i++]) : "value", cells, bands);
    }
    if (request_.blank) {
      // A model needs measurements that differ, but a simulation never reads them.
      for (const std::string& name :
           options_.bands.empty() ? std::vector<std::string>{"value"} : options_.bands) {
        bands.push_back({name, std::vector<double>(sites)});
        bands.back().numbers.back() = 1;
      }
    }
    for (const auto& [name, stack] : band_rasters_) read_bands(name, stack.cells(*grid_), bands);
    data.measurements.values.resize(sites, std::ssize(bands));
    for (double* next = data.measurements.values.data(); const FormulaColumn& band : bands) {
      next = std::ranges::copy(band.numbers, next).out;
      data.measurements.bands.push_back(band.name);
    }
  }

  [[nodiscard]] RasterStack read_stack(const NamedFiles& files) const {
    if (!grid_)
      throw InputError("a graph has no rasters, so make " + in_quotes(files.name) +
                       " a column of " + source());
    return {files, shapes_, request_, notices_};
  }

  /// The rasters come first, then the table's columns, or for a grid its column x and its row y.
  [[nodiscard]] FormulaData covariates(Index sites) {
    FormulaData data{static_cast<std::size_t>(sites)};
    for (const NamedFiles& files : named_files(options_.covariates, "covariate")) {
      const RasterStack stack = read_stack(files);
      has_flipped_ = has_flipped_ || stack.has_flipped();
      const CellList cells = stack.cells(*grid_);
      for (const Cell& cell : cells) {
        if (cell.is_missing())
          cell.fail("is missing, but the site in row " + std::to_string(cell.row + 1) +
                    " and column " + std::to_string(cell.column + 1) + " needs its " +
                    in_quotes(files.name));
      }
      data.columns.push_back(read_covariate(files.name, cells));
    }
    const auto is_new = [&](const std::string& name) {
      return std::ranges::count(data.columns, name, &FormulaColumn::name) == 0;
    };
    if (!table_) {
      const std::vector<FormulaColumn> places = grid_keys(*grid_, "x", "y");
      for (const FormulaColumn& place : places) {
        if (is_new(place.name)) data.columns.push_back(place);
      }
      data.name_row = [=, this](std::size_t site) {
        return source() + ", row " + csv_number(places[1].numbers[site]) + ", column " +
               csv_number(places[0].numbers[site]);
      };
      return data;
    }
    for (int column = 0; column < table_->table().columns(); ++column) {
      const std::string name = table_->name(column);
      if (std::ranges::count(table_->value_columns(), column) > 0) continue;
      // A column that the formula cannot mean is there for its name alone.
      const bool may_be_used = may_use_column(options_.field, name);
      if (may_be_used && !is_new(name))
        throw InputError(source() + ": two covariates are called " + in_quotes(name));
      data.columns.push_back(may_be_used
                                 ? read_covariate(name, table_->cells(column))
                                 : FormulaColumn{name, std::vector<double>(sites, not_a_number)});
    }
    data.name_row = [this](std::size_t site) { return place(source(), table_->line(site)); };
    return data;
  }

  /// A plain grid would lose which way up the lattice lies, on which a raster's reading depended.
  void keep_coordinates(SiteData& data) const {
    const LayerShape& shape = shapes_[0];
    if (!shape.extent) return;
    const auto& [left, bottom, width, height] = *shape.extent;
    if (shape.bottom_up) {
      data.other_columns = grid_keys(*grid_, "x", "y");
      for (double& x : data.other_columns[0].numbers) x = left + (x - 0.5) * width;
      for (double& y : data.other_columns[1].numbers) y = bottom + (y - 0.5) * height;
      return;
    }
    data.esri_header = "ncols " + std::to_string(shape.columns) + "\nnrows " +
                       std::to_string(shape.rows) + "\nxllcorner " + csv_number(left) +
                       "\nyllcorner " + csv_number(bottom) +
                       (width == height ? "\ncellsize " : "\ndx " + csv_number(width) + "\ndy ") +
                       csv_number(height) + "\nNODATA_value -9999\n";
  }

  const SiteRequest& request_;
  const SiteOptions& options_;
  std::vector<Warning>& notices_;
  std::optional<SiteTable> table_;
  std::optional<RasterStack> rasters_;
  std::vector<std::pair<std::string, RasterStack>> band_rasters_;
  std::optional<SiteGrid> grid_;
  std::vector<LayerShape> shapes_;
  bool has_flipped_ = false;  ///< A covariate was turned over to meet the lattice.
};

DAAVM_INLINE bool lists_slides(const SiteRequest& request) {
  const SiteOptions& options = request.options;
  if (request.paths.size() != 1 || !(options.graph + options.slide_column).empty() ||
      SiteGrid{.neighbours = options.neighbours.value_or(Neighbours::four)}.is_volume() ||
      opening_text(request.bytes).find("slide") == std::string::npos || !is_site_table(request))
    return false;
  const Table table{request.bytes, request.paths[0], site_table_shape(request), request.table};
  const std::vector<ColumnQuery> queries = site_columns(request.grid);
  const auto x = table.find_column(queries[0]), y = table.find_column(queries[1]);
  if (!x || !y || !table.find_column("slide")) return false;
  std::set<std::pair<std::string_view, std::string_view>> places;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!places.emplace(table.text(row, *x), table.text(row, *y)).second) return true;
  }
  return false;
}

DAAVM_INLINE SiteData read_sites(const SiteRequest& request, std::vector<Warning>& notices) {
  check_site_options(request);
  return SiteReader{request, notices}.read();
}

}  // namespace daavm::detail::potts
