#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/io/numbers.hpp"
#include "daavm/models/ergm/evaluate.hpp"
#include "daavm/models/ergm/levels.hpp"

namespace daavm::detail::ergm {

inline constexpr std::size_t max_statistics = 2000;

inline void check_statistic_count(std::size_t count) {
  if (count > max_statistics) {
    throw InputError("a formula may have at most " + std::to_string(max_statistics) +
                     " statistics, not " + std::to_string(count));
  }
}

/// An expression as it stands in a coefficient's name.
inline std::string coefficient_label(const Expression& expression) {
  std::string label = expression.source;
  std::erase_if(label,
                [](char letter) { return letter == ' ' || letter == '\n' || letter == '\r'; });
  std::ranges::replace(label, '\'', '"');
  return label;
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

  /// The same call, reading attributes only at the nodes of one mode, if there are two.
  [[nodiscard]] TermCall over(Ends mode) const {
    TermCall copy = *this;
    copy.mode_ = mode;
    return copy;
  }

  [[nodiscard]] Ends mode() const { return mode_; }
  [[nodiscard]] NodeRange nodes() const {
    return nodes_at(mode_, network_->first_mode(), graph().nodes());
  }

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
  /// The nodes of another mode get the value of this one's first node.
  [[nodiscard]] std::pair<std::string, Value> attribute(const std::string& parameter) const {
    const Expression& given = expression(parameter);
    if (given.kind == Expression::Kind::prefix && given.word == "~") {
      return computed_attribute(given.parts.front());
    }
    const Value names = value(parameter);
    require(names.is_text(), parameter, "an attribute's name in quotes");
    std::vector<Value> columns;
    for (const std::string& name : names.texts)
      columns.push_back(NetworkAccess::attribute(*network_, name, nodes()));
    Value values = columns.size() == 1 ? std::move(columns.front()) : pasted(std::move(columns));
    return {join(names.texts, "."), spread(std::move(values))};
  }

  [[nodiscard]] std::pair<std::string, std::vector<double>> numeric_attribute() const {
    auto [attribute_name, values] = attribute("attr");
    for (Node node = nodes().begin; node < nodes().end; ++node) {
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
  /// decides; failing those, all are picked, or all but the first. `sizes` serve LARGEST.
  [[nodiscard]] std::vector<int> selection(const std::vector<std::string>& labels,
                                           const std::string& levels, bool drop_first,
                                           const std::vector<int>& sizes = {}) const {
    Value choice = drop_first ? Value::number(-1) : Value{};
    if (arguments_.contains(levels)) {
      choice = Evaluator{sizes}(*arguments_.at(levels));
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
  [[nodiscard]] Factor factor(const std::string& parameter, bool drop_first = false,
                              const std::string& levels = "levels") const {
    auto [attribute_name, values] = attribute(parameter);
    Factor result(std::move(attribute_name), values);
    const NodeRange own = nodes();
    std::vector<int> sizes(result.labels.size());
    for (Node node = 0; double& code : result.codes) {
      if (node < own.begin || node >= own.end) code = -1;
      if (code >= 0) ++sizes[static_cast<std::size_t>(code)];
      ++node;
    }
    result.keep(selection(result.labels, levels, drop_first, sizes));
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

  [[nodiscard]] Value spread(Value values) const {
    const NodeRange own = nodes();
    for (Node node = 0; node < graph().nodes(); ++node) {
      if (node >= own.begin && node < own.end) continue;
      if (values.is_text()) values.texts[node] = values.texts[own.begin];
      if (!values.is_text()) values.numbers[node] = values.numbers[own.begin];
    }
    return values;
  }

  [[nodiscard]] std::pair<std::string, Value> computed_attribute(const Expression& formula) const {
    Value values = Evaluator{*network_, nodes()}(formula);
    if (values.size() != static_cast<std::size_t>(graph().nodes())) {
      throw InputError(in_quotes(formula.source) + " does not give one value for each node");
    }
    values = spread(std::move(values));
    for (Node node = nodes().begin; node < nodes().end; ++node) {
      if (values.missing(static_cast<std::size_t>(node))) {
        throw InputError(NetworkAccess::describe(*network_, node) + " has no value for " +
                         in_quotes(formula.source));
      }
    }
    return {coefficient_label(formula), std::move(values)};
  }

  std::string name_;
  const Network* network_;
  std::map<std::string, const Expression*> arguments_;
  Ends mode_ = Ends::both;
};

/// The networks that a term is for. The last two are two-mode ones, and say which mode it reads.
enum class Graphs { any, undirected, directed, one_mode, first_mode, second_mode };

/// A line of the catalogue.
struct TermKind {
  std::string name;
  Graphs graphs = Graphs::any;
  std::vector<std::string> parameters;  ///< In statnet's order.
  TermPointer (*make)(const TermCall&) = nullptr;
  std::vector<TermPointer> (*make_several)(const TermCall&) = nullptr;  ///< In place of `make`.
};

}  // namespace daavm::detail::ergm
