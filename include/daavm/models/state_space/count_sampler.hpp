#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "daavm/models/state_space/count_laws.hpp"
#include "daavm/models/state_space/count_space.hpp"

namespace daavm::detail {

template <class Law>
concept CountLaw = requires(const Law& law) {
  law.probability_of_zero();
  law.hat();
};

/// Draws a count for each row of arguments. One sweep settles the small means and the candidates
/// inside the squeeze. The rest queue up, so that the costly test runs on full vectors.
class CountSampler {
 public:
  explicit CountSampler(CountSpace& space) : space_(space) {}

  /// For `rows` up to `CountSpace::block`. False if an argument is invalid. `out` may be an
  /// argument's array.
  template <LaneVector L, CountLaw Law>
  DAAVM_LANEWISE bool draw(const std::array<const double*, Law::arity>& arguments, Index rows,
                           double* out) {
    static constexpr std::array<double, widest_lanes> lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};
    draw_uniforms<L>(rows);
    Index queued = 0;
    for (Index i = 0; i < rows; i += L::width) {
      const auto values = load<L>(arguments, i, rows);
      const Law law{values};
      if (!law.valid()) return false;
      const L u = L::load(&space_.u[i]);
      const auto small_mean = law.mean < rejection_threshold;
      L count = 0;
      if (small_mean.any()) count = invert(law, L::select(small_mean, u, 0));
      if (!small_mean.all()) {
        const L v = L::load(&space_.v[i]);
        const Hat<L> hat = law.hat();
        count = L::select(small_mean, count, hat.candidate(u));
        const unsigned open =
            ~(small_mean.bits() | law.squeezed(hat, u, v).bits()) & L::in_use(rows - i);
        u.keep(open, &space_.u[queued]);
        v.keep(open, &space_.v[queued]);
        queued =
            enqueue(open, L::load(lane_numbers.data()) + static_cast<double>(i), values, queued);
      }
      law.result(count).store(out + i, rows - i);
    }
    for (bool fresh = false; queued > 0; fresh = true) {
      if (fresh) draw_uniforms<L>(queued);
      queued = test_queue<L, Law>(queued, fresh, out);
    }
    return true;
  }

 private:
  /// Sets u and v to uniforms on (0, 1), the same ones in every instruction set.
  template <LaneVector L>
  DAAVM_LANEWISE void draw_uniforms(Index rows) {
    LaneRng streams = space_.streams;
    for (double* const out : {space_.u.data(), space_.v.data()}) {
      for (Index i = 0; i < rows; i += widest_lanes) {
#pragma GCC unroll 4
        for (int lane = 0; lane < widest_lanes; lane += L::width) {
          streams.uniform<L>(lane).store(out + i + lane);
        }
      }
    }
    space_.streams = streams;
  }

  template <LaneVector L, std::size_t Arity>
  DAAVM_LANEWISE static std::array<L, Arity> load(const std::array<const double*, Arity>& columns,
                                                  Index i, Index rows) {
    if constexpr (Arity == 1) {
      return {L::load(columns[0] + i, rows - i)};
    } else {
      return {L::load(columns[0] + i, rows - i), L::load(columns[1] + i, rows - i)};
    }
  }

  /// The number of partial sums of the probabilities that lie below u. Shrinking u by more than
  /// the sums' rounding error makes sure that they pass it.
  template <CountLaw Law, LaneVector L>
  DAAVM_LANEWISE static L invert(const Law& law, const L& u) {
    static constexpr auto inverses = [] {
      std::array<double, 129> table{};
      for (int k = 1; k < std::ssize(table); ++k) table[k] = 1.0 / k;
      return table;
    }();
    L term = law.probability_of_zero();
    L rest = u * (1 - 0x1p-45) - term;
    L count = 0;
    for (int k = 1; k < std::ssize(inverses) && (0 < rest).any();) {
#pragma GCC unroll 4
      for (int repeat = 0; repeat < 4; ++repeat, ++k) {
        count = L::select(0 < rest, count + 1, count);
        term = term * (law.growth(k) * inverses[k]);
        rest = rest - term;
      }
    }
    return count;
  }

  template <LaneVector L, std::size_t Arity>
  DAAVM_LANEWISE Index enqueue(unsigned lanes, const L& row, const std::array<L, Arity>& values,
                               Index queued) {
    row.keep(lanes, &space_.rows[queued]);
    values[0].keep(lanes, &space_.arguments[0][queued]);
    if constexpr (Arity == 2) values[1].keep(lanes, &space_.arguments[1][queued]);
    return queued + std::popcount(lanes);
  }

  /// Tests each queued candidate, and returns how many stay. `out` lacks the `fresh` ones.
  template <LaneVector L, CountLaw Law>
  DAAVM_LANEWISE Index test_queue(Index queued, bool fresh, double* out) {
    std::array<const double*, Law::arity> columns{space_.arguments.front().data()};
    columns.back() = space_.arguments[Law::arity - 1].data();
    Index rejected = 0;
    for (Index i = 0; i < queued; i += L::width) {
      const auto values = load<L>(columns, i, i + L::width);
      const Law law{values};
      const L u = L::load(&space_.u[i]);
      const L row = L::load(&space_.rows[i]);
      const Hat<L> hat = law.hat();
      const L count = hat.candidate(u);
      if (fresh) {
        std::array<double, L::width> results;
        law.result(count).store(results.data());
        for (Index lane = 0; lane < std::min<Index>(L::width, queued - i); ++lane) {
          out[static_cast<Index>(space_.rows[i + lane])] = results[lane];
        }
      }
      const unsigned accepted = law.accepts(hat, u, L::load(&space_.v[i]), count).bits();
      rejected = enqueue(~accepted & L::in_use(queued - i), row, values, rejected);
    }
    return rejected;
  }

  CountSpace& space_;
};

}  // namespace daavm::detail
