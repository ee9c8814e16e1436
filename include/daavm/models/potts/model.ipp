#pragma once

#include <algorithm>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/models/potts/blocks.hpp"
#include "daavm/models/potts/kernels.hpp"
#include "daavm/models/potts/model.hpp"
#include "daavm/models/potts/weak_coupling.hpp"

namespace daavm {

DAAVM_INLINE Potts::Potts(Lattice observed, const PottsOptions& options)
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
    throw InputError("the lattice has no pair of neighbouring sites, so it says nothing of theta");
  }
}

DAAVM_INLINE Eigen::Vector<double, 1> Potts::statistics(const Lattice& y) const {
  require_shape(y.layout_);
  return Eigen::Vector<double, 1>{
      static_cast<double>(kernels_->equal_pairs(y.cells_.data(), grid_))};
}

DAAVM_INLINE Potts::Scratch Potts::scratch() const { return {grid_, options_.colors}; }

DAAVM_INLINE void Potts::advance(Lattice& y, const Vector& theta, int cycles, Rng& rng,
                                 Scratch& scratch) const {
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

DAAVM_INLINE void Potts::advance(Lattice& y, const Vector& theta, int cycles, Rng& rng) const {
  Scratch space = scratch();
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE detail::potts::PseudoLikelihood Potts::pseudo_likelihood() const {
  return {observed_.cells_.data(), grid_, options_.colors};
}

DAAVM_INLINE std::int64_t Potts::data_size() const { return detail::potts::count_sites(observed_); }

DAAVM_INLINE std::vector<Potts> Potts::subsets(int count) const {
  PottsOptions free = options_;
  free.boundary = Boundary::free;
  std::vector<Potts> models;
  for (Lattice& part : detail::potts::blocks_of(observed_, count)) {
    models.emplace_back(std::move(part), free);
  }
  return models;
}

DAAVM_INLINE std::optional<KnownConstant> Potts::known_constant(const Vector& centre) const {
  const detail::potts::WeakCoupling series{observed_, options_.colors,
                                           options_.boundary == Boundary::torus, pairs_};
  const double theta = std::clamp(only_value(centre), 0.0, series.largest_theta());
  return KnownConstant{Vector::Constant(1, theta), series.log_z(theta)};
}

DAAVM_INLINE double Potts::cycle_cost() const {
  // The same for every instruction set, since the draws must not depend on it.
  constexpr double for_a_cycle = 100, for_a_swept_site = 0.5, for_a_clustered_site = 3;
  const double for_a_site =
      options_.kernel == PottsKernel::swendsen_wang ? for_a_clustered_site : for_a_swept_site;
  return for_a_cycle + for_a_site * static_cast<double>(grid_.rows * grid_.columns);
}

DAAVM_INLINE Fingerprint Potts::fingerprint() const {
  detail::Hash data, settings;
  data.add(grid_.rows).add(grid_.columns);
  for (Index row = 0; row < grid_.rows; ++row) {
    for (Index column = 0; column < grid_.columns; ++column) data.add(observed_(row, column));
  }
  settings.add("potts").add(options_.colors).add(static_cast<int>(options_.boundary));
  return {data.value(), settings.add(static_cast<int>(options_.kernel)).value()};
}

DAAVM_INLINE double Potts::cluster_share(double theta) const {
  if (theta < 0 || options_.kernel == PottsKernel::gibbs) return 0;
  if (options_.kernel == PottsKernel::swendsen_wang) return 1;
  constexpr double first = 0.8, all = 0.95;
  return std::clamp((theta / critical_theta() - first) / (all - first), 0.0, 1.0);
}

DAAVM_INLINE void Potts::require_shape(const detail::potts::Layout& layout) const {
  if (layout != observed_.layout_) {
    throw InputError("the model's lattice is " + Lattice::shape_text(grid_.rows, grid_.columns) +
                     ", not " + Lattice::shape_text(layout.rows, layout.columns));
  }
}

}  // namespace daavm
