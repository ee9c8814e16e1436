#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/text.hpp"
#include "daavm/io/names.hpp"
#include "daavm/models/points/gibbs_process.hpp"
#include "daavm/models/points/pair_correlation.hpp"
#include "daavm/services/points_settings.hpp"

namespace daavm::detail::services {

/// Unless told otherwise, `simulate` runs longer before its first draw, to forget where it started.
inline constexpr int settling_cycles = 200;
inline constexpr int cycles_between = 30;

inline Choices<PointModel> point_models() {
  return {{"attraction-repulsion", PointModel::attraction_repulsion},
          {"strauss", PointModel::strauss},
          {"strauss-hard", PointModel::strauss_hard},
          {"geyer", PointModel::geyer},
          {"poisson", PointModel::poisson},
          {"hard-core", PointModel::hard_core},
          {"area", PointModel::area}};
}

inline Choices<EdgeCorrection> point_edges() {
  return {{"none", EdgeCorrection::none},
          {"border", EdgeCorrection::border},
          {"periodic", EdgeCorrection::periodic}};
}

inline std::string name_of(PointModel model) {
  for (const auto& [name, value] : point_models()) {
    if (value == model) return name;
  }
  throw InputError("option `model` is required");
}

/// A step in the interaction falls on the edge of a ring, unless the window is too small.
inline PairCorrelation rings_for(PointModel model, const Window& window, double range) {
  const bool steps = model != PointModel::attraction_repulsion;
  const Box& box = window.bounds();
  return {window, std::min((steps ? 3 : 1) * range, std::max(box.width(), box.height()) / 2),
          steps ? 12 : 20};
}

/// Whether the settings ask for more than a `PointProcess` does.
inline bool needs_gibbs_process(const PointsData& data, const PointsSettings& settings) {
  return settings.model >= PointModel::poisson || !settings.radii.empty() ||
         !settings.steps.empty() || !settings.hard_cores.empty() || !settings.trend.empty() ||
         settings.edge != EdgeCorrection::none || !settings.types.empty() || !data.marks.empty() ||
         !data.covariates.empty();
}

/// From a distance for each pair of types, in the parameters' order, or from the whole table.
inline Matrix pair_table(const std::string& option, const std::vector<double>& list,
                         const TypeNames& types) {
  if (types.empty())
    throw InputError("a list in " + mention_option(option) + " needs option `marks`");
  const Index count = std::ssize(types);
  const bool is_square = std::ssize(list) == count * count;
  if (!is_square && std::ssize(list) != count * (count + 1) / 2) {
    throw InputError("with the types " + list_names(types) + ", " + mention_option(option) +
                     " takes one distance, or one for each of their " +
                     std::to_string(count * (count + 1) / 2) + " pairs, but has " +
                     std::to_string(list.size()) +
                     (option == "radius" ? "; for a step function use option `steps`" : ""));
  }
  Matrix table(count, count);
  for (Index a = 0, next = 0; a < count; ++a) {
    for (Index b = is_square ? 0 : a; b < count; ++b) {
      table(a, b) = list[static_cast<std::size_t>(next++)];
      if (!is_square) table(b, a) = table(a, b);
    }
  }
  return table;
}

/// Hands out the distances that a model needs, and sees that none is left over.
class Distances {
 public:
  explicit Distances(PointsSettings settings)
      : left_(std::move(settings)), model_("option `model` " + name_of(left_.model)) {}

  double radius() {
    if (!left_.steps.empty()) throw InputError(model_ + " takes no " + mention_option("steps"));
    require_one("radius", left_.radii);
    return take("radius", left_.radius);
  }
  double hard_core(std::optional<double> usual = {}) {
    require_one("hard_core", left_.hard_cores);
    return take("hard_core", left_.hard_core, usual);
  }

  PairDistances radii(const TypeNames& types) {
    if (left_.radii.empty()) return checked_reach("radius", radius()).range;
    return pair_table("radius", std::exchange(left_.radii, {}), types);
  }
  PairDistances hard_cores(const TypeNames& types) {
    if (left_.hard_cores.empty()) return checked_reach("hard core", hard_core()).range;
    return pair_table("hard_core", std::exchange(left_.hard_cores, {}), types);
  }
  /// Empty if no step function is asked for.
  std::vector<double> steps(const TypeNames& types) {
    if (!left_.steps.empty() && (left_.radius || !left_.radii.empty())) {
      throw InputError("give option `radius` or option `steps`, not both");
    }
    return std::exchange(left_.steps.empty() && types.empty() ? left_.radii : left_.steps, {});
  }

  /// `make(interaction)`, for a model that both kinds of process take.
  template <std::invocable<Strauss> Make>
  auto with_scanned(const Make& make) {
    if (left_.model == PointModel::strauss) return make(whole(Strauss{radius()}));
    if (left_.model == PointModel::strauss_hard) {
      return make(whole(StraussHard{radius(), hard_core()}));
    }
    if (left_.model == PointModel::geyer) {
      return make(whole(Geyer{radius(), take("saturation", left_.saturation)}));
    }
    const AttractionRepulsion usual;
    return make(whole(AttractionRepulsion{hard_core(usual.hard_core),
                                          take("range", left_.range, usual.range),
                                          take("cap", left_.cap, usual.cap)}));
  }

  /// `interaction`, which must have taken all that was given.
  template <GibbsInteraction I>
  [[nodiscard]] I whole(I interaction) const {
    for (const auto& [name, is_left] : {std::pair{"radius", left_.radius || !left_.radii.empty()},
                                        {"steps", !left_.steps.empty()},
                                        {"hard_core", left_.hard_core || !left_.hard_cores.empty()},
                                        {"range", left_.range.has_value()},
                                        {"cap", left_.cap.has_value()},
                                        {"saturation", left_.saturation.has_value()}}) {
      if (is_left) throw InputError(model_ + " takes no " + mention_option(name));
    }
    return interaction;
  }

 private:
  void require_one(const char* name, const std::vector<double>& list) const {
    if (list.empty()) return;
    throw InputError(model_ + " takes only one " + mention_option(name) +
                     ", since it has no steps and is the same for all types");
  }

  double take(const char* name, std::optional<double>& given, std::optional<double> usual = {}) {
    if (given) usual = std::exchange(given, std::nullopt);
    if (!usual) throw InputError(model_ + " needs " + mention_option(name));
    return *usual;
  }

  PointsSettings left_;
  std::string model_;
};

inline PointProcess point_process(const PointsData& data, const PointsSettings& settings,
                                  Simd simd) {
  return Distances{settings}.with_scanned([&]<PointInteraction I>(const I& interaction) {
    return PointProcess{data.points, data.window, interaction, {data.source, simd}};
  });
}

inline GibbsProcess gibbs_process(const PointsData& data, const PointsSettings& settings,
                                  Simd simd) {
  if (settings.trend.empty() && !data.covariates.empty()) {
    throw InputError("option `covariate` needs a formula in option `trend` that uses it, such as " +
                     in_quotes("~" + data.covariates[0].name));
  }
  const GibbsOptions options{settings.trend, data.covariates, data.marks, settings.types,
                             settings.edge,  data.source,     simd};
  const auto make = [&]<GibbsInteraction I>(const I& interaction) {
    return GibbsProcess{data.points, data.window, interaction, options};
  };
  Distances given{settings};
  const PointModel model = settings.model;
  if (model == PointModel::poisson) return make(given.whole(NoInteraction{}));
  if (model == PointModel::area) return make(given.whole(AreaInteraction{given.radius()}));
  const TypeNames types = type_names(options);
  if (model == PointModel::hard_core) return make(given.whole(HardCore{given.hard_cores(types)}));
  if (model != PointModel::strauss && model != PointModel::strauss_hard) {
    return given.with_scanned(make);
  }
  const std::vector<double> steps = given.steps(types);
  if (steps.empty() && types.empty() && settings.hard_cores.empty())
    return given.with_scanned(make);
  const PairDistances cores = model == PointModel::strauss ? 0.0 : given.hard_cores(types);
  if (!steps.empty()) return make(given.whole(PairPiece{steps, cores}));
  return make(given.whole(MultiStrauss{given.radii(types), cores}));
}

}  // namespace daavm::detail::services
