#pragma once

#include <string>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/models/points/point.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

/// A raster, which is constant in each cell.
struct Covariate {
  std::string name;
  Matrix values;   ///< Row 0 is the top. NaN is NA.
  Point corner{};  ///< The lower left one, of the lower left cell.
  /// If these are 0, the raster is stretched over the window's bounds.
  double cell_width = 0;
  double cell_height = 0;
};

enum class EdgeCorrection {
  none,      ///< The process lives in its window alone.
  border,    ///< Conditions on the points within the interaction's reach of the edge.
  periodic,  ///< Joins a rectangle's opposite sides.
};

struct GibbsOptions {
  std::string trend{};  ///< An R formula in `x`, `y` and the covariates, such as `~ x + elev`.
  std::vector<Covariate> covariates{};
  std::vector<std::string> marks{};  ///< Each point's type, if the points have types.
  std::vector<std::string> types{};  ///< All types, in order. If empty, the marks', sorted.
  EdgeCorrection edge = EdgeCorrection::none;
  PointSource source{};
  Simd simd = best_simd();
};

namespace detail {

using TypeNames = std::vector<std::string>;  ///< Empty for a pattern without types.

TypeNames type_names(const GibbsOptions& options);

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/gibbs_options.ipp"
#endif
