#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "daavm/models/compartments/functions.hpp"
#include "daavm/models/compartments/scope.hpp"
#include "daavm/models/compartments/system.hpp"
#include "daavm/models/compartments/time_series.hpp"

namespace daavm::detail::compartments {

inline std::optional<std::size_t> column_named(const TimeSeries& series, const std::string& name) {
  const auto found = std::ranges::find(series.columns, name, &TimeSeries::Column::name);
  if (found == series.columns.end()) return std::nullopt;
  return found - series.columns.begin();
}

inline std::vector<std::string> column_names(const TimeSeries& series) {
  std::vector<std::string> names = series.unread;
  for (const TimeSeries::Column& column : series.columns) names.push_back(column.name);
  return names;
}

/// Turns expressions into nodes of a system's graph, and adds the fields that they need.
class Lowering {
 public:
  /// At the start a compartment stands for its starting value, and walks and flows for 0.
  enum class When { start, running };

  Lowering(const Scope& scope, const TimeSeries& series, System& system)
      : scope_(scope), series_(series), system_(system), graph_(system.graph) {
    system_.substeps = scope.file().substeps();
    system_.fields = scope.compartments().size();
    system_.flows.resize(scope.arrows().size());
  }

  NodeId lower(const Statement& statement, const Expression& expression, When when) {
    if (++depth_ > max_depth) {
      scope_.fail(
          statement, expression.offset,
          "expressions and definitions nest more than " + std::to_string(max_depth) + " deep");
    }
    const NodeId node = lower_form(statement, expression, when);
    --depth_;
    if (graph_.size() > max_operations) {
      scope_.fail(statement, expression.offset,
                  "the model has more than " + std::to_string(max_operations) + " operations");
    }
    return node;
  }

  /// The value of a definition or of a start. It is lowered once, so its noise is one draw.
  NodeId value_of(const Statement& statement, When when) {
    std::map<const Statement*, NodeId>& known = when == When::start ? at_start_ : running_;
    if (const auto found = known.find(&statement); found != known.end()) return found->second;
    if (auto first = std::ranges::find(open_, &statement); first != open_.end()) {
      std::string cycle;
      for (; first != open_.end(); ++first) cycle += in_quotes((*first)->name.text) + " needs ";
      scope_.fail(statement, statement.name.offset,
                  "a cycle of definitions: " + cycle + in_quotes(statement.name.text));
    }
    open_.push_back(&statement);
    NodeId node = lower(statement, statement.value, when);
    open_.pop_back();
    if (statement.kind == Statement::Kind::start) node = graph_.make(Op::round, node);
    return known[&statement] = node;
  }

  /// The arguments of a call, which must number `arity`.
  Arguments arguments_of(const Statement& statement, const Expression& call, std::size_t arity,
                         When when) {
    const bool is_open = arity == Function::two_or_more;
    if (is_open ? call.parts.size() < 2 : call.parts.size() != arity) {
      scope_.fail(statement, call.offset,
                  call.word + " takes " + (is_open ? "2 or more" : std::to_string(arity)) +
                      (arity == 1 ? " argument" : " arguments") + ", not " +
                      std::to_string(call.parts.size()));
    }
    Arguments nodes;
    for (const Expression& part : call.parts) {
      if (!part.tag.empty()) {
        scope_.fail(statement, part.offset,
                    "arguments go by position; leave out " + in_quotes(part.tag + " ="));
      }
      nodes.push_back(lower(statement, part, when));
    }
    return nodes;
  }

 private:
  using Kind = Expression::Kind;

  NodeId lower_form(const Statement& statement, const Expression& expression, When when) {
    if (expression.kind == Kind::number) return graph_.constant(expression.number);
    if (expression.kind == Kind::name) return lower_name(statement, expression, when);
    if (expression.kind == Kind::call) return lower_call(statement, expression, when);
    if (expression.kind == Kind::text) {
      scope_.fail(statement, expression.offset,
                  "a model has no use for text; write a name that has spaces in back quotes");
    }
    NodeId node = lower(statement, expression.parts[0], when);
    if (expression.kind == Kind::prefix) {
      if (expression.word == "~")
        scope_.fail(statement, expression.offset, "a model has no operator '~'");
      if (expression.word == "-") return negated(graph_, node);
      return expression.word == "!" ? is_zero(graph_, node) : node;
    }
    for (std::size_t i = 1; i < expression.parts.size(); ++i) {
      const Expression& part = expression.parts[i];
      if (i > 1 && part.tag.find_first_of("<>=") != std::string::npos) {
        scope_.fail(statement, part.offset, "comparisons do not chain; join them with '&'");
      }
      const auto next = joined(graph_, part.tag, node, lower(statement, part, when));
      if (!next)
        scope_.fail(statement, part.offset, "a model has no operator " + in_quotes(part.tag));
      node = *next;
    }
    return node;
  }

  NodeId lower_name(const Statement& statement, const Expression& expression, When when) {
    const std::string& name = expression.word;
    if (const Meaning* meaning = scope_.find(name)) {
      if (meaning->kind == Meaning::Kind::parameter)
        return graph_.input(Op::parameter, meaning->index);
      if (meaning->kind == Meaning::Kind::definition) return value_of(*meaning->statement, when);
      if (when == When::running) return graph_.input(Op::field, meaning->index);
      return meaning->start != nullptr ? value_of(*meaning->start, when) : graph_.constant(0);
    }
    if (name == "t") return graph_.input(Op::time);
    if (name == "pi") return graph_.constant(std::numbers::pi);
    if (name == "dt") return graph_.constant(1.0 / system_.substeps);
    const std::size_t offset = statement.text.find_first_not_of("( \t", expression.offset);
    for (const Statement& other : scope_.file().statements()) {
      if (other.kind != Statement::Kind::law || other.name.text != name) continue;
      scope_.fail(statement, offset,
                  in_quotes(name) + " is observed, so it cannot be a covariate too");
    }
    if (const std::optional<std::size_t> column = column_named(series_, name)) {
      if (std::ranges::count(system_.covariates, *column) == 0)
        system_.covariates.push_back(*column);
      return graph_.input(Op::data, *column);
    }
    std::vector<std::string> known = scope_.names();
    for (const std::string& other : column_names(series_)) known.push_back(other);
    scope_.fail(statement, offset,
                in_quotes(name) +
                    " has no prior and no definition, and is no compartment or column" +
                    suggest_name(name, known));
  }

  NodeId lower_call(const Statement& statement, const Expression& call, When when) {
    if (call.word == "flow") return lower_flow(statement, call, when);
    if (call.word == "noise" || call.word == "walk") return lower_random(statement, call, when);
    std::vector<std::string> known{"flow", "noise", "walk"};
    for (const Function& function : functions()) {
      if (function.name == call.word) {
        return function.build(graph_, arguments_of(statement, call, function.arity, when));
      }
      known.emplace_back(function.name);
    }
    if (scope_.find(call.word) != nullptr) {
      scope_.fail(statement, call.offset,
                  in_quotes(call.word) + " is no function; to multiply, put '*' after it");
    }
    scope_.fail(statement, call.offset,
                "unknown function " + in_quotes(call.word) + suggest_name(call.word, known));
  }

  NodeId lower_flow(const Statement& statement, const Expression& call, When when) {
    const auto mention = std::ranges::find_if(statement.flows, [&](const FlowMention& each) {
      return each.offset > call.offset && each.offset < call.offset + call.source.size();
    });
    if (!call.parts.empty() || mention == statement.flows.end()) {
      scope_.fail(statement, call.offset, "flow takes an arrow, as in flow(I -> R)");
    }
    const std::string wanted = mention->arrow.text();
    std::vector<std::string> known;
    for (const Statement* arrow : scope_.arrows()) known.push_back(arrow->arrow.text());
    const auto found = std::ranges::find(known, wanted);
    if (found == known.end()) {
      scope_.fail(statement, mention->offset + 1,
                  "the model has no arrow " + in_quotes(wanted) + suggest_name(wanted, known));
    }
    if (when == When::start) return graph_.constant(0);
    std::optional<std::size_t>& counter = system_.flows[found - known.begin()].counter;
    if (!counter) counter = system_.fields++;
    return graph_.input(Op::field, *counter);
  }

  NodeId lower_random(const Statement& statement, const Expression& call, When when) {
    const NodeId sd = arguments_of(statement, call, 1, when)[0];
    const bool is_walk = call.word == "walk";
    if (when == When::start) {
      if (is_walk) return graph_.constant(0);
      scope_.fail(statement, call.offset, "noise belongs in a rate, and a start uses this");
    }
    constexpr Range sd_range{0, 1e100, "from 0 to 1e100"};
    system_.step_checks.push_back(
        {sd, sd_range, scope_.place(statement, call.parts[0].offset) + ": the sd of " + call.word});
    if (!is_walk)
      return graph_.noise(graph_.scaled(graph_.make(Op::multiply, sd, sd), system_.substeps));
    system_.walks.push_back({system_.fields, graph_.scaled(sd, 1 / std::sqrt(system_.substeps))});
    return graph_.input(Op::field, system_.fields++);
  }

  const Scope& scope_;
  const TimeSeries& series_;
  System& system_;
  Graph& graph_;
  std::map<const Statement*, NodeId> at_start_;
  std::map<const Statement*, NodeId> running_;
  std::vector<const Statement*> open_;  ///< The definitions that are being lowered.
  int depth_ = 0;
};

}  // namespace daavm::detail::compartments
