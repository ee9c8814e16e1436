#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numbers>
#include <vector>

#include "daavm/models/potts/labelling.hpp"
#include "daavm/models/potts/site_layout.hpp"
#include "daavm/simd/dispatch.hpp"

// What each colour weighs at each site, apart from its neighbours.

namespace daavm::detail::potts {

/// The vectors of the kernels for any graph. None is wider than a batch's colours.
template <LaneVector L>
struct SiteLanes {
  static constexpr std::size_t bytes = std::min<std::size_t>(sizeof(typename L::Reals), batch_size);
  static constexpr Index width = bytes / sizeof(float);
  using Bytes = Pack<std::uint8_t, bytes>;
  using Floats = Pack<float, width>;
  using Ints = Pack<std::int32_t, width>;
  using Bits = Pack<std::uint32_t, width>;
  using Words = Pack<std::uint64_t, width / 2>;
};

/// Where a cell's float lies among its batch's. Cells four apart are next to each other, because
/// their colours are the same byte of consecutive 32-bit lanes.
constexpr Index float_lane(Index cell) {
  return cell % 4 * (batch_size / 4) + cell % batch_size / 4;
}

/// Where a cell's value lies in a table that holds `columns` of them, batch by batch.
constexpr Index float_place(Index cell, Index column, Index columns) {
  return (cell / batch_size * columns + column) * batch_size + float_lane(cell);
}

/// Columns of numbers, with a row for each site, laid out for the kernels.
struct SiteValues {
  Index columns = 0;
  Floats values{};

  SiteValues() = default;
  SiteValues(const SiteLayout& layout, Index count)
      : columns(count), values(layout.cells() * count) {}

  void set(Place cell, Index column, double value) {
    values[float_place(cell, column, columns)] = static_cast<float>(value);
  }
};

/// No colour's log weight lies further than this under the best at its site, so that every weight
/// is a normal float.
inline constexpr float widest_log_gap = 80;

/// A colour's log weight is its intercept, plus its slopes times the covariates, less for each
/// band that was measured `(sharpness * (value - mean))^2 + log_sd`.
struct WeightRecipe {
  Index colors = 0;
  const SiteValues* covariates = nullptr;
  const float* linear = nullptr;  ///< For each colour, its intercept and then its slopes.
  /// For each band, its values and then 1 where it was measured, or 0. It may be null.
  const SiteValues* bands = nullptr;
  const float* normal = nullptr;  ///< For each colour and band: mean, sharpness and log sd.

  [[nodiscard]] bool is_uniform() const { return covariates->columns == 0 && bands == nullptr; }
};

/// The weights of a recipe. If it is uniform, one batch's serve all.
struct WeightTable {
  const float* values = nullptr;
  Index colors = 0;
  bool is_uniform = false;

  /// A row of `batch_size` for each colour, for the batch that holds `cell`.
  [[nodiscard]] const float* rows(Index cell) const {
    return is_uniform ? values : values + cell / batch_size * batch_size * colors;
  }
  [[nodiscard]] float operator()(Index cell, Index color) const {
    return rows(cell)[color * batch_size + float_lane(cell)];
  }
};

/// Replaces x, from `-widest_log_gap` to 0, by exp(x).
template <LaneVector L>
DAAVM_LANEWISE inline void exponentiate(typename SiteLanes<L>::Floats& x) {
  using V = SiteLanes<L>;
  constexpr float rounder = 0x1.8p23F;  // Adding it leaves a whole number in the lowest bits.
  const typename V::Floats shifted = x * std::numbers::log2e_v<float> + rounder;
  const typename V::Floats r = x - (shifted - rounder) * std::numbers::ln2_v<float>;
  const typename V::Floats r2 = r * r;
  const typename V::Floats series =
      (1.0F + r) + r2 * ((1.0F / 2 + r * (1.0F / 6)) +
                         r2 * ((1.0F / 24 + r * (1.0F / 120)) + r2 * (1.0F / 720)));
  x = reinterpret_cast<typename V::Floats>(reinterpret_cast<typename V::Bits>(series) +
                                           (reinterpret_cast<typename V::Bits>(shifted) << 23U));
}

template <LaneVector L>
DAAVM_LANEWISE inline void weigh_batch(const WeightRecipe& recipe, Index first, float* out) {
  using Reals = typename SiteLanes<L>::Floats;
  constexpr Index width = SiteLanes<L>::width;
  constexpr Index count = batch_size / width;
  const Index covariates = recipe.covariates->columns;
  const Index bands = recipe.bands != nullptr ? recipe.bands->columns / 2 : 0;
  const float* const x = recipe.covariates->values.data() + first * covariates;
  const float* const y = bands > 0 ? recipe.bands->values.data() + first * 2 * bands : nullptr;
  const float* linear = recipe.linear;
  const float* normal = recipe.normal;
  Reals best[count];
  for (Index color = 0; color < recipe.colors; ++color) {
    Reals sums[count];
#pragma GCC unroll 8
    for (Index i = 0; i < count; ++i) sums[i] = Reals{} + *linear;
    ++linear;
    for (Index column = 0; column < covariates; ++column, ++linear) {
#pragma GCC unroll 8
      for (Index i = 0; i < count; ++i) {
        Reals value;
        std::memcpy(&value, x + column * batch_size + i * width, sizeof value);
        sums[i] += value * *linear;
      }
    }
    for (Index band = 0; band < bands; ++band, normal += 3) {
#pragma GCC unroll 8
      for (Index i = 0; i < count; ++i) {
        Reals value, measured;
        std::memcpy(&value, y + 2 * band * batch_size + i * width, sizeof value);
        std::memcpy(&measured, y + (2 * band + 1) * batch_size + i * width, sizeof value);
        const Reals distance = (value - normal[0]) * normal[1];
        sums[i] -= measured * (distance * distance + normal[2]);
      }
    }
#pragma GCC unroll 8
    for (Index i = 0; i < count; ++i) {
      const Reals sum = sums[i];
      if (color == 0) best[i] = sum;
      best[i] = sum > best[i] ? sum : best[i];
      std::memcpy(out + color * batch_size + i * width, &sum, sizeof sum);
    }
  }
  const Reals lowest = Reals{} - widest_log_gap;
  for (Index color = 0; color < recipe.colors; ++color) {
#pragma GCC unroll 8
    for (Index i = 0; i < count; ++i) {
      Reals gap;
      std::memcpy(&gap, out + color * batch_size + i * width, sizeof gap);
      gap -= best[i];
      gap = gap > lowest ? gap : lowest;
      exponentiate<L>(gap);
      std::memcpy(out + color * batch_size + i * width, &gap, sizeof gap);
    }
  }
}

/// Fills `space` with the weights in these batches, scaled so that each site's largest is 1.
inline WeightTable weigh(const WeightRecipe& recipe, const SiteLayout& layout,
                         const std::vector<Batch>& batches, Simd simd, Floats& space) {
  const bool is_uniform = recipe.is_uniform();
  const auto size =
      static_cast<std::size_t>((is_uniform ? batch_size : layout.cells()) * recipe.colors);
  if (space.size() < size) space.resize(size);
  float* const out = space.data();
  with_lanes(simd, [&]<LaneVector L>() DAAVM_LANEWISE {
    for (const Batch& batch : batches) {
      const Index first = is_uniform ? 0 : batch.first;
      weigh_batch<L>(recipe, first, out + first * recipe.colors);
      if (is_uniform) break;
    }
  });
  return {out, recipe.colors, is_uniform};
}

}  // namespace daavm::detail::potts
