#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "daavm/io/decode.hpp"
#include "daavm/io/sites.hpp"
#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/read_rasters.hpp"
#include "daavm/models/potts/slide_axes.hpp"

// A table with a row for each site, whose sites lie on a grid or have an edge list.

namespace daavm::detail::potts {

inline TableShape site_table_shape(const SiteRequest& request) {
  TableShape shape{.names = {"id", request.grid.label_column, request.options.id_column}};
  std::erase(shape.names, "");
  for (const ColumnQuery& query : site_columns(request.grid)) {
    shape.names.insert(shape.names.end(), query.names.begin(), query.names.end());
  }
  return shape;
}

/// By the options, or else by a header in the file's first lines.
inline bool is_site_table(const SiteRequest& request) {
  const SiteOptions& options = request.options;
  const GridOptions& grid = request.grid;
  if (!(options.graph + options.z_column + options.slide_column).empty()) return true;
  if (request.paths.size() != 1 || grid.layout == LatticeLayout::grid) return false;
  if (grid.layout == LatticeLayout::sites ||
      !(grid.x_column + grid.y_column + grid.label_column).empty())
    return true;
  constexpr std::size_t opening = 1 << 16;
  try {
    std::vector<Warning> unused;
    std::string text = decode_text(request.bytes, request.paths[0], unused);
    if (text.size() > opening) text.resize(text.rfind('\n', opening) + 1);
    const Table table{text, request.paths[0], site_table_shape(request), request.table};
    return table.has_header() && lists_sites(table);
  } catch (const InputError&) {
    return false;  // The reader of grids takes the file, or has the better message.
  }
}

class SiteTable {
 public:
  SiteTable(const SiteRequest& request, std::vector<Warning>& notices)
      : table_(request.table_named ? request.table_named(request.paths.at(0))
                                   : Table{request.bytes, request.paths.at(0),
                                           site_table_shape(request), request.table}),
        rows_(table_.rows()) {
    if (table_.rows() == 0) throw InputError(table_.file() + ": the file holds no sites");
    notices.insert(notices.end(), table_.notices().begin(), table_.notices().end());
    std::iota(rows_.begin(), rows_.end(), 0);
    for (const std::string& band : request.options.bands) {
      if (band.find('=') == std::string::npos)
        values_.push_back(*table_.find_column({"band", band, {}}));
    }
    if (request.options.graph.empty()) {
      place_on_grid(request, notices);
    } else {
      find_graph_columns(request, notices);
    }
  }

  [[nodiscard]] const Table& table() const { return table_; }
  /// The columns of the labels, or of the bands.
  [[nodiscard]] const std::vector<int>& value_columns() const { return values_; }
  /// Every listed site is one, whether or not it has a value. A graph has no grid.
  [[nodiscard]] const std::optional<SiteGrid>& grid() const { return grid_; }
  [[nodiscard]] const std::vector<LayerShape>& shapes() const { return shapes_; }
  /// The row of each site.
  [[nodiscard]] const std::vector<std::uint32_t>& rows() const { return rows_; }
  /// A graph's sites are known by their rows if there is none.
  [[nodiscard]] std::optional<int> id_column() const { return id_; }
  [[nodiscard]] std::size_t line(std::size_t site) const { return table_.line(rows_[site]); }

  [[nodiscard]] std::string name(int column) const {
    if (column == Table::row_names) return "id";
    return table_.has_header() ? table_.names()[column] : "V" + std::to_string(column + 1);
  }

  [[nodiscard]] CellList cells(int column) const {
    CellList all;
    all.reserve(rows_.size());
    for (const std::uint32_t row : rows_) all.push_back({&table_, row, column});
    return all;
  }

  /// The sites that are left are numbered anew.
  void keep(const std::vector<bool>& is_kept) {
    std::size_t kept = 0;
    for (std::size_t site = 0; site < rows_.size(); ++site) {
      if (is_kept[site]) rows_[kept++] = rows_[site];
    }
    rows_.resize(kept);
  }

  [[nodiscard]] std::vector<FormulaColumn> keys() const {
    std::vector<FormulaColumn> all;
    for (const int column : names_) all.push_back(read_texts(name(column), cells(column)));
    if (!grid_ && !id_) {
      all.push_back({"id"});
      for (const std::uint32_t row : rows_) all.back().texts.push_back(std::to_string(row + 1));
    }
    for (const int column : places_) all.push_back(read_covariate(name(column), cells(column)));
    return all;
  }

  /// All but the values. The ids come with them, since rows may have been left out.
  [[nodiscard]] std::vector<FormulaColumn> other_columns() const {
    std::vector<FormulaColumn> all;
    if (!grid_ && id_.value_or(Table::row_names) == Table::row_names) all.push_back(keys().front());
    for (int column = 0; column < table_.columns(); ++column) {
      if (std::ranges::count(values_, column) == 0)
        all.push_back(read_texts(name(column), cells(column)));
    }
    return all;
  }

 private:
  void find_graph_columns(const SiteRequest& request, std::vector<Warning>& notices) {
    const std::vector<ColumnQuery> queries = site_columns(request.grid);
    id_ = table_.find_column({"id_column",
                              request.options.id_column,
                              {"id", "node", "site", "name", "barcode", "cell", "region"}});
    if (!id_ && table_.has_row_names()) id_ = Table::row_names;
    const std::optional<int> label = values_.empty() ? table_.find_column(queries[2]) : values_[0];
    const auto x = table_.find_column(queries[0]), y = table_.find_column(queries[1]);
    if (!id_ && table_.columns() > 1 && label != 0 && x != 0 && y != 0 && could_name_sites(0)) {
      id_ = 0;
      notices.push_back(
          {"id_column", table_.file() + ": " + table_.describe(0) +
                            " is taken as the sites' ids; option `id_column` names another"});
    }
    if (id_) names_ = {*id_};
    if (x && y) places_ = {*x, *y};
    std::vector<int> taken = places_;
    if (id_.value_or(-1) >= 0) taken.push_back(*id_);
    if (values_.empty())
      values_ = label ? std::vector{*label} : table_.require_columns({queries[2]}, taken, &notices);
  }

  /// Whether a column's cells all differ, and none is a fraction.
  [[nodiscard]] bool could_name_sites(int column) const {
    std::unordered_map<std::string_view, bool> seen;
    return std::ranges::all_of(rows_, [&](std::uint32_t row) {
      const double number = parse_number(table_.text(row, column)).value_or(0);
      return number == std::floor(number) && seen.emplace(table_.text(row, column), true).second;
    });
  }

  void find_grid_columns(const SiteRequest& request, bool is_volume,
                         std::vector<Warning>& notices) {
    const SiteOptions& options = request.options;
    if (!options.slide_column.empty())
      names_ = {*table_.find_column({"slide_column", options.slide_column, {}})};
    std::vector<ColumnQuery> queries = site_columns(request.grid);
    if (is_volume) std::erase(queries[2].names, "z");
    if (!values_.empty()) queries.pop_back();
    if (is_volume)
      queries.insert(queries.begin() + 2,
                     {"z_column", options.z_column, {"z", "layer", "slice", "k"}});
    std::vector<int> taken = values_;
    taken.insert(taken.end(), names_.begin(), names_.end());
    const auto kind = options.is_hidden ? TableShape::Kind::numbers : TableShape::Kind::grid;
    places_ = taken.empty() && !is_volume ? find_site_columns(table_, request.grid, kind, notices)
                                          : table_.require_columns(queries, taken, &notices);
    if (values_.empty()) values_ = {places_.back()};
    places_.resize(is_volume ? 3 : 2);
  }

  /// Slides are layers, in the order that they first occur. Volumes have a layer of holes between.
  void place_on_grid(const SiteRequest& request, std::vector<Warning>& notices) {
    SiteGrid grid{.neighbours = request.options.neighbours.value_or(Neighbours::four),
                  .boundary = request.model.boundary};
    find_grid_columns(request, grid.is_volume(), notices);
    const bool is_hexagonal = grid.neighbours == Neighbours::hexagonal;
    std::vector<SlideAxes> slides;
    for (std::vector<std::uint32_t>& own :
         rows_by_slide(table_, names_.empty() ? std::nullopt : std::optional(names_[0])))
      slides.emplace_back(table_, places_, std::move(own), is_hexagonal);
    const std::size_t gap = grid.is_volume() ? 1 : 0;
    std::size_t height = 0, width = 0, depth = 0;
    for (const SlideAxes& slide : slides) {
      height = std::max(height, slide.y.size);
      width = std::max(width, slide.x.size);
      depth += slide.z.size + gap;
    }
    grid.rows = static_cast<Index>(height);
    grid.columns = static_cast<Index>(width);
    grid.layers = static_cast<Index>(depth - gap);
    const double cells = static_cast<double>(grid.rows) * static_cast<double>(grid.columns) *
                         static_cast<double>(grid.layers);
    if (cells >
        std::min<double>(Lattice::max_sites, 1e6 + 100 * static_cast<double>(rows_.size()))) {
      throw InputError(table_.file() +
                       ": the sites are scattered, and fill under 1% of their grid; give their "
                       "neighbours by option `graph`");
    }
    std::vector<std::size_t> row_cells(rows_.size());
    for (const SlideAxes& slide : slides) {
      for (std::size_t i = 0; i < slide.rows.size(); ++i) {
        const std::size_t layer = shapes_.size() + slide.z.positions[i];
        row_cells[slide.rows[i]] =
            (layer * height + slide.y.positions[i]) * width + slide.x.positions[i];
      }
      shapes_.insert(shapes_.end(), slide.z.size + gap, slide.shape);
    }
    shapes_.resize(depth - gap);
    const auto cell_of = [&](std::uint32_t row) { return row_cells[row]; };
    std::sort(rows_.begin(), rows_.end(), [&](std::uint32_t a, std::uint32_t b) {
      return std::pair{cell_of(a), a} < std::pair{cell_of(b), b};
    });
    grid.is_site.resize(grid.cells());
    for (std::size_t site = 0; site < rows_.size(); ++site) {
      if (grid.is_site[cell_of(rows_[site])])
        refuse_repeated_site(table_, rows_[site], rows_[site - 1]);
      grid.is_site[cell_of(rows_[site])] = true;
    }
    if (!is_hexagonal) notice_odd_slide(slides, notices);
    grid_ = std::move(grid);
  }

  /// The first whose sites are not what a square lattice's would be. A volume is seen from above.
  void notice_odd_slide(const std::vector<SlideAxes>& slides, std::vector<Warning>& notices) const {
    const std::size_t before = notices.size();
    for (const SlideAxes& slide : slides) {
      std::vector<std::uint32_t> sources(slide.x.size * slide.y.size);
      if (sources.size() == 1) continue;
      for (std::size_t i = 0; i < slide.rows.size(); ++i)
        sources[slide.y.positions[i] * slide.x.size + slide.x.positions[i]] = 1;
      std::string where = table_.file();
      if (!names_.empty()) where += ", slide " + in_quotes(table_.text(slide.rows[0], names_[0]));
      notice_site_pattern(sources, slide.x, slide.y, where, notices);
      if (notices.size() > before) return;
    }
  }

  Table table_;
  std::vector<std::uint32_t> rows_;  ///< Of each site.
  std::vector<int> values_;
  std::vector<int> names_;   ///< The column of the ids or the slides, if there is one.
  std::vector<int> places_;  ///< Those of the coordinates.
  std::optional<int> id_;
  std::optional<SiteGrid> grid_;
  std::vector<LayerShape> shapes_;  ///< Of each layer.
};

}  // namespace daavm::detail::potts
