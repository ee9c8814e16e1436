#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/potts/field_design.hpp"
#include "daavm/models/potts/site_clusters.hpp"
#include "daavm/models/potts/site_statistics.hpp"
#include "daavm/models/potts/site_sweep.hpp"

namespace daavm::detail::potts {

/// The law of the labels, for every Potts model on a graph. Its parameters lead theirs.
class SiteField {
 public:
  SiteField(SiteGraph graph, GraphPottsOptions options, FieldTerms terms)
      : graph_(std::move(graph)),
        options_(checked(std::move(options))),
        layout_(graph_),
        design_(std::move(terms), layout_, options_.colors),
        all_(layout_, std::vector<bool>(graph_.sites(), true)),
        critical_(bethe_critical_theta()) {
    if (graph_.pairs().empty()) {
      throw InputError("no two sites are neighbours, so the data say nothing of theta");
    }
    const std::optional<SiteGrid>& grid = graph_.grid();
    if (grid && grid->layers == 1 && grid->neighbours == Neighbours::four && design_.size() == 0 &&
        !design_.has_offset()) {
      Lattice lattice{grid->rows, grid->columns};
      for (Index cell = 0; cell < grid->cells(); ++cell) {
        if (!grid->has_site(cell))
          lattice.set(cell / grid->columns, cell % grid->columns, Lattice::hole);
      }
      plain_.emplace(std::move(lattice),
                     PottsOptions{options_.colors, grid->boundary, options_.kernel, options_.simd});
    }
  }

  [[nodiscard]] const SiteGraph& graph() const { return graph_; }
  [[nodiscard]] const GraphPottsOptions& options() const { return options_; }
  [[nodiscard]] const SiteLayout& layout() const { return layout_; }
  [[nodiscard]] const FieldDesign& design() const { return design_; }
  [[nodiscard]] const Movable& all_sites() const { return all_; }
  [[nodiscard]] Index colors() const { return options_.colors; }
  [[nodiscard]] Index parameters() const { return 1 + (colors() - 1) * design_.size(); }
  [[nodiscard]] double rough_critical_theta() const { return critical_; }

  /// `labels` has a colour for each site.
  [[nodiscard]] Labelling labelling(const std::vector<int>& labels) const {
    if (std::ssize(labels) != graph_.sites()) {
      throw InputError("the graph has " + std::to_string(graph_.sites()) +
                       " sites, but there are " + std::to_string(labels.size()) + " labels");
    }
    Labelling y{Cells(layout_.cells(), hole), Vector(parameters())};
    for (std::size_t site = 0; site < labels.size(); ++site) {
      if (labels[site] < 0 || labels[site] >= colors()) {
        throw InputError("site " + std::to_string(site) + " has colour " +
                         std::to_string(labels[site]) + ", but the model's colours are 0 to " +
                         std::to_string(colors() - 1));
      }
      y.cells[layout_.places()[site]] = static_cast<Color>(labels[site]);
    }
    recount(y);
    return y;
  }

  [[nodiscard]] std::vector<int> labels(const Labelling& y) const {
    require_own(y);
    std::vector<int> found;
    found.reserve(graph_.sites());
    for (const Place cell : layout_.places()) found.push_back(y.cells[cell]);
    return found;
  }

  [[nodiscard]] double log_h(const Labelling& y, const Vector& theta) const {
    require_own(y);
    double sum = y.offset;
    for (Index i = 0; i < y.statistics.size(); ++i) sum += theta[i] * y.statistics[i];
    return sum;
  }

  /// Moves every site, by the model's own law.
  void advance(Labelling& y, const Vector& theta, int cycles, Rng& rng,
               SiteScratch& scratch) const {
    if (plain_) return advance_as_lattice(y, theta[0], cycles, rng, scratch);
    advance(y, theta[0], design_.recipe(theta, scratch.linear), all_, cluster_share(theta[0]),
            cycles, rng, scratch);
  }

  /// Moves some sites, under any weights. A share of the cycles have a Swendsen-Wang step.
  void advance(Labelling& y, double theta, const WeightRecipe& recipe, const Movable& movable,
               double share, int cycles, Rng& rng, SiteScratch& scratch) const {
    require_own(y);
    const WeightTable weights =
        weigh(recipe, layout_, movable.batches, options_.simd, scratch.weights);
    const SiteSweep sweep{layout_, movable, weights, theta};
    SiteClusters clusters{layout_, movable, weights, std::max(theta, 0.0), scratch};
    const bool sweeps = options_.kernel != PottsKernel::swendsen_wang || theta < 0;
    LaneRng lanes{rng};
    for (int cycle = 0; cycle < cycles; ++cycle) {
      if (share > 0 && (!sweeps || rng.uniform() < share)) clusters.step(y.cells.data(), rng);
      if (sweeps) sweep.run(y.cells.data(), 1, lanes, options_.simd);
    }
    recount(y);
  }

  /// It rises gradually, so that an inner length chosen at the mode also suits the values around
  /// it. A cluster step costs about ten sweeps, so not every cycle has one.
  [[nodiscard]] double cluster_share(double theta) const {
    if (theta < 0 || options_.kernel == PottsKernel::gibbs) return 0;
    if (options_.kernel == PottsKernel::swendsen_wang) return 1;
    constexpr double first = 0.9, full = 1.15, most = 0.25;
    return most * std::clamp((theta / critical_ - first) / (full - first), 0.0, 1.0);
  }

  [[nodiscard]] double cycle_cost() const {
    if (plain_) return plain_->cycle_cost();
    constexpr double for_a_cycle = 200, for_a_colour = 0.4, for_a_gathered_pair = 1;
    return for_a_cycle + for_a_colour * static_cast<double>(graph_.sites() * colors()) +
           (layout_.is_regular()
                ? 0
                : for_a_gathered_pair * static_cast<double>(graph_.pairs().size()));
  }

  void recount(Labelling& y) const {
    y.statistics[0] = static_cast<double>(count_equal_pairs(layout_, y.cells.data()));
    ColorSums sums;
    y.offset = 0;
    for (Index term = 0; term < design_.size() + Index{design_.has_offset()}; ++term) {
      const double* const values = design_.column(term);
      sum_by_color(
          layout_, y.cells.data(), colors(), [=](std::size_t site) { return values[site]; }, sums);
      for (Index color = 1; color < colors(); ++color) {
        if (term < design_.size()) {
          y.statistics[design_.place(color, term)] = sums[color];
        } else {
          y.offset += sums[color];
        }
      }
    }
  }

  void require_own(const Labelling& y) const {
    if (std::ssize(y.cells) != layout_.cells() || y.statistics.size() != parameters()) {
      throw InputError("these labels belong to another model");
    }
  }

 private:
  static GraphPottsOptions checked(GraphPottsOptions options) {
    if (options.colors < 2 || options.colors > Lattice::max_colors) {
      throw InputError("the Potts model takes 2 to 255 colours, not " +
                       std::to_string(options.colors));
    }
    if (options.labels.empty()) {
      for (int color = 1; color <= options.colors; ++color)
        options.labels.push_back(std::to_string(color));
    }
    if (std::ssize(options.labels) != options.colors)
      throw InputError("give a label for each colour");
    require_simd(options.simd);
    return options;
  }

  /// Where a tree with as many neighbours turns from disorder to order, which is
  /// the Bethe approximation. A graph with loops turns up to a third later.
  [[nodiscard]] double bethe_critical_theta() const {
    std::vector<double> degrees(graph_.sites());
    double squares = 0;
    for (const SiteGraph::Pair& pair : graph_.pairs()) {
      for (const Place site : pair) squares += 2 * degrees[site]++ + 1;
    }
    // A chain never turns, but it mixes slowly all the same.
    constexpr double least_degree = 3;
    const double degree =
        std::max(least_degree, squares / (2 * static_cast<double>(graph_.pairs().size())));
    if (colors() == 2) return std::log(degree / (degree - 2));
    const auto q = static_cast<double>(colors());
    return std::log((q - 2) / (std::pow(q - 1, 1 - 2 / degree) - 1));
  }

  /// With four neighbours and no field, the kernels of `Potts` are several times as fast.
  void advance_as_lattice(Labelling& y, double theta, int cycles, Rng& rng,
                          SiteScratch& scratch) const {
    require_own(y);
    if (!scratch.lattice) {
      scratch.lattice = plain_->observed();
      scratch.plain = plain_->scratch();
    }
    Lattice& lattice = *scratch.lattice;
    const auto for_each_site = [&](const auto& visit) {
      const Place* place = layout_.places().data();
      const Layout shape = lattice.layout_;
      Color* const own = y.cells.data();
      for (Index row = 0; row < shape.rows; ++row) {
        Color* const line = &lattice.cells_[shape.cell(row, 0)];
        for (Index column = 0; column < shape.columns; ++column) {
          if (line[column] != hole) visit(line[column], own[*place++]);
        }
      }
    };
    for_each_site([](Color& cell, Color own) { cell = own; });
    scratch.coupling.setConstant(1, theta);
    plain_->advance(lattice, scratch.coupling, cycles, rng, *scratch.plain);
    for_each_site([](Color cell, Color& own) { own = cell; });
    y.statistics[0] = plain_->statistics(lattice)[0];
  }

  SiteGraph graph_;
  GraphPottsOptions options_;
  SiteLayout layout_;
  FieldDesign design_;
  Movable all_;
  double critical_;
  std::optional<Potts> plain_;
};

}  // namespace daavm::detail::potts
