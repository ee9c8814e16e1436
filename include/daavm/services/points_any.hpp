#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "daavm/models/points/gibbs_process.hpp"
#include "daavm/models/points/point_process.hpp"

namespace daavm::detail::services {

/// A `PointProcess` or a `GibbsProcess` as one type of model, so that only one fit is compiled.
class AnyPointProcess {
 public:
  using Data = MarkedPattern;
  using Scratch = GibbsProcess::Scratch;

  struct PseudoLikelihood {
    std::function<Expansion(const Vector&)> expansion;
    Vector first;

    Expansion operator()(const Vector& theta) const { return expansion(theta); }
    [[nodiscard]] Vector start() const { return first; }
  };

  explicit AnyPointProcess(PointProcess plain)
      : plain_points_{plain.observed()}, process_(std::move(plain)) {}
  explicit AnyPointProcess(GibbsProcess gibbs) : process_(std::move(gibbs)) {}

  /// Just one of these two is not null.
  [[nodiscard]] const PointProcess* plain() const { return std::get_if<PointProcess>(&process_); }
  [[nodiscard]] const GibbsProcess* gibbs() const { return std::get_if<GibbsProcess>(&process_); }

  [[nodiscard]] const Data& observed() const {
    return gibbs() ? gibbs()->observed() : plain_points_;
  }
  [[nodiscard]] std::vector<std::string> parameter_names() const {
    return gibbs() ? gibbs()->parameter_names() : plain()->parameter_names();
  }
  [[nodiscard]] Coordinates support() const {
    return gibbs() ? gibbs()->support() : plain()->support();
  }
  [[nodiscard]] std::vector<Index> reciprocal_parameters() const {
    return gibbs() ? gibbs()->reciprocal_parameters() : plain()->reciprocal_parameters();
  }
  [[nodiscard]] std::vector<Warning> notices() const {
    return gibbs() ? gibbs()->notices() : plain()->notices();
  }
  [[nodiscard]] Prior default_prior() const {
    return gibbs() ? gibbs()->default_prior() : plain()->default_prior();
  }

  /// Where the interaction's parameters start.
  [[nodiscard]] Index first_order() const { return gibbs() ? gibbs()->setting().first_order() : 1; }
  /// The mean number of points, if they did not interact.
  [[nodiscard]] double poisson_mean(const Vector& theta) const {
    return gibbs() ? gibbs()->setting().poisson_mean(theta) : theta[0] * plain()->window().area();
  }

  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const {
    return gibbs() ? gibbs()->log_h(y, theta) : plain()->log_h(y.points, theta);
  }
  [[nodiscard]] Vector log_h_each(const Data& y, const Matrix& thetas) const {
    return gibbs() ? gibbs()->log_h_each(y, thetas) : plain()->log_h_each(y.points, thetas);
  }
  [[nodiscard]] Vector score(const Data& y, const Vector& theta) const {
    return gibbs() ? gibbs()->score(y, theta) : plain()->score(y.points, theta);
  }
  [[nodiscard]] std::vector<std::string> count_names() const {
    return gibbs() ? gibbs()->count_names() : plain()->count_names();
  }
  [[nodiscard]] Vector counts(const Data& y) const {
    return gibbs() ? gibbs()->counts(y) : plain()->counts(y.points);
  }

  [[nodiscard]] static Scratch scratch() { return {}; }

  void advance(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& space) const {
    gibbs() ? gibbs()->advance(y, theta, cycles, rng, space)
            : plain()->advance(y.points, theta, cycles, rng, space.scanned);
  }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    Scratch space;
    advance(y, theta, cycles, rng, space);
  }

  [[nodiscard]] PseudoLikelihood pseudo_likelihood() const {
    const auto erased = []<Objective F>(F objective) -> PseudoLikelihood {
      Vector start = objective.start();
      return {std::move(objective), std::move(start)};
    };
    return gibbs() ? erased(gibbs()->pseudo_likelihood()) : erased(plain()->pseudo_likelihood());
  }

  [[nodiscard]] bool is_tractable() const { return gibbs() && gibbs()->is_tractable(); }
  [[nodiscard]] double log_likelihood(const Vector& theta) const {
    return std::get<GibbsProcess>(process_).log_likelihood(theta);
  }
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const {
    return gibbs() ? gibbs()->known_constant(centre) : plain()->known_constant(centre);
  }
  [[nodiscard]] double cycle_cost() const {
    return gibbs() ? gibbs()->cycle_cost() : plain()->cycle_cost();
  }
  [[nodiscard]] Fingerprint fingerprint() const {
    return gibbs() ? gibbs()->fingerprint() : plain()->fingerprint();
  }

  /// Only a `PointProcess` has subsets.
  [[nodiscard]] std::vector<AnyPointProcess> subsets(int count) const {
    std::vector<AnyPointProcess> models;
    for (PointProcess& part : std::get<PointProcess>(process_).subsets(count)) {
      models.emplace_back(std::move(part));
    }
    return models;
  }
  [[nodiscard]] std::int64_t data_size() const { return std::ssize(observed().points); }

 private:
  MarkedPattern plain_points_;
  std::variant<PointProcess, GibbsProcess> process_;
};

}  // namespace daavm::detail::services
