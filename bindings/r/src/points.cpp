#include "daavm/services/points.hpp"

#include <utility>

#include "daavm/models/points/read.hpp"
#include "family.h"

namespace daavm::r {
namespace {

PointPattern pattern_from(SEXP rows) {
  const Matrix table = matrix_from(rows);
  if (table.cols() != 2) throw InputError("points need an x and a y");
  PointPattern points;
  for (Index row = 0; row < table.rows(); ++row) points.push_back({table(row, 0), table(row, 1)});
  return points;
}

/// From a text such as `disc:0,0,1`, or a list of rings.
Window window_from(SEXP shape) {
  if (Rf_isString(shape)) return read_window(text_from(shape));
  std::vector<PointPattern> rings;
  for (SEXP ring : cpp11::list(shape)) rings.push_back(pattern_from(ring));
  return rings.size() == 1 ? Window::polygon(rings[0]) : Window::from_rings(rings);
}

Covariate covariate_from(const std::string& name, SEXP image) {
  const auto number = [&](const char* key) { return number_from(member(image, key)); };
  return {name,
          matrix_from(member(image, "values")),
          {number("left"), number("bottom")},
          number("cell_width"),
          number("cell_height")};
}

class PointsFamily final : public Family {
 public:
  void declare(Options& options) override { settings_.declare(options, Verb::fit); }

  std::unique_ptr<Problem> problem(const Request& request) override {
    SEXP given = request.data;
    services::PointsData data{.points = pattern_from(member(given, "points")),
                              .window = window_from(member(given, "window")),
                              .marks = texts_from(member(given, "marks"))};
    if (has(given, "types")) settings_.types = texts_from(member(given, "types"));
    SEXP images = member(given, "covariates");
    for (const std::string& name : names_from(images))
      data.covariates.push_back(covariate_from(name, member(images, name)));
    return services::points_problem(std::move(data), settings_, request.verb, request.simd);
  }

 private:
  services::PointsSettings settings_;
};

}  // namespace

std::unique_ptr<Family> points_family() { return std::make_unique<PointsFamily>(); }

}  // namespace daavm::r
