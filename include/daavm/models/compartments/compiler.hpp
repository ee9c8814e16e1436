#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "daavm/io/prior_laws.hpp"
#include "daavm/models/compartments/lowering.hpp"

namespace daavm::detail::compartments {

/// The laws that describe series: those of counts, and a normal law for a column or whose
/// arguments are not constants, which is checked once the names have meanings.
inline std::vector<const Statement*> observed_laws(const ModelFile& file,
                                                   const TimeSeries& series) {
  std::vector<const Statement*> observed;
  for (const Statement& statement : file.statements()) {
    if (statement.kind != Statement::Kind::law) continue;
    std::vector<std::string> laws = prior_laws();
    laws.insert(laws.end(), {"poisson", "binomial", "negbin"});
    const Expression& law = statement.value;
    if (std::ranges::count(laws, law.word) == 0) {
      fail_in(file.options().name, statement, law.offset,
              "unknown law " + in_quotes(law.word) + suggest_name(law.word, laws));
    }
    if (statement.is_count_law() ||
        std::ranges::count(column_names(series), statement.name.text) > 0) {
      observed.push_back(&statement);
    }
  }
  const Scope scope{file, observed};
  System trial;
  Lowering lowering{scope, series, trial};
  for (const Statement* prior : scope.priors()) {
    if (prior->value.word != "normal") continue;
    const Arguments nodes = lowering.arguments_of(*prior, prior->value, 2, Lowering::When::running);
    if (((trial.graph[nodes[0]].uses | trial.graph[nodes[1]].uses) & ~uses_theta) != 0) {
      observed.push_back(prior);
    }
  }
  std::ranges::sort(observed, {}, &Statement::line);
  return observed;
}

/// Gives a file's names their meanings. A series to simulate gains the columns that it lacks.
class Compiler {
 public:
  Compiler(const ModelFile& file, TimeSeries& series)
      : series_(series),
        observed_(observed_laws(file, series)),
        scope_(file, observed_),
        lowering_(scope_, series, system_) {}

  System compile() && {
    const std::string& file = scope_.file().options().name;
    system_.compartments = scope_.compartments();
    // Every line is lowered in the file's order, so that the first mistake is the one reported.
    std::vector<NodeId> rates;
    for (const Statement& statement : scope_.file().statements()) {
      if (statement.defines()) add_definition(statement);
      if (statement.kind == Statement::Kind::start) lowering_.value_of(statement, When::start);
      if (statement.kind == Statement::Kind::arrow) {
        rates.push_back(lowering_.lower(statement, statement.value, When::running));
      }
      if (statement.kind != Statement::Kind::law) continue;
      std::ranges::count(observed_, &statement) > 0 ? add_observation(statement)
                                                    : add_prior(statement);
    }
    if (rates.empty())
      throw InputError(file + ": it needs an arrow, such as 'S -> I : beta * I / N'");
    if (observed_.empty()) {
      throw InputError(file +
                       ": it needs an observed series, such as 'cases ~ negbin(rho * I, k)'");
    }
    if (scope_.priors().empty()) {
      throw InputError(file + ": it needs a parameter, such as 'beta ~ lognormal(0, 1)'");
    }
    for (std::size_t i = 0; i < rates.size(); ++i) add_flow(i, rates[i]);
    for (std::size_t i = 0; i < system_.compartments.size(); ++i) add_compartment(i);
    make_schedules();
    return std::move(system_);
  }

 private:
  using When = Lowering::When;

  Graph& graph() { return system_.graph; }

  void refuse_noise(const Statement& statement, const Expression& value, NodeId node) {
    if ((graph()[node].uses & uses_noise) == 0) return;
    scope_.fail(statement, value.offset, "this uses noise, which belongs only in a rate");
  }

  void add_definition(const Statement& statement) {
    const NodeId node = lowering_.value_of(statement, When::running);
    if (statement.kind != Statement::Kind::derived) return;
    refuse_noise(statement, statement.value, node);
    system_.derived.push_back({statement.name.text, node});
  }

  void add_prior(const Statement& statement) {
    const Expression& law = statement.value;
    if (system_.priors.size() == max_parameters) {
      scope_.fail(statement, statement.name.offset,
                  "a model may have at most " + std::to_string(max_parameters) + " parameters");
    }
    const Arguments nodes = lowering_.arguments_of(statement, law, 2, When::running);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (graph()[nodes[i]].uses == 0) continue;
      scope_.fail(statement, law.parts[i].offset,
                  in_quotes(statement.name.text) + " is no column of the data, so this is its " +
                      "prior, and a prior's numbers must be constants");
    }
    system_.parameters.push_back(statement.name.text);
    system_.priors.push_back(make_marginal(law.word, graph()[nodes[0]].value,
                                           graph()[nodes[1]].value,
                                           scope_.place(statement, law.offset) + ": " + law.word));
  }

  std::size_t observed_column(const Statement& statement) {
    const Word& name = statement.name;
    if (std::ranges::count(system_.observations, name.text, &Observation::name) > 0) {
      scope_.fail(statement, name.offset, in_quotes(name.text) + " already has a law");
    }
    if (const auto column = column_named(series_, name.text)) return *column;
    if (!series_.is_to_simulate) {
      scope_.fail(statement, name.offset,
                  "the data have no column " + in_quotes(name.text) +
                      suggest_name(name.text, column_names(series_)));
    }
    series_.columns.push_back({name.text, std::vector<double>(series_.times.size(), not_a_number)});
    return series_.columns.size() - 1;
  }

  void add_observation(const Statement& statement) {
    using Law = Observation::Law;
    using Roles = std::vector<std::pair<std::string, Range>>;
    const Expression& law = statement.value;
    if (!statement.is_count_law() && law.word != "normal") {
      scope_.fail(statement, law.offset,
                  in_quotes(statement.name.text) + " is a column of the data, so its law must be " +
                      "poisson, binomial, negbin or normal; a parameter needs another name");
    }
    Observation seen{statement.name.text, observed_column(statement)};
    Roles roles{{"mean", non_negative}};
    if (law.word == "binomial") {
      seen.law = Law::binomial;
      roles = {{"size", head_count}, {"probability", zero_to_one}};
    } else if (law.word == "negbin") {
      seen.law = Law::negbin;
      roles.emplace_back("size", positive);
    } else if (law.word == "normal") {
      seen.law = Law::normal;
      roles = {{"mean", any_finite}, {"sd", positive}};
    }
    const Arguments nodes = lowering_.arguments_of(statement, law, roles.size(), When::running);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      refuse_noise(statement, law.parts[i], nodes[i]);
      seen.arguments.push_back({nodes[i], roles[i].second,
                                scope_.place(statement, law.parts[i].offset) + ": the " +
                                    roles[i].first + " of " + in_quotes(seen.name)});
    }
    if (seen.law == Law::normal)
      seen.log_density = normal_log_density(seen.column, nodes[0], nodes[1]);
    system_.observations.push_back(std::move(seen));
  }

  NodeId normal_log_density(std::size_t column, NodeId mean, NodeId sd) {
    Graph& g = graph();
    const NodeId z = g.make(Op::divide, g.make(Op::subtract, g.input(Op::data, column), mean), sd);
    const NodeId exponent = g.scaled(g.make(Op::multiply, z, z), -0.5);
    return g.make(Op::subtract, exponent,
                  g.make(Op::log, g.scaled(sd, std::sqrt(2 * std::numbers::pi))));
  }

  void add_flow(std::size_t index, NodeId rate) {
    const Statement& statement = *scope_.arrows()[index];
    Flow& flow = system_.flows[index];
    if (const Meaning* from = scope_.find(statement.arrow.from.text)) flow.from = from->index;
    if (const Meaning* to = scope_.find(statement.arrow.to.text)) flow.to = to->index;
    flow.text = statement.arrow.text();
    flow.rate_text = trim(std::string_view(statement.text).substr(statement.value.offset));
    flow.hazard = graph().scaled(rate, 1.0 / system_.substeps);
    system_.step_checks.push_back(
        {flow.hazard, non_negative,
         scope_.place(statement, statement.value.offset) + ": the rate of " + in_quotes(flow.text),
         static_cast<double>(system_.substeps)});
    if (!flow.from) flow.hazard = graph().make(Op::min, flow.hazard, graph().constant(max_people));
  }

  void add_compartment(std::size_t index) {
    const std::string& name = system_.compartments[index];
    const Meaning& meaning = *scope_.find(name);
    Checked& start = system_.starts.emplace_back();
    if (meaning.start != nullptr) {
      start = {lowering_.value_of(*meaning.start, When::start), head_count,
               scope_.place(*meaning.start, meaning.start->value.offset) + ": the start of " +
                   in_quotes(name)};
    } else if (std::ranges::count(system_.flows, std::optional{index}, &Flow::to) == 0) {
      system_.notices.push_back(
          {"empty_compartment",
           scope_.place(*meaning.statement, meaning.statement->arrow.from.offset) + ": " +
               in_quotes(name) + " has no start and no arrow into it, so it is always empty"});
    }
    Exit exit{.from = index};
    for (std::size_t i = system_.flows.size(); i-- > 0;) {
      Flow& flow = system_.flows[i];
      if (flow.from != index) continue;
      const bool is_last = exit.flows.empty();
      exit.hazard = is_last ? flow.hazard : graph().make(Op::add, flow.hazard, exit.hazard);
      if (!is_last) flow.share = graph().make(Op::share, flow.hazard, exit.hazard);
      exit.flows.insert(exit.flows.begin(), i);
    }
    if (!exit.flows.empty()) system_.exits.push_back(std::move(exit));
  }

  Schedule schedule_for(const Arguments& roots) {
    Schedule schedule;
    for (const NodeId id : graph().needed_by(roots)) {
      const Node& node = graph()[id];
      ((node.uses & ~uses_theta) == 0 ? schedule.fixed : schedule.moving).push_back(id);
      if (node.op == Op::parameter) std::erase(unused_, scope_.priors()[node.slot]);
    }
    return schedule;
  }

  void make_schedules() {
    unused_ = scope_.priors();
    Arguments starting;
    Arguments stepping;
    Arguments weighing;
    for (const Checked& start : system_.starts) starting.push_back(start.node);
    for (const Checked& check : system_.step_checks) stepping.push_back(check.node);
    for (const Flow& flow : system_.flows)
      stepping.insert(stepping.end(), {flow.hazard, flow.share});
    for (const Exit& exit : system_.exits) stepping.push_back(exit.hazard);
    for (const Walk& walk : system_.walks) stepping.push_back(walk.step_sd);
    for (const Observation& seen : system_.observations) {
      for (const Checked& argument : seen.arguments) weighing.push_back(argument.node);
      weighing.push_back(seen.log_density);
    }
    system_.starting = schedule_for(starting);
    system_.stepping = schedule_for(stepping);
    system_.weighing = schedule_for(weighing);
    for (const Statement* prior : unused_) {
      system_.notices.push_back({"unused_parameter", scope_.place(*prior, prior->name.offset) +
                                                         ": no rate, start or series uses " +
                                                         in_quotes(prior->name.text) +
                                                         ", so its posterior is its prior"});
    }
  }

  TimeSeries& series_;
  std::vector<const Statement*> observed_;
  Scope scope_;
  System system_;
  Lowering lowering_;
  std::vector<const Statement*> unused_;
};

}  // namespace daavm::detail::compartments
