#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/potts/blocks.hpp"
#include "daavm/models/potts/kernels.hpp"
#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/pseudo_likelihood.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

enum class Boundary { free, torus };

/// What one inner cycle does. Swendsen-Wang has no form for a negative theta, where every choice
/// is a Gibbs sweep.
enum class PottsKernel {
  automatic,  ///< A Gibbs sweep, and near or above the critical value a Swendsen-Wang step too.
  gibbs,
  swendsen_wang,
};

struct PottsOptions {
  int colors = 2;
  Boundary boundary = Boundary::free;
  PottsKernel kernel = PottsKernel::automatic;
  Simd simd = best_simd();  ///< The draws do not depend on it.
};

/// The Potts model: log h is theta times the number of neighbouring pairs of one colour.
class Potts {
 public:
  using Data = Lattice;

  /// The working space of one chain.
  class Scratch {
    friend class Potts;
    Scratch(const detail::potts::Grid& grid, int colors)
        : bath_(colors), board_(grid), clusters_(grid) {}

    detail::potts::HeatBath bath_;
    detail::potts::Checkerboard board_;
    detail::potts::Clusters clusters_;
  };

  Potts(Lattice observed, const PottsOptions& options)
      : observed_(std::move(observed)),
        options_(options),
        grid_(observed_.layout_, options.boundary == Boundary::torus),
        kernels_(&detail::potts::kernels_for(detail::require_simd(options.simd))) {
    if (options.colors < 2 || options.colors > Lattice::max_colors) {
      throw InputError("the Potts model takes 2 to 255 colours, not " +
                       std::to_string(options.colors));
    }
    detail::potts::Cells one_color = observed_.cells_;
    for (detail::potts::Color& color : one_color) {
      if (color == detail::potts::hole) continue;
      if (color >= options.colors) {
        throw InputError("the lattice has colour " + std::to_string(color) + ", but the model's " +
                         "colours are 0 to " + std::to_string(options.colors - 1));
      }
      color = 0;
    }
    pairs_ = kernels_->equal_pairs(one_color.data(), grid_);
    if (pairs_ == 0) {
      throw InputError(
          "the lattice has no pair of neighbouring sites, so it says nothing of theta");
    }
  }

  [[nodiscard]] const Lattice& observed() const { return observed_; }
  [[nodiscard]] const PottsOptions& options() const { return options_; }
  [[nodiscard]] static std::vector<std::string> parameter_names() { return {"theta"}; }
  /// The paper's prior.
  [[nodiscard]] static Prior default_prior() { return {Uniform{0, 2}}; }
  /// The pairs of neighbouring sites, which is the most that the statistic can be.
  [[nodiscard]] std::int64_t neighbour_pairs() const { return pairs_; }
  /// Where an infinite lattice turns from disorder to order.
  [[nodiscard]] double critical_theta() const { return std::log1p(std::sqrt(options_.colors)); }

  [[nodiscard]] Eigen::Vector<double, 1> statistics(const Lattice& y) const {
    require_shape(y.layout_);
    return Eigen::Vector<double, 1>{
        static_cast<double>(kernels_->equal_pairs(y.cells_.data(), grid_))};
  }

  [[nodiscard]] double log_h(const Lattice& y, const Vector& theta) const {
    return only_value(theta) * statistics(y)[0];
  }

  [[nodiscard]] Scratch scratch() const { return {grid_, options_.colors}; }

  void advance(Lattice& y, const Vector& theta, int cycles, Rng& rng, Scratch& scratch) const {
    require_shape(y.layout_);
    require_shape(scratch.board_.grid());
    const double coupling = only_value(theta);
    const double share = cluster_share(coupling);
    const bool sweeps = options_.kernel != PottsKernel::swendsen_wang || coupling < 0;
    if (sweeps) scratch.bath_.set_theta(coupling);
    const detail::potts::Chance bond{share > 0 ? -std::expm1(-coupling) : 0};
    detail::LaneRng lanes{rng};

    // Sweeps that follow one another share the cost of splitting the lattice into planes.
    int waiting = 0;
    const auto sweep = [&] {
      if (!sweeps || waiting == 0) return;
      kernels_->gibbs(y.cells_.data(), waiting, scratch.bath_, scratch.board_, lanes, rng);
      waiting = 0;
    };
    for (int cycle = 0; cycle < cycles; ++cycle) {
      if (share > 0 && rng.uniform() < share) {
        sweep();
        kernels_->swendsen_wang(y.cells_.data(), grid_, options_.colors, bond, scratch.clusters_,
                                lanes, rng);
      }
      ++waiting;
    }
    sweep();
  }

  void advance(Lattice& y, const Vector& theta, int cycles, Rng& rng) const {
    Scratch space = scratch();
    advance(y, theta, cycles, rng, space);
  }

  [[nodiscard]] detail::potts::PseudoLikelihood pseudo_likelihood() const {
    return {observed_.cells_.data(), grid_, options_.colors};
  }

  [[nodiscard]] std::int64_t data_size() const { return detail::potts::count_sites(observed_); }

  /// The same model on each of up to `count` blocks, with free boundaries.
  [[nodiscard]] std::vector<Potts> subsets(int count) const {
    PottsOptions free = options_;
    free.boundary = Boundary::free;
    std::vector<Potts> models;
    for (Lattice& part : detail::potts::blocks_of(observed_, count)) {
      models.emplace_back(std::move(part), free);
    }
    return models;
  }

  [[nodiscard]] Fingerprint fingerprint() const {
    detail::Hash data, settings;
    data.add(grid_.rows).add(grid_.columns);
    for (Index row = 0; row < grid_.rows; ++row) {
      for (Index column = 0; column < grid_.columns; ++column) data.add(observed_(row, column));
    }
    settings.add("potts").add(options_.colors).add(static_cast<int>(options_.boundary));
    return {data.value(), settings.add(static_cast<int>(options_.kernel)).value()};
  }

 private:
  /// The share of cycles that have a Swendsen-Wang step. It rises gradually, so that an inner
  /// length chosen at the mode also suits the values around it.
  [[nodiscard]] double cluster_share(double theta) const {
    if (theta < 0 || options_.kernel == PottsKernel::gibbs) return 0;
    if (options_.kernel == PottsKernel::swendsen_wang) return 1;
    constexpr double first = 0.8, all = 0.95;
    return std::clamp((theta / critical_theta() - first) / (all - first), 0.0, 1.0);
  }

  static double only_value(const Vector& theta) {
    if (theta.size() != 1 || !std::isfinite(theta[0])) {
      throw InputError("the Potts model's theta is one finite number");
    }
    return theta[0];
  }

  void require_shape(const detail::potts::Layout& layout) const {
    if (layout != observed_.layout_) {
      throw InputError("the model's lattice is " + Lattice::shape_text(grid_.rows, grid_.columns) +
                       ", not " + Lattice::shape_text(layout.rows, layout.columns));
    }
  }

  Lattice observed_;
  PottsOptions options_;
  detail::potts::Grid grid_;
  const detail::potts::Kernels* kernels_;
  std::int64_t pairs_ = 0;
};

}  // namespace daavm
