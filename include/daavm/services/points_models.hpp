#pragma once

#include <optional>
#include <string>
#include <utility>

#include "daavm/core/text.hpp"
#include "daavm/models/points/point_process.hpp"
#include "daavm/services/points.hpp"

namespace daavm::detail::services {

inline Choices<PointModel> point_models() {
  return {{"attraction-repulsion", PointModel::attraction_repulsion},
          {"strauss", PointModel::strauss},
          {"strauss-hard", PointModel::strauss_hard},
          {"geyer", PointModel::geyer}};
}

inline std::string name_of(PointModel model) {
  for (const auto& [name, value] : point_models()) {
    if (value == model) return name;
  }
  throw InputError("option `model` is required");
}

/// Builds the process that the settings name. They are a copy, from which it takes what it uses.
inline PointProcess point_process(PointsData data, PointsSettings left, Simd simd) {
  const std::string model = "option `model` " + name_of(left.model);
  const auto take = [&](const char* name, std::optional<double>& given,
                        std::optional<double> usual = {}) {
    if (given) usual = std::exchange(given, std::nullopt);
    if (!usual) throw InputError(model + " needs " + mention_option(name));
    return *usual;
  };
  const auto with = [&]<PointInteraction I>(const I& interaction) {
    for (const auto& [name, value] : {std::pair{"radius", left.radius},
                                      {"hard_core", left.hard_core},
                                      {"range", left.range},
                                      {"cap", left.cap},
                                      {"saturation", left.saturation}}) {
      if (value) throw InputError(model + " takes no " + mention_option(name));
    }
    return PointProcess{std::move(data.points), data.window, interaction, {data.source, simd}};
  };
  if (left.model == PointModel::strauss) return with(Strauss{take("radius", left.radius)});
  if (left.model == PointModel::strauss_hard) {
    return with(StraussHard{take("radius", left.radius), take("hard_core", left.hard_core)});
  }
  if (left.model == PointModel::geyer) {
    return with(Geyer{take("radius", left.radius), take("saturation", left.saturation)});
  }
  const AttractionRepulsion usual;
  return with(AttractionRepulsion{take("hard_core", left.hard_core, usual.hard_core),
                                  take("range", left.range, usual.range),
                                  take("cap", left.cap, usual.cap)});
}

}  // namespace daavm::detail::services
