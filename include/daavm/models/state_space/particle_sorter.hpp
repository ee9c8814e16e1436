#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/models/state_space/variates.hpp"

namespace daavm::detail {

/// Puts like particles side by side. Systematic resampling is unbiased in any order, and in this
/// one, what a particle loses by rounding goes to one that is like it.
class ParticleSorter {
 public:
  /// A counting sort of the rows by their finite keys, into as many equal bins as there are rows.
  void sort(const Field& keys, Particles& x) {
    constexpr double least_range = 1e-100;
    const auto rows = static_cast<std::size_t>(keys.size());
    const double lowest = keys.minCoeff();
    const double scale =
        static_cast<double>(rows - 1) / std::max(keys.maxCoeff() - lowest, least_range);
    places_.resize(rows);
    starts_.assign(rows + 1, 0);
    for (const double* key = keys.data(); std::int32_t & bin : places_) {
      bin = static_cast<std::int32_t>((*key++ - lowest) * scale);
      ++starts_[bin + 1];
    }
    for (std::int32_t sum = 0; std::int32_t & start : starts_) start = sum += start;
    for (std::int32_t& place : places_) place = starts_[place]++;
    spare_.resize(x.rows(), x.cols());
    for (Index field = 0; field < x.cols(); ++field) {
      const double* from = &x(0, field);
      double* const to = &spare_(0, field);
#pragma GCC unroll 4
      for (const std::int32_t place : places_) to[place] = *from++;
    }
    x.swap(spare_);
  }

 private:
  std::vector<std::int32_t> starts_;
  std::vector<std::int32_t> places_;
  Particles spare_;
};

}  // namespace daavm::detail
