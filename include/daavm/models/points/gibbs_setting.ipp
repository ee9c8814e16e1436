#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/names.hpp"
#include "daavm/models/points/exact_sums.hpp"
#include "daavm/models/points/gibbs_setting.hpp"
#include "daavm/models/points/pattern_checks.hpp"

namespace daavm::detail {

inline Coupling with_rounding(Coupling coupling, const Window& window) {
  coupling.allow_for(window.bounds().rounding());
  return coupling;
}

inline void require_torus(const GibbsSetting& setting) {
  const Arena& arena = setting.arena;
  const std::string periodic = mention_option("edge") + " periodic";
  if (!setting.domain.is_rectangle()) throw InputError(periodic + " needs a rectangular window");
  if (2 * arena.reach.range >= std::min(arena.box.width(), arena.box.height())) {
    throw InputError(periodic + " needs sides of more than twice the interaction's range, " +
                     to_text(arena.reach.range));
  }
}

DAAVM_INLINE GibbsSetting::GibbsSetting(const PointPattern& points, const Window& whole,
                                        Coupling interaction, const GibbsOptions& options)
    : window(whole),
      edge(options.edge),
      types(type_names(options)),
      coupling(with_rounding(std::move(interaction), window)),
      arena{window.bounds(), edge == EdgeCorrection::periodic, coupling.reach},
      notices(check_pattern(points, window, coupling.reach, options.source)),
      domain(window, edge == EdgeCorrection::border ? coupling.influence : 0),
      observed(arranged(points, options)),
      trend({options.trend, options.covariates, window, domain,
             std::span{observed.points}.subspan(fixed_points),
             [&](std::size_t i) { return name_points(options.source, {rows[fixed_points + i]}); },
             nodes()}),
      simd(require_simd(options.simd)) {
  if (arena.wraps) require_torus(*this);
  require_hard_cores(options.source);
  name_parameters();
  observed_totals = totals(observed);
  measure_clumping();
  if (!types.empty() && coupling.ignores_types) {
    notices.push_back(
        {"shared_interaction",
         "each type has its own beta, but this interaction is the same for all types; "
         "only the Strauss and hard-core models give each pair of types its own"});
  }
  if (trend.has_too_many_cells()) {
    notices.push_back({"fine_raster",
                       "the rasters cut the window into too many cells to sum over, so the trend's "
                       "integral is an estimate; coarser rasters would make it exact"});
  }
  if (trend.origin().isZero(0)) return;
  std::vector<std::string> means;
  for (Index k = 0; const std::string& name : trend.names()) {
    means.push_back(name + " = " + to_text(trend.origin()[k++], 10));
  }
  notices.push_back({"centred_trend",
                     "the trend's terms lie so far from zero that beta would overflow, so beta is "
                     "the activity at their means over the window: " +
                         join(means)});
}

DAAVM_INLINE std::size_t GibbsSetting::nodes() const {
  constexpr std::size_t for_each_point = 16;
  return std::clamp<std::size_t>(for_each_point * observed.size(), 1U << 14U, 1U << 18U);
}

DAAVM_INLINE MarkedPattern GibbsSetting::arranged(const PointPattern& points,
                                                  const GibbsOptions& options) {
  if (options.marks.size() != (types.empty() ? 0 : points.size())) {
    throw InputError(mention_option("marks") + " needs a type for each of the " +
                     std::to_string(points.size()) + " points");
  }
  rows.resize(points.size());
  std::iota(rows.begin(), rows.end(), std::size_t{0});
  if (edge == EdgeCorrection::border) {
    const auto is_fixed = [&](std::size_t row) { return !domain.contains(points[row]); };
    const auto first_free = std::stable_partition(rows.begin(), rows.end(), is_fixed);
    fixed_points = static_cast<std::size_t>(first_free - rows.begin());
    if (fixed_points > 0 && fixed_points == points.size()) {
      throw InputError("every point lies within " + to_text(coupling.influence) +
                       " of the edge, the interaction's reach; choose another " +
                       mention_option("edge"));
    }
  }
  MarkedPattern y;
  for (const std::size_t row : rows) {
    y.points.push_back(points[row]);
    if (types.empty()) continue;
    const auto type = std::ranges::find(types, options.marks[row]);
    if (type == types.end()) {
      throw InputError(name_points(options.source, {row}) + ": no type " +
                       in_quotes(options.marks[row]) + suggest_name(options.marks[row], types));
    }
    y.types.push_back(static_cast<int>(type - types.begin()));
  }
  return y;
}

/// Those that `check_pattern` cannot see: of a pair of types, or across a torus's edge.
DAAVM_INLINE void GibbsSetting::require_hard_cores(const PointSource& source) const {
  const double widest = coupling.widest_hard_core();
  if (widest == 0 || (!arena.wraps && widest == arena.reach.hard_core)) return;
  const Tally none = PairSteps{};
  TallySpace space;
  TalliedPattern so_far{arena, coupling.tally ? *coupling.tally : none, observed.size(), space};
  for (std::size_t i = 0; i < observed.size(); so_far.add(observed.type(i++))) {
    so_far.look(observed.points[i]);
    const Neighbour* other = so_far.obstacle(observed.type(i));
    if (other == nullptr) continue;
    const bool is_across =
        squared_distance(observed.points[i], observed.points[other->index]) > widest * widest;
    const auto [first, second] = std::minmax(rows[other->index], rows[i]);
    throw InputError(name_points(source, {first, second}) + ": " +
                     (is_across ? "across the window's edge " : "") + "the points are " +
                     to_text(std::sqrt(other->squared_distance)) +
                     " apart, within their hard core; choose a smaller one");
  }
}

DAAVM_INLINE void GibbsSetting::name_parameters() {
  for (const std::string& type : types) names.push_back("beta." + type);
  if (types.empty()) names.push_back(coupling.scanned ? coupling.scanned->names[0] : "beta");
  std::vector<Interval> ranges(names.size(),
                               coupling.scanned ? coupling.scanned->support[0] : positive_numbers);
  names.insert(names.end(), trend.names().begin(), trend.names().end());
  ranges.resize(names.size());
  names.insert(names.end(), coupling.names.begin(), coupling.names.end());
  ranges.insert(ranges.end(), coupling.support.begin(), coupling.support.end());
  support = Coordinates{ranges};
  for (const std::string& name : names) {
    if (std::ranges::count(names, name) > 1) {
      throw InputError("two parameters would be called " + in_quotes(name) +
                       "; rename a covariate or a type");
    }
  }
}

DAAVM_INLINE void GibbsSetting::measure_clumping() {
  if (coupling.reach.range == 0 || observed.size() < 2) return;
  double pairs = 0;
  PointIndex{observed.points, coupling.reach.range}.for_each_batch(
      [&](std::span<const ClosePair> batch) { pairs += static_cast<double>(batch.size()); });
  const double discs = std::numbers::pi * std::pow(coupling.reach.range, 2) / window.area();
  clumping = 2 * pairs / (discs * std::pow(static_cast<double>(observed.size()), 2));
}

DAAVM_INLINE void GibbsSetting::require_valid(const Vector& theta) const {
  if (theta.size() != std::ssize(names)) {
    throw InputError("theta needs " + std::to_string(names.size()) + " values (" + join(names) +
                     "), not " + std::to_string(theta.size()));
  }
  for (Index k = 0; k < theta.size(); ++k) {
    const Interval& range = support[k];
    if (!std::isfinite(theta[k]) || theta[k] < range.low || theta[k] > range.high ||
        (k < activities() && theta[k] == 0)) {
      throw InputError(names[static_cast<std::size_t>(k)] + " must lie between " +
                       to_text(range.low) + " and " + to_text(range.high) + ", but is " +
                       to_text(theta[k]));
    }
  }
}

DAAVM_INLINE Vector GibbsSetting::scanned_part(const Vector& theta) const {
  Vector part = theta.tail(coupling.size() + 1);
  part[0] = theta[0];
  return part;
}

DAAVM_INLINE GibbsTotals GibbsSetting::totals(const MarkedPattern& y) const {
  if (&y == &observed && observed_totals.values.size() > 0) return observed_totals;
  const auto is_known = [&](int type) { return type >= 0 && type < activities(); };
  if (y.size() < fixed_points || y.types.size() != (types.empty() ? 0 : y.size()) ||
      !std::ranges::all_of(y.types, is_known)) {
    throw InputError("the pattern lacks the process's types, or its border's points");
  }
  GibbsTotals sums{Vector::Zero(std::ssize(names))};
  std::vector<double> terms(trend.names().size());
  for (std::size_t i = fixed_points; i < y.size(); ++i) {
    ++sums.values[y.type(i)];
    sums.offset += trend.terms_at(y.points[i], terms);
    for (Index k = activities(); const double term : terms) sums.values[k++] += term;
  }
  if (!std::isfinite(sums.offset) ||
      (coupling.tally && !add_tally(y, *coupling.tally, sums.values.data() + first_order()))) {
    sums.offset = -infinity;
  }
  return sums;
}

DAAVM_INLINE bool GibbsSetting::add_tally(const MarkedPattern& y, const Tally& tally,
                                          double* statistics) const {
  if (arena.reach.range == 0) return true;
  const auto* potential = std::get_if<Potential>(&tally);
  if (potential != nullptr && edge == EdgeCorrection::none) {
    // One search for all pairs takes a third of the time.
    const std::vector<ExactSums> sums =
        exact_sums({y.points, arena.reach.range}, arena.reach.hard_core, {potential, 1});
    if (!sums.empty()) *statistics += potential->log_h(0, sums[0].capped_total());
    return !sums.empty();
  }
  TallySpace space;
  TalliedPattern so_far{arena, tally, y.size(), space};
  for (std::size_t i = 0; i < y.size(); ++i) {
    if (!so_far.look(y.points[i]) || !so_far.admits(y.type(i))) return false;
    if (i >= fixed_points) {
      so_far.changes(y.type(i), [&](Index k, double amount) { statistics[k] += amount; });
    }
    so_far.add(y.type(i));
  }
  return true;
}

}  // namespace daavm::detail
