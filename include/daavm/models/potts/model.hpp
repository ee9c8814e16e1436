#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/potts/checkerboard.hpp"
#include "daavm/models/potts/clusters.hpp"
#include "daavm/models/potts/heat_bath.hpp"
#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/options.hpp"
#include "daavm/models/potts/pseudo_likelihood.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

namespace detail::potts {
struct Kernels;
}  // namespace detail::potts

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

  Potts(Lattice observed, const PottsOptions& options);

  [[nodiscard]] const Lattice& observed() const { return observed_; }
  [[nodiscard]] const PottsOptions& options() const { return options_; }
  [[nodiscard]] static std::vector<std::string> parameter_names() { return {"theta"}; }
  /// The paper's prior.
  [[nodiscard]] static Prior default_prior() { return {Uniform{0, 2}}; }
  /// The pairs of neighbouring sites, which is the most that the statistic can be.
  [[nodiscard]] std::int64_t neighbour_pairs() const { return pairs_; }
  /// Where an infinite lattice turns from disorder to order.
  [[nodiscard]] double critical_theta() const { return std::log1p(std::sqrt(options_.colors)); }

  [[nodiscard]] Eigen::Vector<double, 1> statistics(const Lattice& y) const;

  [[nodiscard]] double log_h(const Lattice& y, const Vector& theta) const {
    return only_value(theta) * statistics(y)[0];
  }

  [[nodiscard]] Scratch scratch() const;

  void advance(Lattice& y, const Vector& theta, int cycles, Rng& rng, Scratch& scratch) const;

  void advance(Lattice& y, const Vector& theta, int cycles, Rng& rng) const;

  [[nodiscard]] detail::potts::PseudoLikelihood pseudo_likelihood() const;

  [[nodiscard]] std::int64_t data_size() const;

  /// The same model on each of up to `count` blocks, with free boundaries.
  [[nodiscard]] std::vector<Potts> subsets(int count) const;

  /// At a theta so small that a series gives log Z to 0.01.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;

  [[nodiscard]] double cycle_cost() const;

  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  /// The share of cycles that have a Swendsen-Wang step. It rises gradually, so that an inner
  /// length chosen at the mode also suits the values around it.
  [[nodiscard]] double cluster_share(double theta) const;

  static double only_value(const Vector& theta) {
    if (theta.size() != 1 || !std::isfinite(theta[0])) {
      throw InputError("the Potts model's theta is one finite number");
    }
    return theta[0];
  }

  void require_shape(const detail::potts::Layout& layout) const;

  Lattice observed_;
  PottsOptions options_;
  detail::potts::Grid grid_;
  const detail::potts::Kernels* kernels_;
  std::int64_t pairs_ = 0;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/model.ipp"
#endif
