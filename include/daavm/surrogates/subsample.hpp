#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/model_calls.hpp"
#include "daavm/surrogates/subsample_options.hpp"

namespace daavm {

/// Screens a proposal by the exchange ratio of one subset of the data, picked at random.
template <SubsettableModel M>
class SubsampleSurrogate {
 public:
  static constexpr std::string_view name = "subsample";

  struct Scratch {
    detail::Simulator<M> simulator;
    Vector midpoint;
  };

  SubsampleSurrogate(const M& model, const Prior& prior, const SubsampleOptions& options = {})
      : prior_(detail::prior_for(model, prior)),
        divisor_(options.subsets.value_or(usual_divisor(model.data_size()))),
        cycles_(options.inner),
        rule_(options.rule) {
    if (detail::has_unseen_data(model)) {
      throw InputError("the subsample needs data that are wholly seen; use the method gaussian");
    }
    if (divisor_ < 1 || divisor_ > 1000) throw InputError("subsets must lie between 1 and 1000");
    if (cycles_ < 1) throw InputError("the subsample's inner length must be at least 1");
    subsets_ = model.subsets(divisor_);
    if (subsets_.empty()) {
      throw InputError("the data is too small to split into " + std::to_string(divisor_) +
                       " subsets; ask for fewer, or choose another method");
    }
  }

  /// The paper's K: a subset holds about 1/K of the data.
  [[nodiscard]] int divisor() const { return divisor_; }

  [[nodiscard]] Scratch scratch() const {
    return {detail::Simulator<M>{subsets_.front()}, Vector(prior_.dimension())};
  }

  /// Under the midpoint rule, swapping `from` and `to` changes only the sign of the result.
  [[nodiscard]] double log_ratio(const Vector& from, const Vector& to, Rng& rng,
                                 Scratch& space) const {
    const double prior_ratio = detail::log_prior(prior_, to) - detail::log_prior(prior_, from);
    if (!std::isfinite(prior_ratio)) return prior_ratio;
    const M& subset =
        subsets_[static_cast<std::size_t>(rng.uniform() * static_cast<double>(subsets_.size()))];
    space.midpoint = (from + to) / 2;
    space.simulator.serve(subset);
    try {
      const typename M::Data& y = space.simulator.simulate(
          rule_ == SubsampleRule::midpoint ? space.midpoint : to, cycles_, rng);
      const double ratio = detail::log_h_gain(subset, subset.observed(), from, to) -
                           detail::log_h_gain(subset, y, from, to);
      if (std::isfinite(ratio)) return prior_ratio + ratio;
    } catch (const RunawayError&) {
      // A subset that says nothing leaves the decision to stage two, in both directions alike.
    }
    return prior_ratio;
  }

  [[nodiscard]] double log_ratio(const Vector& from, const Vector& to, Rng& rng) const {
    Scratch space = scratch();
    return log_ratio(from, to, rng, space);
  }

 private:
  /// The paper advises at least 500 points a subset. Past its largest K, a subset knows too little
  /// of the whole to reject anything.
  static int usual_divisor(std::int64_t size) {
    return static_cast<int>(std::clamp<std::int64_t>(size / 500, 2, 16));
  }

  Prior prior_;
  int divisor_;
  int cycles_;
  SubsampleRule rule_;
  std::vector<M> subsets_;
};

}  // namespace daavm
