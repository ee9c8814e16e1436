#pragma once

#include "daavm/simd/processor.hpp"

namespace daavm {

enum class Boundary { free, torus };

/// What one inner cycle does. Swendsen-Wang has no form for a negative theta, where every choice
/// is a Gibbs sweep.
enum class PottsKernel {
  automatic,  ///< A Gibbs sweep, and near or above the critical value a Swendsen-Wang step too.
  gibbs,
  swendsen_wang,
};

struct PottsOptions {
  int colors = 2;
  Boundary boundary = Boundary::free;
  PottsKernel kernel = PottsKernel::automatic;
  Simd simd = best_simd();  ///< The draws do not depend on it.
};

}  // namespace daavm
