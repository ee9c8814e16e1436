#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/points/pattern_checks.hpp"
#include "daavm/models/points/pseudo_likelihood.hpp"
#include "daavm/models/points/scan.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

struct PointProcessOptions {
  PointSource source{};
  Simd simd = best_simd();
};

/// A Gibbs point process that lives in its window alone: no point outside interacts with it.
class PointProcess {
 public:
  using Data = PointPattern;
  using Scratch = detail::BirthDeathSpace;

  template <PointInteraction I>
  PointProcess(PointPattern points, Window window, const I& interaction,
               const PointProcessOptions& options = {})
      : PointProcess(detail::interaction_of(interaction), std::move(points), std::move(window),
                     options) {}

  [[nodiscard]] const PointPattern& observed() const { return observed_; }
  [[nodiscard]] const Window& window() const { return window_; }
  [[nodiscard]] double range() const { return interaction_.reach.range; }
  [[nodiscard]] std::vector<std::string> parameter_names() const { return interaction_.names; }
  [[nodiscard]] Coordinates support() const { return interaction_.support; }
  [[nodiscard]] std::vector<Index> reciprocal_parameters() const {
    return interaction_.reciprocals;
  }
  /// What is suspect about the data, such as equal points.
  [[nodiscard]] const std::vector<Warning>& notices() const { return notices_; }

  /// The paper's for attraction-repulsion. Otherwise beta is log-normal around the observed
  /// intensity, so that the unit of length does not matter.
  [[nodiscard]] Prior default_prior() const;

  [[nodiscard]] double log_h(const PointPattern& y, const Vector& theta) const;

  [[nodiscard]] Vector log_h_each(const PointPattern& y, const Matrix& thetas) const;

  [[nodiscard]] Vector score(const PointPattern& y, const Vector& theta) const;

  /// `points` and `close_pairs`; for Geyer's process also `saturated_neighbours`, gamma's power.
  [[nodiscard]] std::vector<std::string> count_names() const;

  [[nodiscard]] Vector counts(const PointPattern& y) const;

  [[nodiscard]] static Scratch scratch() { return {}; }

  /// A cycle is as many birth-death proposals as there are observed points, and at least 100. With
  /// no observed point, it is as many as the Poisson process would have.
  void advance(PointPattern& y, const Vector& theta, int cycles, Rng& rng, Scratch& space) const;

  void advance(PointPattern& y, const Vector& theta, int cycles, Rng& rng) const;

  [[nodiscard]] detail::PointPseudoLikelihood pseudo_likelihood() const;

  /// The Poisson process with the observed intensity. If the interaction cannot be switched off, as
  /// with a hard core, so low an intensity that the points all but never meet. Densities are
  /// against the unit-rate Poisson process on the window.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;

  [[nodiscard]] double cycle_cost() const;

  [[nodiscard]] std::int64_t data_size() const { return std::ssize(observed_); }

  /// The same process in each of the window's `parts(count)`, with the points that lie there.
  [[nodiscard]] std::vector<PointProcess> subsets(int count) const;

  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  PointProcess(detail::Interaction interaction, PointPattern points, Window window,
               const PointProcessOptions& options);
  PointProcess(const PointProcess& whole, Window part);

  /// The ends of the support are allowed, so that gamma can be 0 or 1. An activity of 0 is not.
  [[nodiscard]] detail::Potential potential_at(const Vector& theta) const;

  PointPattern observed_;
  Window window_;
  detail::Interaction interaction_;
  detail::ScanKernel kernel_;
  std::vector<Warning> notices_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/point_process.ipp"
#endif
