// The birth-death sampler: one RSV auxiliary draw on each instruction set, and the time and memory
// of a proposal as the pattern grows. Exits with 1 if they grow more than they should.

#include "daavm/models/points.hpp"

#include <cmath>
#include <cstdio>
#include <filesystem>

#include "timing.hpp"

namespace {

using namespace daavm;

const Vector rsv_theta = Eigen::Vector4d{2.96e-4, 1.34, 11.5, 0.22};

/// The RSV disc, with `times` its area.
Window disc(double times) { return Window::disc({2000, 2000}, 1350 * std::sqrt(times)); }

PointPattern simulated(const Window& window) {
  Rng rng;
  PointPattern points;
  PointProcess{{}, window, AttractionRepulsion{}}.advance(points, rsv_theta, 60, rng);
  return points;
}

struct Cost {
  double seconds;
  double bytes;  ///< Of the chain's pattern and scratch space, for each observed point.
};

Cost draw_cost(const PointProcess& model, const Vector& at, int cycles) {
  Rng rng;
  PointPattern y;
  PointProcess::Scratch space;
  const double seconds = bench::seconds_per_call([&] {
    y = model.observed();
    model.advance(y, at, cycles, rng, space);
  });
  return {seconds, static_cast<double>(space.bytes() + y.capacity() * sizeof(Point)) /
                       static_cast<double>(model.data_size())};
}

double nanoseconds_each(const PointProcess& model, const Cost& cost) {
  return 1e9 * cost.seconds / (10 * static_cast<double>(model.data_size()));
}

void time_rsv() {
  const std::filesystem::path file = bench::data_file("rsv_1a2a.tsv");
  const bool real = std::filesystem::exists(file);
  const PointPattern points = real ? read_points(file).points : simulated(disc(1));
  std::printf("%s, %zu points\n", real ? "RSV" : "A simulated stand-in for RSV", points.size());
  for (const Simd simd : {Simd::portable, Simd::avx2, Simd::avx512}) {
    if (!simd_available(simd)) continue;
    const PointProcess model{points, disc(1), AttractionRepulsion{}, {.simd = simd}};
    const Cost cost = draw_cost(model, rsv_theta, 10);
    std::printf("  10 cycles, %-8s %7.2f ms, %5.1f ns a proposal\n", to_string(simd).data(),
                1e3 * cost.seconds, nanoseconds_each(model, cost));
  }
  const PointProcess model{points, disc(1), AttractionRepulsion{}};
  double log_h = 0;
  const double seconds = bench::seconds_per_call([&] { log_h = model.log_h(points, rsv_theta); });
  std::printf("  log h               %7.2f ms (%.4f)\n", 1e3 * seconds, log_h);
}

bool grows_linearly() {
  std::printf("At the same density\n");
  double first = 0;
  bool holds = true;
  for (const double times : {1, 10, 100}) {
    const PointProcess model{simulated(disc(times)), disc(times), AttractionRepulsion{}};
    const Cost cost = draw_cost(model, rsv_theta, 10);
    const double each = nanoseconds_each(model, cost);
    if (times == 1) first = each;
    std::printf("  %6zu points: %5.1f ns a proposal, %.2f times the first; %3.0f bytes a point\n",
                model.observed().size(), each, each / first, cost.bytes);
    holds = holds && each < 3 * first && cost.bytes < 300;
  }
  const PointProcess crowd{Window::rectangle(0, 50, 0, 50).even_points(10'000),
                           Window::rectangle(0, 4000, 0, 4000), AttractionRepulsion{}};
  const double bytes = draw_cost(crowd, rsv_theta, 1).bytes;
  std::printf("10000 points in one corner: %.0f bytes a point\n", bytes);
  return holds && bytes < 300;
}

}  // namespace

int main() {
  time_rsv();
  return grows_linearly() ? 0 : 1;
}
