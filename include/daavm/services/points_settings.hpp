#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daavm/models/points/gibbs_options.hpp"
#include "daavm/models/points/point.hpp"
#include "daavm/models/points/window.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"

namespace daavm::detail::services {

struct PointsData {
  PointPattern points;
  Window window;
  PointSource source{};
  std::vector<std::string> marks{};  ///< Each point's type, if they have types.
  std::string mark_column = "type";  ///< Its heading in a saved pattern.
  std::vector<Covariate> covariates{};
};

enum class PointModel {
  unset,
  attraction_repulsion,
  strauss,
  strauss_hard,
  geyer,
  poisson,
  hard_core,
  area
};

/// Each model takes the distances that it needs, and none may be left over.
struct PointsSettings {
  PointModel model = PointModel::unset;
  std::optional<double> radius{};
  std::optional<double> hard_core{};
  std::optional<double> range{};
  std::optional<double> cap{};
  std::optional<double> saturation{};
  /// In place of `radius`: those of a step function, or with types one for each pair of them.
  std::vector<double> radii{};
  std::string trend{};
  EdgeCorrection edge = EdgeCorrection::none;
  std::vector<std::string> types{};
  /// In place of `radius`: those of a step function, with types or without.
  std::vector<double> steps{};
  /// In place of `hard_core`: one for each pair of types.
  std::vector<double> hard_cores{};

  void declare(Options& options, Verb verb);
};

}  // namespace daavm::detail::services
