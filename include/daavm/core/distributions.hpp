#pragma once

#include <boost/random/beta_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>
#include <concepts>
#include <string>
#include <variant>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/random.hpp"
#include "daavm/core/text.hpp"

// Priors for one parameter. Each log density omits its constant, and holds inside `support()`.
// `location` and `spread` are a typical value and a typical distance from it.

namespace daavm {

namespace detail {

inline bool is_positive(double value) { return value > 0 && std::isfinite(value); }

inline std::string call_text(const std::string& name, double first, double second) {
  return name + "(" + to_exact_text(first) + "," + to_exact_text(second) + ")";
}

}  // namespace detail

struct Normal {
  double mean = 0;
  double sd = 1;

  static constexpr const char* requirement = "a finite mean and a positive sd";
  [[nodiscard]] bool valid() const { return std::isfinite(mean) && detail::is_positive(sd); }
  [[nodiscard]] static Interval support() { return {}; }
  [[nodiscard]] double location() const { return mean; }
  [[nodiscard]] double spread() const { return sd; }
  [[nodiscard]] double log_density(double x) const {
    const double z = (x - mean) / sd;
    return -0.5 * z * z;
  }
  [[nodiscard]] double draw(Rng& rng) const { return mean + sd * detail::standard_normal(rng); }
  [[nodiscard]] std::string text() const { return detail::call_text("normal", mean, sd); }
};

struct LogNormal {
  double log_mean = 0;  ///< The mean of the logarithm.
  double log_sd = 1;    ///< The sd of the logarithm.

  static constexpr const char* requirement = "a finite log mean and a positive log sd";
  [[nodiscard]] bool valid() const { return of_log().valid(); }
  [[nodiscard]] static Interval support() { return {.low = 0}; }
  [[nodiscard]] double location() const { return std::exp(log_mean); }
  [[nodiscard]] double spread() const { return location() * log_sd; }
  [[nodiscard]] double log_density(double x) const {
    const double log_x = std::log(x);
    return of_log().log_density(log_x) - log_x;
  }
  [[nodiscard]] double draw(Rng& rng) const { return std::exp(of_log().draw(rng)); }
  [[nodiscard]] std::string text() const {
    return detail::call_text("lognormal", log_mean, log_sd);
  }

 private:
  [[nodiscard]] Normal of_log() const { return {log_mean, log_sd}; }
};

struct Uniform {
  double low = 0;
  double high = 1;

  static constexpr const char* requirement = "finite ends, the lower one first";
  [[nodiscard]] bool valid() const { return detail::is_positive(high - low); }
  [[nodiscard]] Interval support() const { return {low, high}; }
  [[nodiscard]] double location() const { return low + (high - low) / 2; }
  [[nodiscard]] double spread() const { return (high - low) / std::sqrt(12.0); }
  [[nodiscard]] static double log_density(double /*x*/) { return 0; }
  [[nodiscard]] double draw(Rng& rng) const { return low + (high - low) * rng.uniform(); }
  [[nodiscard]] std::string text() const { return detail::call_text("uniform", low, high); }
};

struct Beta {
  double a = 1;
  double b = 1;

  static constexpr const char* requirement = "two positive shapes";
  [[nodiscard]] bool valid() const { return detail::is_positive(a) && detail::is_positive(b); }
  [[nodiscard]] static Interval support() { return {0, 1}; }
  [[nodiscard]] double location() const { return a / (a + b); }
  [[nodiscard]] double spread() const { return std::sqrt(a * b / (a + b + 1)) / (a + b); }
  [[nodiscard]] double log_density(double x) const {
    return (a - 1) * std::log(x) + (b - 1) * std::log1p(-x);
  }
  [[nodiscard]] double draw(Rng& rng) const {
    return boost::random::beta_distribution<double>{a, b}(rng);
  }
  [[nodiscard]] std::string text() const { return detail::call_text("beta", a, b); }
};

struct Gamma {
  double shape = 1;
  double rate = 1;

  static constexpr const char* requirement = "a positive shape and rate";
  [[nodiscard]] bool valid() const {
    return detail::is_positive(shape) && detail::is_positive(rate);
  }
  [[nodiscard]] static Interval support() { return {.low = 0}; }
  [[nodiscard]] double location() const { return shape / rate; }
  [[nodiscard]] double spread() const { return std::sqrt(shape) / rate; }
  [[nodiscard]] double log_density(double x) const { return (shape - 1) * std::log(x) - rate * x; }
  [[nodiscard]] double draw(Rng& rng) const {
    return boost::random::gamma_distribution<double>{shape, 1 / rate}(rng);
  }
  [[nodiscard]] std::string text() const { return detail::call_text("gamma", shape, rate); }
};

/// The prior of one parameter.
using Marginal = std::variant<Normal, LogNormal, Uniform, Beta, Gamma>;

}  // namespace daavm
