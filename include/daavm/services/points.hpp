#pragma once

#include <memory>

#include "daavm/services/points_settings.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

std::unique_ptr<Problem> points_problem(PointsData data, const PointsSettings& settings,
                                        Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_points(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/points.ipp"
#endif
