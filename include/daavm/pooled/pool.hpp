#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/pooled/exponential_sum.hpp"
#include "daavm/pooled/features.hpp"

namespace daavm::detail {

/// Settled runs of the inner chain, a column each. A column holds its theta, its length in inner
/// lengths, and then each record's features in turn. Checkpoints keep this form.
using RunBatch = Matrix;

/// Multistate reweighting (Geyer's reverse logistic regression; MBAR of Shirts and Chodera, 2008).
/// The records count as draws from the mixture of the models that made them, and that gives
/// Z(theta) / h(x | theta) anywhere near, up to one constant.
class Pool {
 public:
  /// The features must outlive the pool.
  Pool(const Features& features, Index parameters)
      : features_(&features),
        parameters_(parameters),
        noise_(Matrix::Zero(features.rank, features.rank)) {}

  /// Call `solve` before the next estimate.
  void add(const RunBatch& batch) {
    const Index rank = features_->rank;
    const Index records = (batch.rows() - parameters_ - 1) / rank;
    if (records < 2 || batch.rows() != parameters_ + 1 + records * rank) {
      throw InputError("the checkpoint's pool does not fit this model");
    }
    for (Index run = 0; run < batch.cols(); ++run) {
      const double* const column = &batch(0, run);
      const double* const first = column + parameters_ + 1;
      source_at(std::vector<double>(column, column + parameters_)).records += records;
      records_.insert(records_.end(), first, first + records * rank);
      add_noise(first, records, column[parameters_]);
    }
  }

  /// Iterates the sources' constants to self-consistency, from their last values.
  void solve(const SetupOptions& options) {
    constexpr int most_iterations = 60;
    constexpr double settled = 0.003;  // A root mean square change, far below the pool's noise.
    constexpr double over_relaxation = 1.4;  // The plain iteration's rates lie in [0, 1).
    const Index rank = features_->rank;
    Matrix records(rank, size());
    std::copy(records_.begin(), records_.end(), records.data());
    Matrix weights(rank, std::ssize(sources_));
    for (Index k = 0; k < weights.cols(); ++k) set_column(weights, k, sources_[k].weights);
    ExponentialSum mixture{weights};
    sum_ = ExponentialSum{records};

    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      report_setup(options);
      for (Index k = 0; k < weights.cols(); ++k) {
        mixture.set_offset(k, std::log(sources_[k].records) - sources_[k].log_z);
      }
      for (Index i = 0; i < size(); ++i) sum_.set_offset(i, -mixture(&records(0, i)).log_sum);
      double change = 0;
      for (Source& source : sources_) {
        const double step = sum_(source.weights.data()).log_sum - source.log_z;
        source.log_z += over_relaxation * step;
        change += step * step * static_cast<double>(source.records);
      }
      if (change < settled * settled * static_cast<double>(size())) break;
    }
    is_solved_ = true;
  }

  [[nodiscard]] const Features& features() const { return *features_; }
  [[nodiscard]] Index size() const { return std::ssize(records_) / features_->rank; }

  /// The log likelihood up to a constant. The reciprocal of a noisy Z is too large by about the
  /// weights' concentration, which would widen the posterior, so that much is taken off.
  [[nodiscard]] double log_likelihood(const Vector& theta) const {
    const Vector weights = features_->weights(theta);
    if (!weights.allFinite()) return -infinity;
    const ExponentialSum::Value z = sum_(weights.data());
    return std::isfinite(z.log_sum) ? -z.log_sum - std::log1p(z.concentration) : -infinity;
  }

  /// One over the effective number of records behind the estimate at theta.
  [[nodiscard]] double concentration(const Vector& theta) const {
    return sum_(features_->weights(theta).data()).concentration;
  }

  /// The effective draws that the pool is worth for each parameter, given posterior `draws`, a
  /// column each. An error d in the records' mean tilts the log posterior by weights(theta) . d.
  [[nodiscard]] Vector worth(const Matrix& draws) const {
    const Index rank = features_->rank;
    Matrix joint(parameters_ + rank, draws.cols());
    for (Index i = 0; i < draws.cols(); ++i) {
      const Vector theta = column_of(draws, i);
      const Vector weights = features_->weights(theta);
      std::copy_n(weights.data(), rank, std::copy_n(theta.data(), parameters_, &joint(0, i)));
    }
    const Matrix covariance = column_moments(joint).covariance;
    Vector worth(parameters_);
    for (Index j = 0; j < parameters_; ++j) {
      const Vector response = column_of(covariance, j).tail(rank);
      worth[j] = covariance(j, j) * std::pow(size(), 2) / quadratic_form(noise_, response);
    }
    return worth;
  }

 private:
  /// A theta at which records were made.
  struct Source {
    std::vector<double> theta;
    Vector weights;
    double log_z = 0;
    Index records = 0;
  };

  Source& source_at(const std::vector<double>& theta) {
    for (Source& source : sources_) {
      if (source.theta == theta) return source;
    }
    const Vector weights = features_->weights(Vector::Map(theta.data(), parameters_));
    return sources_.emplace_back(
        Source{theta, weights, is_solved_ ? sum_(weights.data()).log_sum : 0});
  }

  /// The two halves of a run differ by about as much as its sum varies. They are correlated, so
  /// that is scaled as for an exponential memory.
  void add_noise(const double* first, Index records, double inner_lengths) {
    constexpr double memories_a_length = 4;  // The slowest direction has 3, and others more.
    const auto variance_of_mean = [](double memories) {
      return 2 * (memories + std::expm1(-memories)) / (memories * memories);
    };
    const double whole = variance_of_mean(memories_a_length * inner_lengths);
    const double half = variance_of_mean(memories_a_length * inner_lengths / 2);
    const Index rank = features_->rank;
    Vector difference = Vector::Zero(rank);
    for (Index i = 0; i < records / 2; ++i) {
      for (Index k = 0; k < rank; ++k) {
        difference[k] += first[i * rank + k] - first[(records - 1 - i) * rank + k];
      }
    }
    noise_ = plus_outer(noise_, whole / (half - whole), difference);
  }

  const Features* features_;
  Index parameters_;
  std::vector<Source> sources_;
  std::vector<double> records_;
  Matrix noise_;  ///< The covariance of the sum of all the records.
  ExponentialSum sum_;
  bool is_solved_ = false;
};

}  // namespace daavm::detail
