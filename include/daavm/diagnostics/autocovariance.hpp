#pragma once

#include <algorithm>
#include <bit>
#include <complex>
#include <cstddef>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "daavm/core/linalg.hpp"

namespace daavm::detail {

/// The autocovariance of the columns, averaged over them, with divisor the column length. A
/// healthy chain needs only short lags, which are summed directly; the first long lag that is
/// asked for computes them all by FFT.
class MeanAutocovariance {
 public:
  explicit MeanAutocovariance(const Matrix& chains) : centred_(chains), means_(chains.cols(), 1) {
    for (Index chain = 0; chain < chains.cols(); ++chain) {
      means_(chain) = chains.col(chain).mean();
      centred_.col(chain).array() -= means_(chain);
    }
  }

  /// A row a chain.
  [[nodiscard]] const Matrix& means() const { return means_; }

  double operator()(Index lag) {
    constexpr Index longest_direct_lag = 400;
    if (lag > longest_direct_lag) {
      if (all_lags_.empty()) transform();
      return all_lags_[static_cast<std::size_t>(lag)] / static_cast<double>(centred_.size());
    }
    const Index overlap = centred_.rows() - lag;
    double sum = 0;
    for (Index chain = 0; chain < centred_.cols(); ++chain) {
      sum += centred_.col(chain).head(overlap).dot(centred_.col(chain).tail(overlap));
    }
    return sum / static_cast<double>(centred_.size());
  }

 private:
  void transform() {
    const std::size_t padded = std::bit_ceil(2 * static_cast<std::size_t>(centred_.rows()));
    // One direction serves, since the power spectrum is real and even.
    Eigen::FFT<double> fft;
    std::vector<std::complex<double>> series(padded), frequencies(padded), power(padded);
    for (Index chain = 0; chain < centred_.cols(); ++chain) {
      std::copy_n(&centred_(0, chain), centred_.rows(), series.data());
      fft.fwd(frequencies.data(), series.data(), std::ssize(series));
      for (std::size_t i = 0; i < padded; ++i) power[i] += std::norm(frequencies[i]);
    }
    fft.fwd(series.data(), power.data(), std::ssize(series));
    all_lags_.resize(padded);
    for (std::size_t i = 0; i < padded; ++i) {
      all_lags_[i] = series[i].real() / static_cast<double>(padded);
    }
  }

  Matrix centred_;
  Matrix means_;
  std::vector<double> all_lags_;
};

}  // namespace daavm::detail
