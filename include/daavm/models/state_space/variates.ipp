#pragma once

#include <algorithm>

#include "daavm/core/compiled.hpp"
#include "daavm/models/state_space/count_sampler.hpp"
#include "daavm/models/state_space/variates.hpp"
#include "daavm/simd/dispatch.hpp"

namespace daavm {

DAAVM_INLINE void Variates::poisson(const FieldView& mean, FieldRef out) {
  detail::require_same_size(mean.size(), out.size());
  for (Index first = 0; first < out.size(); first += block) {
    const auto kernel =
        [this, means = mean.data() + first, counts = &out[first],
         rows = std::min(block, out.size() - first)]<detail::LaneVector L>() DAAVM_LANEWISE {
          return detail::CountSampler{space_}.draw<L, detail::PoissonLaw<L>>({means}, rows, counts);
        };
    if (!detail::with_lanes(simd_, kernel)) {
      throw InputError("a Poisson draw needs a mean from 0 to 1e150");
    }
  }
}

DAAVM_INLINE Field Variates::poisson(const FieldView& mean) {
  Field out(mean.size());
  poisson(mean, out);
  return out;
}

DAAVM_INLINE void Variates::binomial(const FieldView& size, const FieldView& probability,
                                     FieldRef out) {
  detail::require_same_size(size.size(), out.size());
  detail::require_same_size(probability.size(), out.size());
  for (Index first = 0; first < out.size(); first += block) {
    const auto kernel = [this, sizes = size.data() + first, chances = probability.data() + first,
                         counts = &out[first],
                         rows = std::min(block, out.size() - first)]<detail::LaneVector L>()
                            DAAVM_LANEWISE {
                              return detail::CountSampler{space_}.draw<L, detail::BinomialLaw<L>>(
                                  {sizes, chances}, rows, counts);
                            };
    if (!detail::with_lanes(simd_, kernel)) {
      throw InputError(
          "a binomial draw needs a whole size from 0 to 2^53, and a probability from 0 to 1");
    }
  }
}

DAAVM_INLINE Field Variates::binomial(const FieldView& size, const FieldView& probability) {
  Field out(size.size());
  binomial(size, probability, out);
  return out;
}

}  // namespace daavm
