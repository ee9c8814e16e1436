#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/model_calls.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/grid.hpp"
#include "daavm/models/potts/site_data.hpp"
#include "daavm/services/results.hpp"

// Tables with a row for each site: the chances of unseen labels, and a saved simulation.

namespace daavm::detail::services {

/// How often each site had each colour, over draws of the unseen labels.
struct LabelChances {
  Index colors = 0;
  Index draws = 0;
  std::vector<std::uint16_t> counts{};

  [[nodiscard]] int likeliest(Index site) const {
    const auto first = counts.begin() + site * colors;
    return static_cast<int>(std::max_element(first, first + colors) - first);
  }
  [[nodiscard]] double operator()(Index site, Index color) const {
    return counts[site * colors + color] / static_cast<double>(draws);
  }
};

/// One chain of the unseen labels follows the posterior's draws, `cycles` at each.
template <AugmentedModel M>
LabelChances label_chances(const M& model, const Fit& fit, int cycles, const SetupOptions& setup) {
  constexpr Index site_updates = 200'000'000;
  // Each divides 10,000, so that a chance has four decimals at most.
  constexpr Index many = 2000, few = 250;
  constexpr int cycles_to_settle = 100;
  const Index sites = model.graph().sites();
  LabelChances chances{model.options().colors, sites * cycles * many <= site_updates ? many : few};
  chances.counts.resize(sites * chances.colors);
  const Matrix draws = fit.draws();
  Simulator<M> simulator{model};
  typename M::Data y = model.observed();
  Rng rng = Rng{setup.seed}.stream("unseen labels");
  for (Index i = 0; i < chances.draws; ++i) {
    report_setup(setup);
    const Vector theta = draws.row(i * draws.rows() / chances.draws).transpose();
    simulator.advance_unseen(y, theta, cycles + (i == 0 ? cycles_to_settle : 0), rng);
    for (Index site = 0; const int label : model.labels(y))
      ++chances.counts[site++ * chances.colors + label];
  }
  return chances;
}

/// For each of `sites`: its keys, its likeliest label and its chance of each.
inline LongTable chance_table(const std::vector<FormulaColumn>& keys,
                              const std::vector<Index>& sites,
                              const std::vector<std::string>& labels, const LabelChances& chances) {
  LongTable table{"site_probabilities"};
  const auto add = [&](const std::string& name, const auto& value) {
    std::vector<decltype(value(0))> values;
    values.reserve(sites.size());
    for (const Index site : sites) values.push_back(value(site));
    table.columns.push_back({name, std::move(values)});
  };
  for (const FormulaColumn& key : keys) {
    if (key.texts.empty()) {
      add(key.name, [&](Index site) { return key.numbers[site]; });
    } else {
      add(key.name, [&](Index site) { return key.texts[site]; });
    }
  }
  add("likeliest", [&](Index site) { return labels[chances.likeliest(site)]; });
  for (Index color = 0; color < chances.colors; ++color) {
    add("p." + labels[color], [&](Index site) { return chances(site, color); });
  }
  return table;
}

inline std::string cell_text(const FormulaColumn& column, Index site) {
  if (!column.texts.empty())
    return column.texts[site].empty() ? "NA" : csv_cell(column.texts[site]);
  return std::isnan(column.numbers[site]) ? "NA" : csv_number(column.numbers[site]);
}

/// Writes a plain grid if that holds everything, and otherwise a row for each site.
inline void write_sites(std::ostream& out, const SiteGraph& graph,
                        std::vector<FormulaColumn> columns,
                        const std::vector<FormulaColumn>& values, const std::string& esri_header) {
  const std::optional<SiteGrid>& grid = graph.grid();
  const Index narrow = values[0].texts.empty() ? 3 : 8;
  if (columns.empty() && grid && grid->layers == 1 && values.size() == 1) {
    const bool is_esri = !esri_header.empty();
    out << esri_header;
    // A narrow grid's first row or column could pass for names.
    if (!is_esri && std::min(grid->rows, grid->columns) <= narrow) out << plain_grid_mark;
    const std::string hole = is_esri ? "-9999" : "NA";
    const char gap = is_esri ? ' ' : ',';
    for (Index cell = 0, site = 0; cell < grid->cells(); ++cell) {
      out << (grid->has_site(cell) ? cell_text(values[0], site++) : hole)
          << ((cell + 1) % grid->columns == 0 ? '\n' : gap);
    }
    return;
  }
  if (columns.empty() && grid) columns = potts::grid_keys(*grid, "x", "y");
  columns.insert(columns.end(), values.begin(), values.end());
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const FormulaColumn& column : columns) cells.push_back(column.name);
  out << csv_header(cells);
  for (Index site = 0; site < graph.sites(); ++site) {
    for (std::size_t i = 0; i < columns.size(); ++i) cells[i] = cell_text(columns[i], site);
    out << join(cells, ",") << '\n';
  }
}

}  // namespace daavm::detail::services
