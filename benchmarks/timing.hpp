#pragma once

#include <algorithm>
#include <concepts>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "daavm/core/stopwatch.hpp"

namespace daavm::bench {

template <std::invocable Work>
double seconds_of(Work&& work) {
  const detail::Stopwatch elapsed;
  work();
  return elapsed.seconds();
}

/// The seconds that one call takes: the median of five batches, each about `batch_seconds` long.
template <std::invocable Work>
double seconds_per_call(Work&& work, double batch_seconds = 0.1) {
  const auto batch = [&](long calls) {
    return seconds_of([&] {
      for (long call = 0; call < calls; ++call) work();
    });
  };
  long calls = 1;
  while (batch(calls) < batch_seconds / 2) calls *= 2;
  std::vector<double> times(5);
  for (double& time : times) time = batch(calls) / static_cast<double>(calls);
  std::ranges::sort(times);
  return times[2];
}

/// A file of the outside data, which may be absent.
inline std::filesystem::path data_file(const std::string& name) {
  const char* folder = std::getenv("DAAVM_DATA_DIR");
  return std::filesystem::path(folder != nullptr ? folder : "../shared/data") / name;
}

}  // namespace daavm::bench
