#pragma once

#include <algorithm>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "daavm/core/random.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/sampler/walker.hpp"
#include "daavm/surrogates/gaussian_process/contrasts.hpp"

namespace daavm::detail::gp {

struct DesignPoints {
  Matrix points;  ///< A row each.
  std::int64_t simulations = 0;
};

/// The first `size` states that short AVM chains move to, from the plan's pilot draws. There are
/// fewer if the chains barely move.
inline DesignPoints avm_design(const WalkerFactory& start_walker, const Plan& plan, Index size,
                               const SetupOptions& options) {
  // Many chains from scattered starts cover more than one chain of the same length.
  const Index chains = std::min<Index>(size, 32);
  const Index p = plan.approximation.dimension();
  const Tuning tuning{Proposal{plan.approximation, ProposalKind::shaped},
                      std::max(1, plan.inner.cycles)};
  const AcceptanceTargets targets = AcceptanceTargets::of(p, false, 1);
  std::vector<std::vector<Vector>> states(chains);
  std::vector<std::int64_t> simulations(chains);
  parallel_for(chains, options, [&](std::ptrdiff_t chain) {
    Rng rng = Rng{options.seed}.stream("avm design", chain);
    const Index start = chain * plan.pilot_draws.rows() / chains;
    const Walker walker = start_walker(plan.pilot_draws.row(start).transpose(), tuning, rng);
    const Index wanted = (size + chain) / chains;
    for (Index step = 0; std::ssize(states[chain]) < wanted && step < 100 + 20 * wanted; ++step) {
      const StepInfo info = walker.step(rng);
      walker.state->proposer.adapt(info.accepted(), false, targets);
      simulations[chain] += int{info.reached_stage_two()};
      if (info.accepted()) states[chain].push_back(walker.state->theta());
    }
  });
  DesignPoints design{Matrix(size, p), std::reduce(simulations.begin(), simulations.end())};
  Index row = 0;
  for (const std::vector<Vector>& chain : states) {
    for (const Vector& theta : chain) design.points.row(row++) = theta;
  }
  design.points.conservativeResize(row, p);
  return design;
}

/// A column a point, in a box around 0. Each of `size` equal slices of each side holds one.
inline Matrix latin_hypercube(const Vector& half_widths, Index size, Rng& rng) {
  Matrix points(half_widths.size(), size);
  for (Index side = 0; side < points.rows(); ++side) {
    for (Index i = 0; i < size; ++i) {
      const double share = (static_cast<double>(i) + rng.uniform()) / static_cast<double>(size);
      points(side, i) = (2 * share - 1) * half_widths[side];
      std::swap(points(side, i),
                points(side, boost::random::uniform_int_distribution<Index>{0, i}(rng)));
    }
  }
  return points;
}

/// The parameters behind standardised points. One outside the support is drawn in to the centre.
inline Matrix unwhitened(const Gaussian& shape, const Coordinates& support, Matrix points) {
  Vector theta(shape.dimension());
  for (Index i = 0; i < points.cols(); ++i) {
    Vector white = points.col(i);
    do {
      shape.unwhiten(white, theta);
      white /= 2;
    } while (!support.contains(theta) && white.norm() > 1e-12);
    points.col(i) = theta;
  }
  return points;
}

/// The paper's design, in the coordinates where `shape` is standard normal. It simulates on a Latin
/// hypercube 10 sd each way, accepts the points whose data come near the observed, and lays the
/// design in the box around those. The summary statistic is the gradient of log h at the centre.
///
/// With several parameters next to nothing is accepted from so wide a box. So it first shrinks to
/// the nearest draws, round by round, until half are within the tolerance. The box keeps its
/// centre and ends at the nearer edge, because on a side where the data stop changing, as when a
/// network empties, points are accepted however far out they lie.
inline DesignPoints abc_design(const Contrasts& contrasts, const Gaussian& shape,
                               const Coordinates& support, Index size, std::uint64_t seed) {
  const Index p = shape.dimension();
  const Index draws = 100 + 30 * p;
  const double tolerance =
      2 * static_cast<double>(p);  // The mean squared distance under the posterior.
  constexpr double step = 0.1;
  constexpr double narrowest = 1.5;
  Matrix steps = Matrix::Zero(p, 2 * p);
  for (Index i = 0; i < p; ++i) {
    steps(i, i) = step;
    steps(i, p + i) = -step;
  }
  const Matrix probes = unwhitened(shape, support, steps);

  Vector half_widths = Vector::Constant(p, 10);
  Rng rng = Rng{seed}.stream("abc design");
  std::int64_t simulations = 0;
  for (int round = 0; round < 12; ++round) {
    const Matrix tried = latin_hypercube(half_widths, draws, rng);
    const Matrix values =
        contrasts(unwhitened(shape, support, tried), probes, rng.stream("round", round));
    simulations += draws;
    std::vector<std::pair<double, Index>> ranked;
    Index accepted = 0;
    for (Index draw = 0; draw < draws; ++draw) {
      double distance = 0;
      for (Index i = 0; i < p; ++i)
        distance += std::pow((values(i, draw) - values(p + i, draw)) / (2 * step), 2);
      ranked.emplace_back(std::isnan(distance) ? infinity : distance, draw);
      accepted += int{distance < tolerance};
    }
    std::sort(ranked.begin(), ranked.end());
    Matrix nearest(p, std::max(accepted, draws / 8));
    for (Index i = 0; i < nearest.cols(); ++i) nearest.col(i) = tried.col(ranked[i].second);

    const bool is_last = 2 * accepted >= draws || half_widths.maxCoeff() <= narrowest;
    const Moments moments = column_moments(nearest);
    for (Index i = 0; i < p; ++i) {
      // Before the last round, a little over the edge of a uniform with the nearest's moments.
      const double reach =
          is_last ? std::min(-nearest.row(i).minCoeff(), nearest.row(i).maxCoeff())
                  : std::sqrt(3.5 * moments.covariance(i, i)) - std::abs(moments.mean[i]);
      half_widths[i] = std::clamp(reach, narrowest, half_widths[i]);
    }
    if (is_last) break;
  }
  return {unwhitened(shape, support, latin_hypercube(half_widths, size, rng)).transpose(),
          simulations};
}

}  // namespace daavm::detail::gp
