// Nanoseconds a site for each Potts kernel, instruction set and size.

#include <cstdio>

#include "daavm/models/potts/model.hpp"
#include "timing.hpp"

namespace {

using namespace daavm;

/// Times auxiliary draws as a fit makes them: a copy of the data, 10 cycles and the statistic.
double nanoseconds_a_site(Index side, const PottsOptions& options, double coupling) {
  constexpr int cycles = 10;
  const Vector theta = Vector::Constant(1, coupling);
  const Potts model{Lattice{side, side}, options};
  Potts::Scratch scratch = model.scratch();
  Rng rng;
  Lattice settled = model.observed();
  model.advance(settled, theta, side > 1000 ? cycles : 200, rng, scratch);
  Lattice y = settled;
  volatile double statistic = 0;
  const auto draw = [&] {
    y = settled;
    model.advance(y, theta, cycles, rng, scratch);
    statistic = model.statistics(y)[0];
  };
  const double seconds =
      side > 1000 ? bench::seconds_of(draw) : bench::seconds_per_call(draw, 0.02);
  return 1e9 * seconds / static_cast<double>(cycles * side * side);
}

void report(Index side, int colors, double theta, Simd simd) {
  if (!simd_available(simd)) return;
  std::printf("%5td %7d %6.2f %9s", side, colors, theta, to_string(simd).data());
  for (const PottsKernel kernel : {PottsKernel::gibbs, PottsKernel::swendsen_wang}) {
    std::printf(" %7.3f", nanoseconds_a_site(side, {colors, Boundary::torus, kernel, simd}, theta));
  }
  std::printf("\n");
}

}  // namespace

int main() {
  std::printf("Potts on a torus, ns a site\n side colours  theta      simd   gibbs      sw\n");
  for (const Simd simd : {Simd::avx512, Simd::avx2, Simd::portable}) report(32, 4, 0.8, simd);
  for (const Index side : {33, 128, 512, 4096}) report(side, 4, 0.8, best_simd());
  report(64, 3, 1.0, best_simd());
  report(64, 250, 2.0, best_simd());
}
