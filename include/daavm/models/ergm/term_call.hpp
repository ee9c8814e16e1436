#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "daavm/io/numbers.hpp"
#include "daavm/models/ergm/evaluate.hpp"

namespace daavm::detail::ergm {

inline constexpr std::size_t max_statistics = 2000;

inline void check_statistic_count(std::size_t count) {
  if (count > max_statistics) {
    throw InputError("a formula may have at most " + std::to_string(max_statistics) +
                     " statistics, not " + std::to_string(count));
  }
}

/// The positions in `labels` that R's `labels[choice]` picks, or that hold the chosen labels.
inline std::vector<int> chosen_levels(const std::vector<std::string>& labels, const Value& choice) {
  const auto size = static_cast<int>(labels.size());
  std::vector<int> chosen;
  std::vector<bool> marked(labels.size());
  const auto pick = [&](int position) {
    if (marked[position]) throw InputError(in_quotes(labels[position]) + " is chosen twice");
    marked[position] = true;
    chosen.push_back(position);
  };
  if (choice.size() > 0 && (choice.is_text() || choice.as_is)) {
    std::unordered_map<std::string, int> positions;
    for (int position = 0; position < size; ++position) positions[labels[position]] = position;
    for (std::size_t at = 0; at < choice.size(); ++at) {
      const auto found = positions.find(choice.label(at));
      if (found == positions.end()) {
        throw InputError("no node has the level " + in_quotes(choice.label(at)) +
                         suggest_name(choice.label(at), labels));
      }
      pick(found->second);
    }
  } else if (choice.type != Value::Type::number) {
    for (int position = 0; position < size; ++position) {
      if (choice.size() == 0 || choice.numbers[position % choice.size()] != 0) pick(position);
    }
  } else if (std::ranges::all_of(choice.numbers, [](double number) { return number <= 0; })) {
    for (const double number : choice.numbers) {
      if (number <= -1 && -number <= size) marked[static_cast<std::size_t>(-number) - 1] = true;
    }
    for (int position = 0; position < size; ++position) {
      if (!marked[position]) chosen.push_back(position);
    }
  } else {
    for (const double number : choice.numbers) {
      if (number < 0) throw InputError("positive and negative positions cannot be mixed");
      if (!(number >= 1 && number <= size)) {
        throw InputError("there is no level number " + to_text(number) + " among " +
                         list_names(labels) + "; numbers are positions, so write I(" +
                         to_text(number) + ") for the value");
      }
      pick(static_cast<int>(number) - 1);
    }
  }
  return chosen;
}

/// One term of a formula, with its arguments matched to its parameters as R matches them.
class TermCall {
 public:
  TermCall(const Expression& call, const std::vector<std::string>& parameters,
           const Network& network)
      : name_(call.word), network_(&network) {
    for (const Expression& argument : call.parts) {
      if (argument.tag.empty()) continue;
      const std::string parameter = matching(argument.tag, parameters);
      if (!arguments_.emplace(parameter, &argument).second) {
        throw InputError(in_quotes(parameter) + " is given twice");
      }
    }
    auto next = parameters.begin();
    for (const Expression& argument : call.parts) {
      if (!argument.tag.empty()) continue;
      while (next != parameters.end() && arguments_.contains(*next)) ++next;
      if (next == parameters.end()) throw InputError("there are too many arguments");
      arguments_.emplace(*next, &argument);
    }
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Network& network() const { return *network_; }
  [[nodiscard]] const Graph& graph() const { return network_->graph(); }

  /// Whether the argument is there, and is not NULL.
  [[nodiscard]] bool has(const std::string& parameter) const {
    const auto found = arguments_.find(parameter);
    return found != arguments_.end() && found->second->source != "NULL";
  }

  [[nodiscard]] const Expression& expression(const std::string& parameter) const {
    if (!has(parameter)) throw InputError("the argument " + in_quotes(parameter) + " is missing");
    return *arguments_.at(parameter);
  }

  [[nodiscard]] Value value(const std::string& parameter) const {
    return Evaluator{}(expression(parameter));
  }

  /// False unless given.
  [[nodiscard]] bool flag(const std::string& parameter) const {
    if (!has(parameter)) return false;
    const Value given = value(parameter);
    require(given.type == Value::Type::logical && given.size() == 1, parameter, "TRUE or FALSE");
    return given.numbers.front() != 0;
  }

  [[nodiscard]] double number(const std::string& parameter,
                              std::optional<double> otherwise = {}) const {
    if (otherwise && !has(parameter)) return *otherwise;
    const Value given = value(parameter);
    require(given.type == Value::Type::number && given.size() == 1 &&
                std::isfinite(given.numbers.front()),
            parameter, "one number");
    return given.numbers.front();
  }

  [[nodiscard]] std::string text(const std::string& parameter, const std::string& otherwise) const {
    if (!has(parameter)) return otherwise;
    const Value given = value(parameter);
    require(given.is_text() && given.size() == 1, parameter, "one word in quotes");
    return given.texts.front();
  }

  [[nodiscard]] std::vector<int> counts(const std::string& parameter, int least) const {
    const Value given = value(parameter);
    const auto fits = [&](double number) {
      return number >= least && number <= Graph::max_nodes && number == std::floor(number);
    };
    require(given.type == Value::Type::number && std::ranges::all_of(given.numbers, fits),
            parameter, "whole numbers from " + std::to_string(least) + " up");
    check_statistic_count(given.size());
    return {given.numbers.begin(), given.numbers.end()};
  }

  /// A node attribute and its name, from `"Grade"`, `c("Grade", "Sex")` or `~log(wealth)`.
  [[nodiscard]] std::pair<std::string, Value> attribute(const std::string& parameter) const {
    const Expression& given = expression(parameter);
    if (given.kind == Expression::Kind::prefix && given.word == "~") {
      return computed_attribute(given.parts.front());
    }
    const Value names = value(parameter);
    require(names.is_text(), parameter, "an attribute's name in quotes");
    std::vector<Value> columns;
    for (const std::string& name : names.texts)
      columns.push_back(NetworkAccess::attribute(*network_, name));
    Value values = columns.size() == 1 ? std::move(columns.front()) : pasted(std::move(columns));
    return {join(names.texts, "."), std::move(values)};
  }

  [[nodiscard]] std::pair<std::string, std::vector<double>> numeric_attribute() const {
    auto [attribute_name, values] = attribute("attr");
    for (Node node = 0; node < graph().nodes(); ++node) {
      const auto at = static_cast<std::size_t>(node);
      if (values.is_text() ? !parse_number(values.texts[at]) : !std::isfinite(values.numbers[at])) {
        throw InputError(NetworkAccess::describe(*network_, node) + " has " +
                         in_quotes(values.label(at)) + " for " + in_quotes(attribute_name) +
                         ", and this term needs a finite number");
      }
    }
    require(!values.is_text(), "attr", "one numeric attribute");
    return {std::move(attribute_name), std::move(values.numbers)};
  }

  /// The positions that the argument `levels` picks. Failing that, the older `keep` or `base`
  /// decides; failing those, all are picked, or all but the first.
  [[nodiscard]] std::vector<int> selection(const std::vector<std::string>& labels,
                                           const std::string& levels, bool drop_first) const {
    Value choice = drop_first ? Value::number(-1) : Value{};
    if (arguments_.contains(levels)) {
      choice = Evaluator{}(*arguments_.at(levels));
    } else if (has("keep")) {
      choice = value("keep");
    } else if (arguments_.contains("base") && (levels != "levels" || name_ != "nodemix")) {
      choice = Evaluator{}(*arguments_.at("base"));
      for (double& number : choice.numbers) number = -number;
    }
    std::vector<int> chosen = chosen_levels(labels, choice);
    if (chosen.empty()) {
      throw InputError("no level is left out of " + list_names(labels) + "; remove the term");
    }
    return chosen;
  }

  /// The attribute in `parameter`, cut down to the chosen levels.
  [[nodiscard]] Factor factor(const std::string& parameter, bool drop_first = false) const {
    auto [attribute_name, values] = attribute(parameter);
    Factor result(std::move(attribute_name), values);
    result.keep(selection(result.labels, "levels", drop_first));
    return result;
  }

 private:
  static void require(bool holds, const std::string& parameter, const std::string& what) {
    if (!holds) throw InputError(in_quotes(parameter) + " must be " + what);
  }

  /// As in one matrix of R's, logicals beside numbers alone become 0 and 1.
  static Value pasted(std::vector<Value> columns) {
    const Value::Type widest = std::ranges::max(columns, {}, &Value::type).type;
    Value result{.type = Value::Type::text,
                 .texts = std::vector<std::string>(columns.front().size())};
    for (Value& column : columns) {
      if (widest == Value::Type::number) column.type = widest;
      for (std::size_t node = 0; node < column.size(); ++node) {
        result.texts[node] += (&column == columns.data() ? "" : ".") + column.label(node);
      }
    }
    return result;
  }

  /// R takes any start of a name that fits only one.
  static std::string matching(const std::string& tag, const std::vector<std::string>& parameters) {
    std::vector<std::string> fitting;
    for (const std::string& parameter : parameters) {
      if (parameter == tag) return parameter;
      if (parameter.starts_with(tag)) fitting.push_back(parameter);
    }
    if (fitting.size() == 1) return fitting.front();
    throw InputError("there is no argument " + in_quotes(tag) + suggest_name(tag, parameters));
  }

  [[nodiscard]] std::pair<std::string, Value> computed_attribute(const Expression& formula) const {
    Value values = Evaluator{network_}(formula);
    if (values.size() != static_cast<std::size_t>(graph().nodes())) {
      throw InputError(in_quotes(formula.source) + " does not give one value for each node");
    }
    for (Node node = 0; node < graph().nodes(); ++node) {
      if (values.missing(static_cast<std::size_t>(node))) {
        throw InputError(NetworkAccess::describe(*network_, node) + " has no value for " +
                         in_quotes(formula.source));
      }
    }
    std::string label = formula.source;
    std::erase(label, ' ');
    std::ranges::replace(label, '\'', '"');
    return {label, std::move(values)};
  }

  std::string name_;
  const Network* network_;
  std::map<std::string, const Expression*> arguments_;
};

enum class Graphs { any, undirected, directed };

/// A line of the catalogue.
struct TermKind {
  std::string name;
  Graphs graphs = Graphs::any;
  std::vector<std::string> parameters;  ///< In statnet's order.
  TermPointer (*make)(const TermCall&) = nullptr;
};

/// The decay of a geometrically weighted term.
inline double fixed_decay(const TermCall& call) {
  if (!call.flag("fixed")) {
    throw InputError("the decay cannot be estimated (fixed=FALSE, which is statnet's default); " +
                     std::string("give it with fixed=TRUE, as in ") + call.name() +
                     "(0.5, fixed=TRUE)");
  }
  const double decay = call.number("decay");
  if (decay < 0) throw InputError("the decay cannot be negative");
  return decay;
}

}  // namespace daavm::detail::ergm
