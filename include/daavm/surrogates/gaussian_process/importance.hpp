#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "daavm/surrogates/gaussian_process/contrasts.hpp"

namespace daavm::detail::gp {

/// Importance sampling from the pooled draws of several reference points. Each draw is weighed
/// against the mixture of all the references, whose own constants are solved for with the rest
/// (Geyer's reverse logistic regression). With one reference it is plain importance sampling.
class ImportancePool {
 public:
  ImportancePool(Index points, Index capacity)
      : contrasts_(points, capacity),
        draws_at_(Vector::Zero(points)),
        log_z_(draws_at_),
        ess_(draws_at_) {}

  /// Adds draws, a column each, that were made at the points `sources`, and updates the estimates.
  void add(const Matrix& contrasts, const std::vector<Index>& sources) {
    for (Index draw = 0; const Index source : sources) {
      if (contrasts(source, draw) > -infinity) {
        contrasts_.col(size_++) = contrasts.col(draw);
        if (draws_at_[source] == 0) references_.push_back(source);
        draws_at_[source] += 1;
        if (log_z_[source] == -infinity) log_z_[source] = contrasts(source, draw);
      }
      ++draw;
    }
    for (int pass = 0; size_ > 0 && pass < 6; ++pass) {
      if (balance(weights())) break;
    }
  }

  /// log Z - log h(x) at each point, up to one constant. Minus infinity where no draw has weight.
  [[nodiscard]] const Vector& log_z() const { return log_z_; }
  /// The effective sample size of each point's estimate.
  [[nodiscard]] const Vector& ess() const { return ess_; }
  [[nodiscard]] Index references() const { return std::ssize(references_); }

 private:
  /// One step of the estimates, in logarithms. Gives each point's weights, which sum to 1.
  Matrix weights() {
    const Index points = contrasts_.rows();
    Matrix found(points, size_);
    std::vector<double> peaks(points, -1e300), sums(points);
    for (Index draw = 0; draw < size_; ++draw) {
      const double mixture = log_mixture(draw);
      for (Index i = 0; i < points; ++i) {
        found(i, draw) = contrasts_(i, draw) - mixture;
        peaks[i] = std::max(peaks[i], found(i, draw));
      }
    }
    for (Index draw = 0; draw < size_; ++draw) {
      for (Index i = 0; i < points; ++i)
        sums[i] += found(i, draw) = weight_of(found(i, draw) - peaks[i]);
    }
    for (Index draw = 0; draw < size_; ++draw) {
      for (Index i = 0; i < points; ++i) found(i, draw) /= sums[i];
    }
    for (Index i = 0; i < points; ++i)
      log_z_[i] = peaks[i] > -1e300 ? peaks[i] + std::log(sums[i]) : -infinity;
    return found;
  }

  /// The log density of a draw under the mixture of the references.
  [[nodiscard]] double log_mixture(Index draw) const {
    double peak = -infinity, sum = 0;
    for (const Index i : references_) peak = std::max(peak, contrasts_(i, draw) - log_z_[i]);
    for (const Index i : references_)
      sum += draws_at_[i] * weight_of(contrasts_(i, draw) - log_z_[i] - peak);
    return peak + std::log(sum);
  }

  /// Further steps, as factors on `weights`, which need no exponentials. False if the factors
  /// grew so large that the weights must be made afresh.
  bool balance(const Matrix& weights) {
    const Index points = weights.rows();
    Vector factors = Vector::Ones(points), shares = draws_at_, next(points), draw_factors(size_);
    double moved = 0, change = infinity;
    for (int step = 0; step < 100 && moved < 20 && change > 1e-6; ++step) {
      next.setZero();
      for (Index draw = 0; draw < size_; ++draw) {
        draw_factors[draw] = 1 / weights.col(draw).dot(shares);
        next += draw_factors[draw] * weights.col(draw);
      }
      change = 0;
      for (const Index i : references_) {
        change +=
            draws_at_[i] * std::pow(std::log(next[i] / factors[i]), 2) / static_cast<double>(size_);
        moved = std::max(moved, std::abs(std::log(next[i])));
        shares[i] = draws_at_[i] / next[i];
      }
      factors = next;
    }
    std::vector<double> squares(points);
    for (Index draw = 0; draw < size_; ++draw) {
      for (Index i = 0; i < points; ++i)
        squares[i] += std::pow(weights(i, draw) * draw_factors[draw], 2);
    }
    for (Index i = 0; i < points; ++i) {
      log_z_[i] += std::log(factors[i]);
      ess_[i] = log_z_[i] > -infinity ? factors[i] * factors[i] / squares[i] : 0;
    }
    return moved < 20;
  }

  /// The floor counts for nothing, and keeps every product of weights a normal number.
  static double weight_of(double log_weight) { return std::exp(std::max(log_weight, -200.0)); }

  Matrix contrasts_;
  Index size_ = 0;
  std::vector<Index> references_;
  Vector draws_at_;
  Vector log_z_;
  Vector ess_;
};

/// Estimates log Z at `points`, a column each, from `samples` draws in four rounds. The first
/// point is the first reference. Each later round is shared between the points whose effective
/// sample size lags, and stays at the first point if none does.
inline ImportancePool sample_importance(const Contrasts& contrasts, const Matrix& points,
                                        Index samples, const Rng& streams) {
  constexpr double enough = 0.1;  // Of the draws so far.
  ImportancePool pool{points.cols(), samples};
  std::vector<Index> lagging;
  Index done = 0;
  for (const Index tenths : {1, 4, 7, 10}) {
    if (lagging.empty()) lagging.push_back(0);
    const Index count = samples * tenths / 10 - done;
    Rng rng = streams.stream("round", tenths);
    const Index offset = static_cast<Index>(rng.uniform() * static_cast<double>(lagging.size()));
    std::vector<Index> sources(count);
    Matrix thetas(points.rows(), count);
    for (Index draw = 0; draw < count; ++draw) {
      sources[draw] = lagging[(draw * std::ssize(lagging) + offset) / count];
      thetas.col(draw) = points.col(sources[draw]);
    }
    pool.add(contrasts(thetas, points, rng), sources);
    done += count;
    lagging.clear();
    // A few draws cannot show a small effective sample size, so the first round is held to more.
    const double needed = (tenths == 1 ? 3 * enough : enough) * static_cast<double>(done);
    for (Index point = 0; point < points.cols(); ++point) {
      if (pool.ess()[point] < needed) lagging.push_back(point);
    }
  }
  return pool;
}

}  // namespace daavm::detail::gp
