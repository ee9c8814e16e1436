#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/points/gibbs_pseudo_likelihood.hpp"
#include "daavm/models/points/gibbs_setting.hpp"
#include "daavm/models/points/scan.hpp"

namespace daavm {

/// A Gibbs point process with a trend, types or an edge correction, as spatstat's `ppm` has them.
/// The parameters are beta, or one for each type; the trend's coefficients; and the interaction's.
class GibbsProcess {
 public:
  using Data = MarkedPattern;

  struct Scratch {
    detail::BirthDeathSpace scanned;
    detail::TallySpace tallied;
  };

  template <GibbsInteraction I>
  GibbsProcess(const PointPattern& points, const Window& window, const I& interaction,
               const GibbsOptions& options = {})
      : setting_(std::make_shared<const detail::GibbsSetting>(
            points, window, detail::coupling_of(interaction, detail::type_names(options)),
            options)) {}

  [[nodiscard]] const MarkedPattern& observed() const { return setting_->observed; }
  [[nodiscard]] const Window& window() const { return setting_->window; }
  [[nodiscard]] const std::vector<std::string>& types() const { return setting_->types; }
  [[nodiscard]] std::vector<std::string> parameter_names() const { return setting_->names; }
  [[nodiscard]] Coordinates support() const { return setting_->support; }
  [[nodiscard]] std::vector<Index> reciprocal_parameters() const;
  [[nodiscard]] const std::vector<Warning>& notices() const { return setting_->notices; }
  /// For the library's own checks and pictures.
  [[nodiscard]] const detail::GibbsSetting& setting() const { return *setting_; }

  /// It follows the covariates' units, and beta's widens with their distance from zero.
  [[nodiscard]] Prior default_prior() const;

  /// Under a border correction, that of all the points less that of the border's alone.
  [[nodiscard]] double log_h(const MarkedPattern& y, const Vector& theta) const;
  [[nodiscard]] Vector log_h_each(const MarkedPattern& y, const Matrix& thetas) const;
  [[nodiscard]] Vector score(const MarkedPattern& y, const Vector& theta) const;

  /// The sufficient statistics, in the parameters' order. An interaction that has none adds none.
  [[nodiscard]] std::vector<std::string> count_names() const;
  [[nodiscard]] Vector counts(const MarkedPattern& y) const;

  [[nodiscard]] static Scratch scratch() { return {}; }

  /// `y` is the observed pattern or one that came from it. A cycle is as many proposals as there
  /// are observed points that may change, and at least 100.
  void advance(MarkedPattern& y, const Vector& theta, int cycles, Rng& rng, Scratch& space) const;
  void advance(MarkedPattern& y, const Vector& theta, int cycles, Rng& rng) const;

  [[nodiscard]] detail::GibbsPseudoLikelihood pseudo_likelihood() const {
    return detail::GibbsPseudoLikelihood{setting_};
  }

  /// True of the Poisson process.
  [[nodiscard]] bool is_tractable() const { return setting_->coupling.reach.range == 0; }
  /// Densities are against the unit-rate Poisson process, one for each type.
  [[nodiscard]] double log_likelihood(const Vector& theta) const;

  /// As `PointProcess`'s, with the trend of `centre`.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;
  [[nodiscard]] double cycle_cost() const;

  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  [[nodiscard]] double log_h(const detail::GibbsTotals& totals, const MarkedPattern& y,
                             const Vector& theta) const;

  std::shared_ptr<const detail::GibbsSetting> setting_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/gibbs_process.ipp"
#endif
