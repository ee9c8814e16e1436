#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/models/potts/site_field.hpp"

// The names, priors, digests and stored labels of the Potts models on any graph.

namespace daavm::detail::potts {

inline std::vector<std::string> field_names(const SiteField& field) {
  std::vector<std::string> names{"theta"};
  for (Index color = 1; color < field.colors(); ++color) {
    for (const std::string& term : field.design().terms().names) {
      names.push_back("field." + field.options().labels[color] + (term.empty() ? "" : "." + term));
    }
  }
  return names;
}

inline std::vector<Marginal> field_priors(const SiteField& field) {
  std::vector<Marginal> priors = Potts::default_prior().marginals();
  for (Index i = 0; i + 1 < field.parameters(); ++i) {
    priors.emplace_back(field.design().default_prior(i % field.design().size()));
  }
  return priors;
}

inline void require_parameters(const Vector& theta, Index count) {
  if (theta.size() != count || !std::all_of(theta.data(), theta.data() + count,
                                            [](double value) { return std::isfinite(value); })) {
    throw InputError("this Potts model's theta is " + std::to_string(count) + " finite numbers");
  }
}

/// At a theta of 0 the sites are independent. This is the sum over them of the log of the sum over
/// colours of exp(`log_weight(site, color)`).
template <std::invocable<Index, Index> LogWeight>
double independent_log_z(const SiteField& field, const LogWeight& log_weight) {
  std::vector<double> logs(field.colors());
  double total = 0;
  for (Index site = 0; site < field.graph().sites(); ++site) {
    for (Index color = 0; color < field.colors(); ++color) logs[color] = log_weight(site, color);
    const double best = std::ranges::max(logs);
    double sum = 0;
    for (const double value : logs) sum += std::exp(value - best);
    total += best + std::log(sum);
  }
  return total;
}

inline Hash settings_digest(const SiteField& field, std::string_view model) {
  Hash hash;
  hash.add(model).add(field.colors()).add(static_cast<int>(field.options().kernel));
  // The order of a sweep, and so the draws, depend on whether the graph is a grid.
  if (const auto& grid = field.graph().grid()) hash.add(static_cast<int>(grid->neighbours));
  for (const SiteGraph::Pair& pair : field.graph().pairs()) hash.add_each(pair);
  const FieldTerms& terms = field.design().terms();
  for (Index i = 0; i < terms.values.size(); ++i) hash.add(terms.values(i));
  for (Index i = 0; i < terms.offset.size(); ++i) hash.add(terms.offset[i]);
  return hash;
}

/// As `Potts` digests a lattice that was read from a file, so that the models can be compared:
/// colours are numbered as they first occur, and an unknown label is like a hole.
inline std::uint64_t labels_digest(const SiteGraph& graph, const std::vector<int>& labels) {
  const SiteGrid grid = graph.grid().value_or(SiteGrid{1, graph.sites()});
  Hash hash = Hash{}.add(grid.layers * grid.rows).add(grid.columns);
  std::vector<int> numbers(Lattice::max_colors, -1);
  int seen = 0;
  for (Index cell = 0, site = 0; cell < grid.cells(); ++cell) {
    const int label = grid.has_site(cell) ? labels[site++] : Lattice::hole;
    if (label >= 0 && numbers[label] < 0) numbers[label] = seen++;
    hash.add(label < 0 ? Lattice::hole : numbers[label]);
  }
  return hash.value();
}

/// A double holds this many colours exactly, as the digits of a whole number.
inline constexpr std::size_t colors_a_number = 6;

inline std::vector<double> pack_colors(const Cells& cells, const std::vector<Place>& places) {
  std::vector<double> numbers((places.size() + colors_a_number - 1) / colors_a_number);
  for (std::size_t i = places.size(); i-- > 0;) {
    double& number = numbers[i / colors_a_number];
    number = 256 * number + cells[places[i]];
  }
  return numbers;
}

inline void unpack_colors(const std::vector<double>& numbers, const std::vector<Place>& places,
                          const SiteField& field, Labelling& y) {
  const char* const foreign = "the stored labels belong to another model";
  if (numbers.size() != (places.size() + colors_a_number - 1) / colors_a_number)
    throw InputError(foreign);
  field.require_own(y);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double number = numbers[i / colors_a_number];
    if (!(number >= 0 && number < 0x1p48)) throw InputError(foreign);
    const auto color =
        static_cast<Color>(static_cast<std::uint64_t>(number) >> (i % colors_a_number * 8));
    if (color >= field.colors()) throw InputError(foreign);
    y.cells[places[i]] = color;
  }
  field.recount(y);
}

}  // namespace daavm::detail::potts
