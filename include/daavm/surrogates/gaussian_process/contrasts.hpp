#pragma once

#include <algorithm>
#include <functional>

#include "daavm/core/model_calls.hpp"
#include "daavm/core/threads.hpp"

namespace daavm::detail::gp {

/// `contrasts(sources, points, streams)` draws a data set y at each column of `sources`, and gives
/// log h(y | point) - log h(x | point), a row a point and a column a draw. A draw that ran away
/// has a column of minus infinity. Draw i uses stream i, whichever thread makes it.
using Contrasts =
    std::function<Matrix(const Matrix& sources, const Matrix& points, const Rng& streams)>;

/// The model must outlive the result.
template <AuxiliaryModel M>
Contrasts contrasts_of(const M& model, int inner, const SetupOptions& options) {
  return [&model, inner, options](const Matrix& sources, const Matrix& points, const Rng& streams) {
    Vector at_data;
    if constexpr (ExponentialFamily<M>) {
      at_data = model.statistics(model.observed());
    } else {
      at_data = log_h_each(model, model.observed(), points);
    }
    Matrix result(points.cols(), sources.cols());
    const auto contrast = [&](const typename M::Data& y, const Vector& source, Index draw) {
      if constexpr (ExponentialFamily<M>) {
        const Vector gap =
            guarded("statistics", source, [&] { return Vector(model.statistics(y) - at_data); });
        for (Index i = 0; i < points.cols(); ++i) result(i, draw) = points.col(i).dot(gap);
      } else {
        const Vector at_draw = log_h_each(model, y, points);
        result.col(draw) = (at_data.array() > -infinity).select(at_draw - at_data, -infinity);
      }
    };
    constexpr Index batch = 8;
    parallel_for((sources.cols() + batch - 1) / batch, options, [&](std::ptrdiff_t item) {
      Simulator<M> simulator{model};
      for (Index draw = item * batch; draw < std::min(sources.cols(), (item + 1) * batch); ++draw) {
        Rng rng = streams.stream("draw", draw);
        const Vector source = sources.col(draw);
        result.col(draw).setConstant(-infinity);
        if (log_h(model, model.observed(), source) == -infinity) continue;
        try {
          contrast(simulator.simulate(source, inner, rng), source, draw);
        } catch (const RunawayError&) {
          // The column stays as it is.
        }
      }
    });
    return result;
  };
}

}  // namespace daavm::detail::gp
