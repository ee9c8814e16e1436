#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/compartments/model_file.hpp"
#include "daavm/models/compartments/timeline.hpp"

namespace daavm::detail::compartments {

/// Of the tree, so spaces and needless brackets play no part.
inline void digest(const Expression& expression, Hash& hash) {
  hash.add(static_cast<int>(expression.kind)).add(expression.word).add(expression.number);
  hash.add(expression.tag).add(expression.parts.size());
  for (const Expression& part : expression.parts) digest(part, hash);
}

/// One series of counts has the digest that `Sir` gives it, so that the two can be compared.
inline std::uint64_t data_digest(const System& system, const TimeSeries& series) {
  std::vector<const Observation*> by_name;
  by_name.reserve(system.observations.size());
  for (const Observation& seen : system.observations) by_name.push_back(&seen);
  std::ranges::sort(by_name, {}, &Observation::name);
  Hash hash;
  for (const Observation* seen : by_name) {
    for (Index row = 0; const double value : series.columns[seen->column].values) {
      const double gap = series.times[row] - time_before(series, row);
      if (std::abs(gap - std::round(gap)) > 1e-6) hash.add(std::llround(gap * 1e6));
      for (auto skipped = std::llround(gap); skipped > 1; --skipped) hash.add(-1);
      if (std::isnan(value)) {
        hash.add(-1);
      } else {
        head_count.contains(value) ? hash.add(std::llround(value)) : hash.add(value);
      }
      ++row;
    }
  }
  return hash.value();
}

/// A run keeps its prior apart, and the prior may be overridden, so the file's are left out.
inline Fingerprint fingerprint_of(const ModelFile& file, const System& system,
                                  const TimeSeries& series) {
  Hash settings;
  for (const Statement& statement : file.statements()) {
    const bool is_prior = statement.kind == Statement::Kind::law &&
                          std::ranges::count(system.parameters, statement.name.text) > 0;
    if (is_prior || statement.kind == Statement::Kind::substeps) continue;
    settings.add(static_cast<int>(statement.kind))
        .add(statement.name.text)
        .add(statement.arrow.text());
    digest(statement.value, settings);
    for (const FlowMention& mention : statement.flows) settings.add(mention.arrow.text());
  }
  settings.add(series.spans).add(system.substeps).add_each(series.times);
  for (const std::size_t column : system.covariates)
    settings.add_each(series.columns[column].values);
  return {data_digest(system, series), settings.value()};
}

}  // namespace daavm::detail::compartments
