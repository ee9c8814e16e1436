// What a trend adds to a proposal, and how each interaction's cycle grows with the pattern. Exits
// with 1 if either is more than it should be.

#include <cstdio>
#include <vector>

#include "daavm/models/points.hpp"
#include "timing.hpp"

namespace {

using namespace daavm;

constexpr int cycles = 10;

/// About 3,000 points for each of `times`.
Window field(double times) { return Window::rectangle(0, 1000 * times, 0, 500); }

/// `PointProcess` or `GibbsProcess`.
template <AuxiliaryModel M>
double nanoseconds_a_proposal(const M& model, const Vector& theta) {
  Rng rng;
  typename M::Data y;
  typename M::Scratch space;
  const double seconds = bench::seconds_per_call([&] {
    y = model.observed();
    model.advance(y, theta, cycles, rng, space);
  });
  return 1e9 * seconds / (cycles * static_cast<double>(model.observed().size()));
}

template <GibbsInteraction I>
GibbsProcess simulated(const I& interaction, const Vector& theta, GibbsOptions options,
                       double times) {
  Rng rng;
  MarkedPattern y;
  GibbsProcess{{}, field(times), interaction, options}.advance(y, theta, 60, rng);
  for (const int type : y.types) options.marks.push_back(options.types[type]);
  return {y.points, field(times), interaction, options};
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
  const double with = nanoseconds_a_proposal(model, theta);
  const double without = nanoseconds_a_proposal(
      PointProcess{model.observed().points, field(1), interaction}, values({beta, gamma}));
  std::printf("  %-22s %5.1f ns, and %5.1f ns with two rasters: %.2f times\n", name, without, with,
              with / without);
  return with <= 1.5 * without;
}

template <GibbsInteraction I>
bool grows_linearly(const char* name, const I& interaction, const std::vector<double>& list,
                    const GibbsOptions& options = {}) {
  const Vector theta = values(list);
  const double small = nanoseconds_a_proposal(simulated(interaction, theta, options, 1), theta);
  const double large = nanoseconds_a_proposal(simulated(interaction, theta, options, 10), theta);
  std::printf("  %-22s %5.1f ns; ten times the points cost %.1f times as much\n", name, small,
              10 * large / small);
  return large <= 1.5 * small;
}

}  // namespace

int main() {
  std::printf("A proposal\n");
  bool holds = trend_is_cheap("Strauss", Strauss{6}, 0.009, 0.4);
  holds &= trend_is_cheap("Geyer", Geyer{9, 2}, 0.003, 1.4);
  holds &= grows_linearly("Poisson", NoInteraction{}, {0.006});
  holds &= grows_linearly("Hard core", HardCore{4}, {0.008});
  holds &= grows_linearly("Strauss", Strauss{6}, {0.009, 0.4});
  holds &= grows_linearly("Strauss, periodic", Strauss{6}, {0.009, 0.4},
                          {.edge = EdgeCorrection::periodic});
  holds &= grows_linearly("Strauss, hard core", StraussHard{6, 2}, {0.009, 0.5});
  holds &= grows_linearly("Steps", PairPiece{{3, 6}}, {0.009, 0.2, 0.5});
  holds &=
      grows_linearly("Two types", Strauss{6}, {0.004, 0.004, 0.3, 0.7, 0.3}, {.types = {"a", "b"}});
  holds &= grows_linearly("Geyer", Geyer{9, 2}, {0.003, 1.4});
  holds &= grows_linearly("Area", AreaInteraction{5}, {0.004, 3});
  holds &= grows_linearly("Attraction-repulsion", AttractionRepulsion{0, 25}, {0.005, 1.3, 3, 0.9});
  return holds ? 0 : 1;
}
