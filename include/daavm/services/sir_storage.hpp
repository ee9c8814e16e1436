#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "daavm/models/sir/case_series.hpp"
#include "daavm/services/archive.hpp"
#include "daavm/services/sir_settings.hpp"

namespace daavm::detail::services {

inline void transfer(Archive& archive, SirSettings& settings) {
  archive.field("population", settings.model.population);
  archive.field("infected", settings.model.infected);
  archive.field("susceptible", settings.model.susceptible);
  archive.field("step", settings.model.step);
  archive.field("substeps", settings.model.substeps);
  archive.field("reports", settings.model.reports);
  archive.field("noise", settings.model.noise);
  archive.field("particles", settings.particles);
}

inline void store_cases(Archive& archive, const CaseSeries& cases) {
  Numbers counts;
  for (const std::optional<std::int64_t>& count : cases.counts) {
    counts.push_back(count ? static_cast<double>(*count)
                           : std::numeric_limits<double>::quiet_NaN());
  }
  archive.put("counts", std::move(counts));
  archive.put("times", cases.times);
  archive.put("unit", cases.unit);
  if (cases.spans) archive.put("spans", true);
}

inline CaseSeries restore_cases(Archive& archive) {
  CaseSeries cases;
  for (const double count : archive.get<Numbers>("counts")) {
    cases.counts.emplace_back();
    if (!std::isnan(count)) cases.counts.back() = Archive::scalar<std::int64_t>(count);
  }
  archive.field("times", cases.times);
  archive.field("unit", cases.unit);
  archive.field("spans", cases.spans);
  return cases;
}

}  // namespace daavm::detail::services
