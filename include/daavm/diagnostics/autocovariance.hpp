#pragma once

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
  explicit MeanAutocovariance(const Matrix& chains)
      : centred_(chains.rowwise() - chains.colwise().mean()) {}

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
    Eigen::FFT<double> fft;
    std::vector<std::complex<double>> frequencies;
    std::vector<std::complex<double>> power(padded);
    for (Index chain = 0; chain < centred_.cols(); ++chain) {
      std::vector<double> series(centred_.col(chain).begin(), centred_.col(chain).end());
      series.resize(padded);
      fft.fwd(frequencies, series);
      for (std::size_t i = 0; i < padded; ++i) power[i] += std::norm(frequencies[i]);
    }
    fft.inv(all_lags_, power);
  }

  Matrix centred_;
  std::vector<double> all_lags_;
};

}  // namespace daavm::detail
