// What a trend adds to a proposal, and how each interaction's cycle grows with the pattern. Exits
// with 1 if either is more than it should be. With `large`, the pattern grows from 30,000 points,
// and not from 3,000.

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <functional>
#include <numeric>
#include <string_view>
#include <vector>

#include "daavm/models/points.hpp"

namespace {

using namespace daavm;

constexpr int cycles_a_draw = 10;

constexpr double tile_width = 1000;

/// About 3,000 points for each of `tiles`.
Window field(int tiles) { return Window::rectangle(0, tile_width * tiles, 0, 500); }

/// The processor time of a proposal, in auxiliary draws of a `PointProcess` or a `GibbsProcess`.
template <AuxiliaryModel M>
double nanoseconds_a_proposal(const M& model, const Vector& theta) {
  constexpr std::size_t least_proposals = 250'000;
  Rng rng;
  typename M::Scratch space;
  typename M::Data y = model.observed();
  model.advance(y, theta, 1, rng, space);
  std::size_t proposals = 0;
  const std::clock_t start = std::clock();
  for (; proposals < least_proposals; proposals += cycles_a_draw * model.observed().size()) {
    y = model.observed();
    model.advance(y, theta, cycles_a_draw, rng, space);
  }
  return 1e9 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
         static_cast<double>(proposals);
}

struct Comparison {
  double nanoseconds;  ///< Of the first.
  double ratio;        ///< Of the second to the first.
};

/// The two take turns, so that other work on the machine slows both. It gives the median ratio.
Comparison compare(const std::function<double()>& first, const std::function<double()>& second) {
  std::array<Comparison, 3> turns{};
  for (Comparison& turn : turns) {
    turn.nanoseconds = first();
    turn.ratio = second() / turn.nanoseconds;
  }
  std::ranges::sort(turns, {}, &Comparison::ratio);
  return turns[turns.size() / 2];
}

/// Its data are copies of one pattern from a torus, in a random order.
template <GibbsInteraction I>
GibbsProcess simulated(const I& interaction, const Vector& theta, GibbsOptions options, int tiles) {
  Rng rng;
  MarkedPattern tile;
  GibbsOptions torus = options;
  torus.edge = EdgeCorrection::periodic;
  GibbsProcess{{}, field(1), interaction, torus}.advance(tile, theta, 30, rng);
  std::vector<std::size_t> order(tile.size() * static_cast<std::size_t>(tiles));
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::shuffle(order.begin(), order.end(), rng);
  PointPattern points;
  for (const std::size_t k : order) {
    const std::size_t copy = k / tile.size();
    const std::size_t i = k % tile.size();
    points.push_back({tile.points[i].x + tile_width * static_cast<double>(copy), tile.points[i].y});
    if (!tile.types.empty()) options.marks.push_back(options.types[tile.types[i]]);
  }
  return {points, field(tiles), interaction, options};
}

Vector values(const std::vector<double>& list) {
  return Eigen::Map<const Vector>(list.data(), std::ssize(list));
}

template <PointInteraction I>
bool trend_is_cheap(const char* name, const I& interaction, double beta, double gamma) {
  Rng rng;
  GibbsOptions options{.trend = "~a + b"};
  for (const char* covariate : {"a", "b"}) {
    Matrix cells(100, 200);
    for (double& cell : cells.reshaped()) cell = rng.uniform() - 0.5;
    options.covariates.push_back({covariate, cells});
  }
  const Vector theta = values({beta, 0.5, -0.5, gamma});
  const GibbsProcess model = simulated(interaction, theta, options, 1);
  const PointProcess flat{model.observed().points, field(1), interaction};
  const Vector flat_theta = values({beta, gamma});
  const auto [without, ratio] = compare([&] { return nanoseconds_a_proposal(flat, flat_theta); },
                                        [&] { return nanoseconds_a_proposal(model, theta); });
  std::printf("  %-22s %5.1f ns; two rasters make it %.2f times as dear\n", name, without, ratio);
  return ratio <= 1.5;
}

template <GibbsInteraction I>
bool grows_linearly(int tiles, const char* name, const I& interaction,
                    const std::vector<double>& list, const GibbsOptions& options = {}) {
  const Vector theta = values(list);
  const GibbsProcess small = simulated(interaction, theta, options, tiles);
  const GibbsProcess large = simulated(interaction, theta, options, 10 * tiles);
  const auto [time, ratio] = compare([&] { return nanoseconds_a_proposal(small, theta); },
                                     [&] { return nanoseconds_a_proposal(large, theta); });
  std::printf("  %-22s %5.1f ns; ten times the points cost %.1f times as much\n", name, time,
              10 * ratio);
  return ratio <= 1.5;
}

}  // namespace

int main(int argc, char** argv) {
  const int tiles = argc > 1 && std::string_view(argv[1]) == "large" ? 10 : 1;
  std::printf("A proposal\n");
  bool holds = trend_is_cheap("Strauss", Strauss{6}, 0.009, 0.4);
  holds &= trend_is_cheap("Geyer", Geyer{9, 2}, 0.003, 1.4);
  holds &= grows_linearly(tiles, "Poisson", NoInteraction{}, {0.006});
  holds &= grows_linearly(tiles, "Hard core", HardCore{4}, {0.008});
  holds &= grows_linearly(tiles, "Strauss", Strauss{6}, {0.009, 0.4});
  holds &= grows_linearly(tiles, "Strauss, periodic", Strauss{6}, {0.009, 0.4},
                          {.edge = EdgeCorrection::periodic});
  holds &= grows_linearly(tiles, "Strauss, hard core", StraussHard{6, 2}, {0.009, 0.5});
  holds &= grows_linearly(tiles, "Steps", PairPiece{{3, 6}}, {0.009, 0.2, 0.5});
  holds &= grows_linearly(tiles, "Two types", Strauss{6}, {0.004, 0.004, 0.3, 0.7, 0.3},
                          {.types = {"a", "b"}});
  holds &= grows_linearly(tiles, "Geyer", Geyer{9, 2}, {0.003, 1.4});
  holds &= grows_linearly(tiles, "Area", AreaInteraction{5}, {0.004, 3});
  holds &= grows_linearly(tiles, "Attraction-repulsion", AttractionRepulsion{0, 25},
                          {0.005, 1.3, 3, 0.9});
  return holds ? 0 : 1;
}
