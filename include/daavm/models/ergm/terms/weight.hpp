#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace daavm::detail::ergm {

/// What a node adds to a statistic for its degree, or a pair for its shared partners.
class Weight {
 public:
  static Weight exactly(int count) { return {Kind::exactly, static_cast<double>(count)}; }
  static Weight at_least(int count) { return {Kind::at_least, static_cast<double>(count)}; }
  static Weight between(int least, double end) {
    return {Kind::at_least, static_cast<double>(least), end};
  }
  static Weight beyond(int count) { return {Kind::beyond, static_cast<double>(count)}; }
  static Weight alternating(double lambda) { return {Kind::alternating, 1 / lambda}; }
  static Weight subsets(int size) { return {Kind::subsets, static_cast<double>(size)}; }
  static Weight power(double exponent) { return {Kind::power, exponent}; }
  static Weight geometric(double decay) { return {Kind::geometric, std::exp(-decay)}; }

  [[nodiscard]] double at(int count) const {
    return count < tabled ? table_[count] : computed(count);
  }

  /// `at(count + 1) - at(count)`.
  [[nodiscard]] double step(int count) const {
    return count < tabled ? steps_[count] : computed_step(count);
  }

  [[nodiscard]] bool is_linear() const { return kind_ == Kind::subsets && parameter_ == 1; }

 private:
  static constexpr int tabled = 64;
  enum class Kind { exactly, at_least, beyond, subsets, power, geometric, alternating };

  Weight(Kind kind, double parameter, double end = std::numeric_limits<double>::infinity())
      : kind_(kind), parameter_(parameter), end_(end) {
    for (int count = 0; count < tabled; ++count) table_[count] = computed(count);
    for (int count = 0; count < tabled; ++count) steps_[count] = computed_step(count);
  }

  [[nodiscard]] double computed_step(int count) const {
    if (kind_ == Kind::geometric) {
      constexpr double negligible_log = -46;  // 1e-20 of the first step.
      const bool is_lost = count >= tabled && count * log_ratio_ < negligible_log;
      return is_lost ? 0 : std::pow(1 - parameter_, count);
    }
    if (kind_ == Kind::subsets) return choose(count, parameter_ - 1);
    if (kind_ == Kind::alternating && count >= tabled)
      return (1 - std::pow(1 - parameter_, count)) / parameter_;
    return at(count + 1) - at(count);
  }

  [[nodiscard]] double computed(int count) const {
    switch (kind_) {
      case Kind::exactly:
        return count == parameter_ ? 1 : 0;
      case Kind::at_least:
        return count >= parameter_ && count < end_ ? 1 : 0;
      case Kind::beyond:
        return std::max(count - parameter_, 0.0);
      case Kind::subsets:
        return choose(count, parameter_);
      case Kind::power:
        return std::pow(count, parameter_);
      case Kind::geometric:
      case Kind::alternating:
        break;
    }
    // The closed form loses its digits at a large decay.
    double sum = 0;
    double sum_of_sums = 0;
    for (int term = 0; term < count; ++term) {
      sum_of_sums += sum;
      sum = 1 + (1 - parameter_) * sum;
    }
    return kind_ == Kind::geometric ? sum : sum_of_sums;
  }

  static double choose(int count, double size) {
    if (size > count) return 0;
    double ways = 1;
    for (int taken = 0; taken < size; ++taken) ways = ways * (count - taken) / (taken + 1);
    return ways;
  }

  Kind kind_;
  double parameter_;
  double end_;
  double log_ratio_ = kind_ == Kind::geometric ? std::log1p(-parameter_) : 0;
  std::array<double, tabled> table_{};
  std::array<double, tabled> steps_{};
};

}  // namespace daavm::detail::ergm
