// Nanoseconds a site for each Potts kernel, instruction set and size.

#include <cmath>
#include <cstdio>
#include <utility>
#include <vector>

#include "daavm/models/potts/graph_model.hpp"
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

/// The same with a field of an intercept and a covariate, whose weights each draw works out anew.
void report_field(const char* name, const SiteGraph& graph, int colors, double coupling) {
  constexpr int cycles = 10;
  const Index sites = graph.sites();
  FieldTerms terms{Matrix::Ones(sites, 2), {"", "x"}};
  for (Index site = 0; site < sites; ++site) terms.values(site, 1) = std::sin(site);
  Vector theta = Vector::Constant(2 * colors - 1, 0.05);
  theta[0] = coupling;
  std::printf("%-28s %7d %6.2f", name, colors, coupling);
  for (const PottsKernel kernel : {PottsKernel::gibbs, PottsKernel::swendsen_wang}) {
    const GraphPotts model{
        graph, std::vector<int>(sites), {.colors = colors, .kernel = kernel}, terms};
    GraphPotts::Scratch scratch;
    Rng rng;
    GraphPotts::Data settled = model.observed(), y = settled;
    model.advance(settled, theta, 50, rng, scratch);
    const auto draw = [&] {
      y = settled;
      model.advance(y, theta, cycles, rng, scratch);
    };
    std::printf(" %7.3f",
                1e9 * bench::seconds_per_call(draw, 0.02) / static_cast<double>(cycles * sites));
  }
  std::printf("\n");
}

SiteGraph as_edge_list(const SiteGraph& grid) {
  std::vector<std::pair<Index, Index>> edges;
  for (const auto& [a, b] : grid.pairs()) edges.emplace_back(a, b);
  return {grid.sites(), edges};
}

}  // namespace

int main() {
  std::printf("With a field, ns a site\n%-28s colours  theta   gibbs      sw\n", "sites");
  report_field("32 by 32", SiteGraph{{32, 32}}, 4, 0.8);
  report_field("32 by 32, as a graph", as_edge_list(SiteGraph{{32, 32}}), 4, 0.8);
  report_field("256 by 256", SiteGraph{{256, 256}}, 4, 0.8);
  report_field("256 by 256", SiteGraph{{256, 256}}, 2, 0.6);
  report_field("256 by 256, as a graph", as_edge_list(SiteGraph{{256, 256}}), 4, 0.8);
  report_field("256 by 256, hexagonal", SiteGraph{{256, 256, 1, Neighbours::hexagonal}}, 4, 0.5);
  report_field("256 by 256, 8 neighbours", SiteGraph{{256, 256, 1, Neighbours::eight}}, 4, 0.4);
  report_field("40 cubed, 26 neighbours", SiteGraph{{40, 40, 40, Neighbours::twenty_six}}, 4, 0.1);

  std::printf("Potts on a torus, ns a site\n side colours  theta      simd   gibbs      sw\n");
  for (const Simd simd : {Simd::avx512, Simd::avx2, Simd::portable}) report(32, 4, 0.8, simd);
  for (const Index side : {33, 128, 512, 4096}) report(side, 4, 0.8, best_simd());
  report(64, 3, 1.0, best_simd());
  report(64, 250, 2.0, best_simd());
  return 0;
}
