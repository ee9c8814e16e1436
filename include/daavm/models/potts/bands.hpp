#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/potts/field_design.hpp"
#include "daavm/models/potts/k_means.hpp"
#include "daavm/models/potts/measurements.hpp"
#include "daavm/models/potts/site_statistics.hpp"

namespace daavm::detail::potts {

/// A hidden model's measurements, and a standardised copy for the kernels.
class Bands {
 public:
  /// The layout must outlive this.
  Bands(Measurements measurements, const SiteLayout& layout)
      : given_(std::move(measurements)), layout_(&layout), values_(layout, 2 * size()) {
    for (Index band = given_.bands.empty() ? 0 : size(); band < size(); ++band) {
      given_.bands.push_back(std::to_string(band + 1));
    }
    const Index sites = std::ssize(layout.places());
    if (size() == 0 || given_.values.rows() != sites || std::ssize(given_.bands) != size()) {
      throw InputError("the measurements need a row for each of the " + std::to_string(sites) +
                       " sites, one band or more, and a name for each band");
    }
    for (Index band = 0; band < size(); ++band) {
      const auto [mean, sd] = scalings_.emplace_back(scaling_of(&given_.values(0, band), sites));
      if (!is_positive(sd)) {
        throw InputError("the measurements in band '" + given_.bands[band] +
                         "' must be finite, and not all the same");
      }
      for (Index site = 0; site < sites; ++site) {
        const double value = given_.values(site, band);
        if (std::isnan(value)) continue;
        values_.set(layout.places()[site], 2 * band, (value - mean) / sd);
        values_.set(layout.places()[site], 2 * band + 1, 1);
      }
    }
  }

  [[nodiscard]] const Measurements& given() const { return given_; }
  [[nodiscard]] Index size() const { return given_.values.cols(); }
  [[nodiscard]] const Scaling& scaling(Index band) const { return scalings_[band]; }
  [[nodiscard]] const SiteValues& standardised() const { return values_; }

  /// Each site's nearest centre of k-means. A gap counts as its band's mean.
  [[nodiscard]] std::vector<int> first_labels(Index classes) const {
    Matrix points(size(), given_.values.rows());
    for (Index site = 0; site < points.cols(); ++site) {
      for (Index band = 0; band < size(); ++band) {
        points(band, site) =
            values_.values[float_place(layout_->places()[site], 2 * band, 2 * size())];
      }
    }
    const Matrix centres = k_means(points, classes);
    std::vector<int> labels(points.cols());
    for (Index site = 0; site < points.cols(); ++site) {
      labels[site] = static_cast<int>(nearest_centre(&points(0, site), centres, classes).centre);
    }
    return labels;
  }

  /// Sets how many measurements each class has in each band.
  void count(MeasuredLabelling& y) const {
    const Index classes = std::ssize(y.classes) / size();
    ColorSums counts;
    for (Index band = 0; band < size(); ++band) {
      const double* const values = &given_.values(0, band);
      sum_by_color(
          *layout_, y.labels.cells.data(), classes,
          [=](std::size_t site) { return std::isnan(values[site]) ? 0.0 : 1.0; }, counts);
      for (Index k = 0; k < classes; ++k) y.classes[k * size() + band].count = counts[k];
    }
  }

  /// Sets the summaries of the observed measurements under these labels.
  void summarise(MeasuredLabelling& y) const {
    // As in `sum_by_color`, but with all three sums in one pass.
    constexpr std::size_t ways = 2;
    const Index classes = std::ssize(y.classes) / size();
    const std::vector<Place>& places = layout_->places();
    const Color* const cells = y.labels.cells.data();
    for (Index band = 0; band < size(); ++band) {
      const double* const values = &given_.values(0, band);
      const double centre = scalings_[band].mean;
      Pack<double, 2> moments[ways * Lattice::max_colors];
      Index counts[ways * Lattice::max_colors];
      std::fill_n(counts, ways * classes, 0);
      for (std::size_t i = 0; i < ways * classes; ++i) moments[i] = Pack<double, 2>{};
      for (std::size_t site = 0; site < places.size(); ++site) {
        const double gap = values[site] - centre;
        if (std::isnan(gap)) continue;
        const std::size_t at = ways * cells[places[site]] + site % ways;
        moments[at] += Pack<double, 2>{gap, gap * gap};
        ++counts[at];
      }
      for (Index k = 0; k < classes; ++k) {
        const auto count = static_cast<double>(counts[ways * k] + counts[ways * k + 1]);
        const Pack<double, 2> sums = moments[ways * k] + moments[ways * k + 1];
        const double gap = count > 0 ? sums[0] / count : 0;
        y.classes[k * size() + band] = {count, centre + gap,
                                        std::max(0.0, sums[1] - gap * sums[0])};
      }
    }
  }

 private:
  Measurements given_;
  const SiteLayout* layout_;
  SiteValues values_;
  std::vector<Scaling> scalings_;
};

}  // namespace daavm::detail::potts
