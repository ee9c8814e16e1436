#pragma once

#include <algorithm>
#include <array>

#include "daavm/models/sir/options.hpp"
#include "daavm/models/state_space/variates.hpp"
#include "daavm/simd/dispatch.hpp"
#include "daavm/simd/lane_math.hpp"

namespace daavm::detail {

/// A run of particles, few enough to stay in the first-level cache through all their substeps.
struct SirBlock {
  static constexpr Index most_rows = CountSpace::block;

  Index rows;
  double* susceptible;
  double* infected;
  double* infections;  ///< Null unless incidence is counted.
  const double* beta;
  const double* gamma;
  bool carries_over = false;  ///< `infections` is added to, and does not start from 0.
};

/// Sets what each draw needs: its mean in a Poisson step, its probability in a binomial one.
inline void sir_rates(const SirBlock& block, const SirOptions& options, Simd simd, double* infect,
                      double* recover) {
  const double dt = 1.0 / options.substeps;
  with_lanes(simd, [=, per_head = dt / static_cast<double>(options.population),
                    poisson = options.step == SirStep::poisson]<LaneVector L>() DAAVM_LANEWISE {
    // Any mean this large empties its compartment.
    const L ample = 1e15;
    for (Index i = 0; i < block.rows; i += L::width) {
      const Index left = block.rows - i;
      const L infected = L::load(block.infected + i, left);
      const L force = L::load(block.beta + i, left) * per_head * infected;
      const L recovery = L::load(block.gamma + i, left) * dt;
      if (poisson) {
        min(force * L::load(block.susceptible + i, left), ample).store(infect + i);
        min(recovery * infected, ample).store(recover + i);
      } else {
        event_probability(force).store(infect + i);
        event_probability(recovery).store(recover + i);
      }
    }
  });
}

/// Moves those drawn, but no more than each compartment holds.
inline void sir_move(const SirBlock& block, Simd simd, const double* infect,
                     const double* recover) {
  with_lanes(simd, [=]<LaneVector L>() DAAVM_LANEWISE {
    for (Index i = 0; i < block.rows; i += L::width) {
      const Index left = block.rows - i;
      const L susceptible = L::load(block.susceptible + i, left);
      const L infected = L::load(block.infected + i, left);
      const L infections = min(L::load(infect + i), susceptible);
      const L recoveries = min(L::load(recover + i), infected);
      (susceptible - infections).store(block.susceptible + i, left);
      (infected + infections - recoveries).store(block.infected + i, left);
      if (block.infections != nullptr) {
        (L::load(block.infections + i, left) + infections).store(block.infections + i, left);
      }
    }
  });
}

/// One time unit. Both draws of a substep use the state before it.
inline void sir_transition(const SirBlock& block, const SirOptions& options, Variates& draw) {
  alignas(64) std::array<double, SirBlock::most_rows> infect_space;
  alignas(64) std::array<double, SirBlock::most_rows> recover_space;
  Eigen::Map<Field> infect{infect_space.data(), block.rows};
  Eigen::Map<Field> recover{recover_space.data(), block.rows};
  if (block.infections != nullptr && !block.carries_over)
    std::fill_n(block.infections, block.rows, 0.0);
  for (int substep = 0; substep < options.substeps; ++substep) {
    sir_rates(block, options, draw.simd(), infect.data(), recover.data());
    if (options.step == SirStep::poisson) {
      draw.poisson(infect, infect);
      draw.poisson(recover, recover);
    } else {
      draw.binomial(Eigen::Map<const Field>{block.susceptible, block.rows}, infect, infect);
      draw.binomial(Eigen::Map<const Field>{block.infected, block.rows}, recover, recover);
    }
    sir_move(block, draw.simd(), infect.data(), recover.data());
  }
}

}  // namespace daavm::detail
