#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/filter_seeds.hpp"
#include "daavm/models/compartments/changes.hpp"
#include "daavm/models/compartments/registers.hpp"
#include "daavm/models/compartments/timeline.hpp"
#include "daavm/models/state_space/particle_sorter.hpp"
#include "daavm/models/state_space/rate_sampler.hpp"
#include "daavm/models/state_space/weights.hpp"

namespace daavm::detail::compartments {

enum class Purpose {
  estimate,  ///< Of the likelihood. No particle is followed, so they may change places.
  path,
  swarm,  ///< Each particle has a theta of its own.
};

/// One pass of a system over its rows, with the members of a `StateSpaceProcess`. It takes the
/// particles a block at a time through all the substeps of a row.
class Run {
 public:
  /// The system and series must outlive this.
  Run(const System& system, const TimeSeries& series, Purpose purpose, Simd simd)
      : system_(system),
        series_(series),
        last_spanned_(series.spans ? last_observed(system, series) : -1),
        is_swarm_(purpose == Purpose::swarm),
        sorts_(purpose == Purpose::estimate),
        simd_(simd),
        registers_(system, is_swarm_ ? uses_state | uses_theta : uses_state, simd),
        changes_(changes_of(system)),
        moves_(system.flows.size() + 1) {}

  /// Each row then takes its random numbers from these, which must outlive the run.
  void follow(const FilterSeeds& seeds) { seeds_ = &seeds; }

  void start(Particles& x, const Particles& theta, Variates& draw) {
    sampler_.emplace(draw);
    Block block{x, theta, 0, time_before(series_, 0)};
    if (!is_swarm_) {
      for (const Schedule* schedule : {&system_.starting, &system_.stepping, &system_.weighing}) {
        evaluate(schedule->fixed, block);
      }
    }
    while (enter_next(block, system_.starting)) {
      evaluate(system_.starting.moving, block);
      for (Index field = 0; const Checked& start : system_.starts) {
        copy(checked(start, block), block.rows, &x(block.first, field++));
      }
    }
  }

  void step(Particles& x, Index row, const Particles& theta, Variates& draw) {
    if (seeds_ != nullptr) {
      draw.rng() = stream_at(*seeds_, row, std::ssize(series_.times));
      sampler_->reseed(draw.rng());
    }
    const double begin = time_before(series_, row);
    const Index substeps = substeps_before(series_, row, system_.substeps);
    const bool runs_on = row > 0 && row <= last_spanned_ && !observes(system_, series_, row - 1);
    for (const Flow& flow : system_.flows) {
      if (flow.counter && !runs_on)
        std::fill_n(&x(0, static_cast<Index>(*flow.counter)), x.rows(), 0.0);
    }
    for (Block block{x, theta, row, begin}; enter_next(block, system_.stepping);) {
      for (Index done = 0; done < substeps; ++done) {
        block.time = begin + static_cast<double>(done) / system_.substeps;
        evaluate(system_.stepping.moving, block);
        for (const Checked& check : system_.step_checks) checked(check, block);
        draw_moves(block);
        drift(block, x);
        move(block, x);
      }
    }
    if (sorts_ && observes(system_, series_, row)) sort(x);
  }

  void weigh(const Particles& x, Index row, const Particles& theta, Weights& weights) {
    const auto value = [&](const Observation& seen) {
      return series_.columns[seen.column].values[row];
    };
    const auto is_missing = [&](const Observation& seen) { return std::isnan(value(seen)); };
    if (!observes(system_, series_, row)) return;
    arguments_.resize(x.rows(), 2 * std::ssize(system_.observations));
    for (Block block{x, theta, row, series_.times[row]}; enter_next(block, system_.weighing);) {
      evaluate(system_.weighing.moving, block);
      for (Index i = 0; i < std::ssize(system_.observations); ++i) {
        const Observation& seen = system_.observations[i];
        if (is_missing(seen)) continue;
        for (Index column = 2 * i; const Checked& argument : seen.arguments) {
          copy(checked(argument, block), block.rows, &arguments_(block.first, column++));
        }
        if (seen.law != Law::normal) continue;
        const Operand log_density = registers_[seen.log_density];
        for (Index j = 0; j < block.rows; ++j) weights.log()[block.first + j] += log_density[j];
      }
    }
    for (Index i = 0; i < std::ssize(system_.observations); ++i) {
      const Observation& seen = system_.observations[i];
      if (is_missing(seen)) continue;
      const Eigen::Map<const Field> first{&arguments_(0, 2 * i), x.rows()};
      const Eigen::Map<const Field> second{&arguments_(0, 2 * i + 1), x.rows()};
      if (seen.law == Law::poisson) weights.observe_poisson(value(seen), first);
      if (seen.law == Law::binomial) weights.observe_binomial(value(seen), first, second);
      if (seen.law == Law::negbin) weights.observe_negative_binomial(value(seen), first, second);
    }
  }

 private:
  using Law = Observation::Law;

  /// A run of particles at one moment.
  struct Block {
    const Particles& x;
    const Particles& theta;
    Index row;
    double time;
    Index first = 0;
    Index rows = 0;

    [[nodiscard]] const double* field(std::size_t index) const {
      return &x(first, static_cast<Index>(index));
    }
  };

  static void copy(Operand from, Index rows, double* to) {
    if (from.is_shared()) {
      Eigen::Map<Field>{to, rows}.setConstant(from[0]);
    } else {
      std::copy_n(from.values, rows, to);
    }
  }

  /// False once every block has had its turn.
  bool enter_next(Block& block, const Schedule& schedule) {
    block.first += block.rows;
    block.rows = std::min(block_rows, block.x.rows() - block.first);
    if (block.rows > 0 && is_swarm_) evaluate(schedule.fixed, block);
    return block.rows > 0;
  }

  void evaluate(const std::vector<NodeId>& nodes, const Block& block) {
    for (const NodeId id : nodes) {
      const Node& node = system_.graph[id];
      if (node.op > Op::noise) {
        registers_.compute(id, block.rows);
      } else if (node.op == Op::field) {
        registers_.point(id, block.field(node.slot));
      } else if (node.op == Op::noise) {
        sampler_->unit_gammas(registers_[node.arguments[0]], block.rows, registers_.home(id));
      } else if (node.op == Op::parameter) {
        const double* const values = &block.theta(block.first, static_cast<Index>(node.slot));
        is_swarm_ ? registers_.point(id, values) : registers_.set(id, *values);
      } else if (node.op == Op::data) {
        registers_.set(id, series_.columns[node.slot].values[block.row]);
      } else {
        registers_.set(id, node.op == Op::time ? block.time : node.value);
      }
    }
  }

  Operand checked(const Checked& check, const Block& block) const {
    if (const auto at = registers_.first_outside(check.node, check.range, block.rows)) {
      Vector theta(block.theta.cols());
      for (Index j = 0; j < theta.size(); ++j) theta[j] = block.theta(block.first + *at, j);
      refuse_value(system_, check, registers_[check.node][*at], block.time, theta);
    }
    return registers_[check.node];
  }

  /// Those who leave a compartment are shared out arrow by arrow, and the last takes the rest.
  void draw_moves(const Block& block) {
    const Index rows = block.rows;
    for (const Exit& exit : system_.exits) {
      double* const rest = moves_[exit.flows.back()].data();
      sampler_->leavers(block.field(exit.from), registers_[exit.hazard], rows, rest);
      for (std::size_t i = 0; i + 1 < exit.flows.size(); ++i) {
        double* const taken = moves_[exit.flows[i]].data();
        sampler_->binomials(rest, registers_[system_.flows[exit.flows[i]].share], rows, taken);
        Eigen::Map<Field>{rest, rows} -= Eigen::Map<Field>{taken, rows};
      }
    }
    for (std::size_t i = 0; i < system_.flows.size(); ++i) {
      const Flow& flow = system_.flows[i];
      if (!flow.from) sampler_->poissons(registers_[flow.hazard], rows, moves_[i].data());
    }
  }

  void drift(const Block& block, Particles& x) {
    for (const Walk& walk : system_.walks) {
      sampler_->normals(block.rows, steps_.data());
      const Operand sd = registers_[walk.step_sd];
      double* const position = &x(block.first, static_cast<Index>(walk.field));
      for (Index i = 0; i < block.rows; ++i) position[i] += sd[i] * steps_[i];
    }
  }

  void move(const Block& block, Particles& x) const {
    with_lanes(simd_, [&, rows = block.rows]<LaneVector L>() DAAVM_LANEWISE {
      for (const Change& change : changes_) {
        double* const field = &x(block.first, change.field);
        const double* const gain = moves_[change.gain].data();
        const double* const loss = moves_[change.loss].data();
        Index i = 0;
        for (; i + L::width <= rows; i += L::width) {
          min(L::load(field + i) - L::load(loss + i) + L::load(gain + i), L{max_people})
              .store(field + i);
        }
        for (; i < rows; ++i) field[i] = std::min(field[i] - loss[i] + gain[i], max_people);
      }
    });
  }

  /// By how many are due to move at rates that the state does not change. In an epidemic that
  /// counts the infected, on whom the coming rows depend most.
  void sort(Particles& x) {
    keys_.setZero(x.rows());
    for (const Exit& exit : system_.exits) {
      const Operand hazard = registers_[exit.hazard];
      if (hazard.is_shared())
        keys_ += std::min(hazard[0], 1.0) * x.col(static_cast<Index>(exit.from));
    }
    sorter_.sort(keys_, x);
  }

  const System& system_;
  const TimeSeries& series_;
  Index last_spanned_;  ///< After it, flows start again at each row.
  bool is_swarm_;
  bool sorts_;
  Simd simd_;
  Registers registers_;
  const FilterSeeds* seeds_ = nullptr;
  std::optional<RateSampler> sampler_;
  std::vector<Change> changes_;
  std::vector<BlockColumn> moves_;  ///< Along each flow in this substep, and then zeros.
  BlockColumn steps_{};
  ParticleSorter sorter_;
  Field keys_;
  Particles arguments_;  ///< Two columns for each observed series.
};

/// A `StateSpaceProcess` that stands for a run, which must outlive it.
struct Process {
  const System* system;
  const TimeSeries* series;
  Run* run;

  [[nodiscard]] std::vector<std::string> parameter_names() const { return system->parameters; }
  [[nodiscard]] Index fields() const { return static_cast<Index>(system->fields); }
  [[nodiscard]] Index times() const { return std::ssize(series->times); }
  void start(Particles& x, const Particles& theta, Variates& draw) const {
    run->start(x, theta, draw);
  }
  void step(Particles& x, Index row, const Particles& theta, Variates& draw) const {
    run->step(x, row, theta, draw);
  }
  void weigh(const Particles& x, Index row, const Particles& theta, Weights& weights) const {
    run->weigh(x, row, theta, weights);
  }
  [[nodiscard]] std::string explain_zero(Index row) const {
    std::vector<std::string> values;
    for (const Observation& seen : system->observations) {
      const double value = series->columns[seen.column].values[row];
      if (!std::isnan(value)) values.push_back(in_quotes(seen.name) + " = " + to_text(value, 15));
    }
    return "no simulated epidemic can produce " + join(values) + " at " + row_text(*series, row) +
           "; check the population and the start, or observe it as negbin with a mean that is " +
           "never 0, such as negbin(rho * I + 0.1, k)";
  }
};

}  // namespace daavm::detail::compartments
