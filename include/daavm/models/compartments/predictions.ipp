#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cstdint>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/random.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/compartments/predictions.hpp"
#include "daavm/models/compartments/process.hpp"
#include "daavm/models/state_space/bands.hpp"
#include "daavm/models/state_space/particle_filter.hpp"

namespace daavm {

namespace detail::compartments {

/// Every node's value for one particle at the end of a row. With no path, only what theta fixes.
inline void evaluate_plainly(const CompartmentModel& model, const Vector& theta, const Matrix* path,
                             Index row, std::vector<double>& values) {
  const Graph& graph = model.system().graph;
  values.resize(graph.size());
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    const auto& [a, b, c] = node.arguments;
    const auto slot = static_cast<Index>(node.slot);
    if (path == nullptr && (node.uses & ~uses_theta) != 0) continue;
    values[id] = node.op == Op::constant    ? node.value
                 : node.op == Op::parameter ? theta[slot]
                 : node.op == Op::time      ? model.series().times[row]
                 : node.op == Op::data      ? model.series().columns[node.slot].values[row]
                 : node.op == Op::field     ? (*path)(row, slot)
                                            : apply(node.op, values[a], values[b], values[c]);
  }
}

inline double draw_observation(Observation::Law law, double first, double second, Variates& draw) {
  if (law == Observation::Law::normal) return first + second * standard_normal(draw.rng());
  Eigen::Map<Field> value{&first, 1};
  if (law == Observation::Law::binomial) {
    draw.binomial(value, Eigen::Map<Field>{&second, 1}, value);
    return first;
  }
  if (law == Observation::Law::negbin) {
    first *= boost::random::gamma_distribution<double>{second}(draw.rng()) / second;
  }
  first = std::min(first, max_people);
  draw.poisson(value, value);
  return first;
}

inline bool is_fixed(const System& system, const Derived& quantity) {
  return (system.graph[quantity.node].uses & ~uses_theta) == 0;
}

inline Trajectories blank_trajectories(const CompartmentModel& model, Index columns) {
  const System& system = model.system();
  const Matrix blank = Matrix::Constant(model.times(), columns, not_a_number);
  Trajectories all;
  for (const Observation& seen : system.observations) all.series.push_back({seen.name, blank});
  for (const std::string& name : system.compartments) all.hidden.push_back({name, blank});
  for (const Derived& quantity : system.derived) {
    if (!is_fixed(system, quantity)) all.hidden.push_back({quantity.name, blank});
  }
  return all;
}

/// Fills one column of `all` from a hidden path.
inline void record_path(const CompartmentModel& model, const Vector& theta, const Matrix& path,
                        Variates& draw, Index column, Trajectories& all) {
  const System& system = model.system();
  std::vector<double> values;
  for (Index row = 0; row < path.rows(); ++row) {
    evaluate_plainly(model, theta, &path, row, values);
    for (std::size_t i = 0; const Observation& seen : system.observations) {
      for (const Checked& argument : seen.arguments) {
        if (argument.range.contains(values[argument.node])) continue;
        refuse_value(system, argument, values[argument.node], model.series().times[row], theta);
      }
      all.series[i++].values(row, column) = draw_observation(
          seen.law, values[seen.arguments.front().node], values[seen.arguments.back().node], draw);
    }
    Index i = 0;
    for (; i < std::ssize(system.compartments); ++i)
      all.hidden[i].values(row, column) = path(row, i);
    for (const Derived& quantity : system.derived) {
      if (!is_fixed(system, quantity)) all.hidden[i++].values(row, column) = values[quantity.node];
    }
  }
}

/// The bands of the columns that were filled. A row with a NaN among them has none.
inline Matrix bands_of(const Matrix& values, const std::vector<char>& is_filled) {
  Matrix bands = Matrix::Constant(values.rows(), 3, not_a_number);
  Matrix kept(1, std::ranges::count(is_filled, 1));
  for (Index row = 0; row < values.rows() && kept.size() > 0; ++row) {
    for (Index column = 0, next = 0; column < values.cols(); ++column) {
      if (is_filled[column] != 0) kept(next++) = values(row, column);
    }
    if (std::any_of(kept.data(), kept.data() + kept.size(), [](double x) { return std::isnan(x); }))
      continue;
    const Matrix points = row_bands(kept);
    for (Index i = 0; i < 3; ++i) bands(row, i) = points(i);
  }
  return bands;
}

inline void require_fit_of(const CompartmentModel& model, const Fit& fit) {
  if (fit.names != model.parameter_names()) throw InputError("this fit is of another model");
}

}  // namespace detail::compartments

DAAVM_INLINE Trajectories simulate_trajectories(const CompartmentModel& model, const Vector& theta,
                                                Rng& rng) {
  namespace parts = detail::compartments;
  const parts::System& system = model.system();
  if (theta.size() != std::ssize(system.parameters)) {
    throw InputError("theta needs a value for each of " + detail::join(system.parameters));
  }
  Variates draw{rng, model.simd()};
  Particles parameters(Index{1}, theta.size());
  std::copy_n(theta.data(), theta.size(), parameters.data());
  Particles state = Particles::Zero(1, static_cast<Index>(system.fields));
  Matrix path(model.times(), state.cols());
  parts::Run run{system, model.series(), parts::Purpose::path, model.simd()};
  run.start(state, parameters, draw);
  for (Index row = 0; row < model.times(); ++row) {
    run.step(state, row, parameters, draw);
    for (Index field = 0; field < state.cols(); ++field) path(row, field) = state(field);
  }
  Trajectories one = parts::blank_trajectories(model, 1);
  parts::record_path(model, theta, path, draw, 0, one);
  return one;
}

DAAVM_INLINE Trajectories trajectory_bands(const CompartmentModel& model, const Fit& fit,
                                           const SetupOptions& options) {
  namespace parts = detail::compartments;
  constexpr double most_paths = 199;
  constexpr int fewest_particles = 128;  // A path's bias falls with the particles.
  parts::require_fit_of(model, fit);
  const Matrix draws = fit.draws();
  if (draws.rows() == 0) throw InputError("bands need a fit that has draws");

  const parts::System& system = model.system();
  const auto width =
      static_cast<double>(system.fields + system.derived.size() + system.observations.size());
  const double room =
      std::max(1.0, detail::max_path_values / 10 / width / static_cast<double>(model.times()));
  const auto paths = static_cast<Index>(std::min(most_paths, room));
  const auto particles = static_cast<int>(
      std::min<double>(std::max({fit.inner.cycles, fit.inner.advised, fewest_particles}), room));

  Trajectories all = parts::blank_trajectories(model, paths);
  std::vector<char> is_filled(static_cast<std::size_t>(paths));
  detail::parallel_for(paths, options, [&](Index i) {
    Rng rng = Rng{options.seed}.stream("path", static_cast<std::uint64_t>(i));
    const Vector theta = draws.row(i * draws.rows() / paths);
    if (const std::optional<Matrix> path = model.draw_path(theta, particles, rng)) {
      Variates draw{rng, model.simd()};
      parts::record_path(model, theta, *path, draw, i, all);
      is_filled[i] = 1;
    }
  });
  for (std::vector<NamedValues>* group : {&all.series, &all.hidden}) {
    for (NamedValues& one : *group) one.values = parts::bands_of(one.values, is_filled);
  }
  return all;
}

DAAVM_INLINE std::vector<NamedValues> derived_draws(const CompartmentModel& model, const Fit& fit) {
  namespace parts = detail::compartments;
  parts::require_fit_of(model, fit);
  std::vector<Matrix> parameters;
  for (Index j = 0; j < std::ssize(fit.names); ++j) parameters.push_back(fit.by_chain(j));
  std::vector<NamedValues> derived;
  std::vector<parts::NodeId> nodes;
  for (const parts::Derived& quantity : model.system().derived) {
    if (!parts::is_fixed(model.system(), quantity)) continue;
    derived.push_back({quantity.name, parameters[0]});
    nodes.push_back(quantity.node);
  }
  Vector theta(std::ssize(parameters));
  std::vector<double> values;
  for (Index at = 0; at < parameters[0].size() && !nodes.empty(); ++at) {
    for (Index j = 0; j < theta.size(); ++j) theta[j] = parameters[j](at);
    parts::evaluate_plainly(model, theta, nullptr, 0, values);
    for (std::size_t i = 0; i < nodes.size(); ++i) derived[i].values(at) = values[nodes[i]];
  }
  return derived;
}

}  // namespace daavm
