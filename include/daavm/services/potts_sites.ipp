#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/potts/graph_model.hpp"
#include "daavm/models/potts/hidden_model.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/potts_sites.hpp"
#include "daavm/services/potts_sites_figures.hpp"
#include "daavm/services/potts_sites_storage.hpp"
#include "daavm/services/potts_sites_tables.hpp"

namespace daavm::detail::services {

template <class M>
concept SitesModel = std::derived_from<M, GraphPotts> || std::same_as<M, HiddenPotts>;

template <SitesModel M>
class SitesProblem final : public ModelProblem<M> {
  using ModelProblem<M>::model;
  static constexpr bool is_hidden = std::same_as<M, HiddenPotts>;

 public:
  /// The model has taken the graph, the values and the field out of `rest`.
  SitesProblem(M fitted, potts::SiteData& rest, Verb purpose)
      : ModelProblem<M>(std::move(fitted), purpose),
        keys_(std::move(rest.keys)),
        other_columns_(std::move(rest.other_columns)),
        label_column_(rest.label_column),
        esri_header_(rest.esri_header),
        is_blank_(rest.is_blank) {}

  [[nodiscard]] Prior default_prior() const override { return model().default_prior(); }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta,
                                   Rng& /*rng*/) const override {
    const SiteGraph& graph = model().graph();
    Inspection found{.facts = {{"sites", static_cast<double>(graph.sites())},
                               {"labels", model().options().labels},
                               {"neighbour_pairs", static_cast<double>(graph.pairs().size())}}};
    if (const std::optional<SiteGrid>& grid = graph.grid()) {
      found.facts.insert(found.facts.begin(),
                         {{"rows", static_cast<double>(grid->rows)},
                          {"columns", static_cast<double>(grid->columns)},
                          {"layers", static_cast<double>(grid->layers)},
                          {"holes", static_cast<double>(grid->cells() - graph.sites())}});
    }
    if constexpr (is_hidden) found.facts.push_back({"band_names", model().measurements().bands});
    if constexpr (AugmentedModel<M>) {
      if (theta) throw InputError("option `theta` gives log h, which needs every label to be seen");
      found.facts.push_back({"unknown_labels", static_cast<double>(unseen_sites().size())});
    } else {
      found.statistic_names = model().parameter_names();
      found.statistics = numbers_of(model().observed().statistics);
      this->add_estimates(found, theta);
    }
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> inner) const override {
    constexpr int default_inner = 50, cycles_to_settle = 400;
    const Vector theta = this->theta_of(values);
    struct State {
      typename M::Data y;
      typename M::Scratch scratch{};
      Rng for_measurements{};
      bool has_begun = false;
    };
    const auto state = std::make_shared<State>(State{model().observed()});
    const auto next = [=, this](Rng& rng) {
      const int settling =
          !std::exchange(state->has_begun, true) && is_blank_ ? cycles_to_settle : 0;
      if (settling > 0) model().advance(state->y, theta, settling, rng, state->scratch);
      model().advance(state->y, theta, inner.value_or(default_inner), rng, state->scratch);
      state->for_measurements = rng.stream("measurements");
      return numbers_of(labelling(state->y).statistics);
    };
    std::vector<std::string> names = model().parameter_names();
    names.resize(labelling(state->y).statistics.size());
    return {names, next, [=, this](std::ostream& out) {
              write_sites(out, model().graph(), other_columns_,
                          drawn_columns(state->y, theta, state->for_measurements), esri_header_);
            }};
  }

  [[nodiscard]] ModelCheck check(const Fit& result, const SetupOptions& setup,
                                 bool with_figures) const override {
    ModelCheck found;
    if (!with_figures) return found;
    const SitePainter painter{model().graph(), keys_};
    const std::vector<std::string>& labels = model().options().labels;
    const auto paint = [&](const std::string& title, const Numbers& values) {
      return is_hidden ? painter.amounts(title, values) : painter.labels(title, values, labels);
    };
    found.data = {paint(is_hidden ? "The image's first band" : "The labels", seen_values())};
    if constexpr (AugmentedModel<M>) add_chances(found, painter, result, setup);

    constexpr Index sets = 39, shown = 2;  // Their range holds a 40th with chance 0.95.
    const Matrix draws = result.draws();
    Simulator<M> simulator{model()};
    const Figure band =
        distance_check(model().graph(), seen_values(), !is_hidden, sets, [&](Index set) {
          report_setup(setup);
          Rng rng = Rng{setup.seed}.stream("predictive", set);
          const Vector theta = draws.row(set * draws.rows() / sets).transpose();
          const typename M::Data& y =
              simulator.simulate(theta, std::max(50, 4 * result.inner.cycles), rng);
          Numbers values;
          if constexpr (is_hidden) {
            values = columns_of(model().measure(y, theta, rng)).front();
          } else {
            values = as_numbers(model().labels(y));
          }
          if (set < shown)
            found.checks.push_back(paint("Simulated at theta " + to_text(theta[0], 4), values));
          return values;
        });
    found.checks.insert(found.checks.begin(), band);
    return found;
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "potts sites");
    archive.put("colors", model().options().colors);
    archive.put("kernel", model().options().kernel);
    archive.put("labels", model().options().labels);
    store_graph(archive, model().graph());
    store_field(archive, model().field());
    store_keys(archive, keys_);
    if constexpr (is_hidden) {
      store_values(archive, "measurements", model().measurements().values);
      archive.put("bands", model().measurements().bands);
    } else {
      store_labels(archive, model().labels());
    }
  }

 private:
  static const potts::Labelling& labelling(const potts::Labelling& y) { return y; }
  static const potts::Labelling& labelling(const potts::MeasuredLabelling& y) { return y.labels; }

  static Numbers as_numbers(const std::vector<int>& labels) {
    Numbers values(labels.begin(), labels.end());
    std::ranges::replace(values, PottsWithUnknownLabels::unknown, not_a_number);
    return values;
  }

  /// The labels, or the first band.
  [[nodiscard]] Numbers seen_values() const {
    if constexpr (is_hidden) {
      return columns_of(model().measurements().values).front();
    } else {
      return as_numbers(model().labels());
    }
  }

  [[nodiscard]] std::vector<Index> unseen_sites() const {
    std::vector<Index> sites;
    for (Index site = 0; const double value : seen_values()) {
      if (is_hidden || std::isnan(value)) sites.push_back(site);
      ++site;
    }
    return sites;
  }

  [[nodiscard]] std::vector<FormulaColumn> drawn_columns(const typename M::Data& y,
                                                         const Vector& theta, Rng rng) const {
    std::vector<FormulaColumn> columns;
    if constexpr (is_hidden) {
      for (Numbers& band : columns_of(model().measure(y, theta, rng))) {
        columns.push_back({model().measurements().bands[columns.size()], std::move(band)});
      }
    } else {
      columns.push_back({label_column_});
      for (const int label : model().labels(y))
        columns[0].texts.push_back(model().options().labels[label]);
    }
    return columns;
  }

  void add_chances(ModelCheck& found, const SitePainter& painter, const Fit& result,
                   const SetupOptions& setup) const {
    constexpr int fewest_cycles = 10;  // Enough where measurements pin the labels.
    const int cycles = is_hidden ? fewest_cycles : std::max(fewest_cycles, result.inner.cycles);
    const LabelChances chances = label_chances(model(), result, cycles, setup);
    Numbers likeliest, doubt;
    for (Index site = 0; site < model().graph().sites(); ++site) {
      likeliest.push_back(chances.likeliest(site));
      doubt.push_back(1 - chances(site, chances.likeliest(site)));
    }
    const std::vector<std::string>& labels = model().options().labels;
    found.data.push_back(
        painter.labels(is_hidden ? "The segmentation" : "The likeliest labels", likeliest, labels));
    found.data.push_back(painter.amounts("The chance that a site's label is another", doubt));
    const std::optional<SiteGrid>& grid = model().graph().grid();
    found.long_tables.push_back(
        chance_table(keys_.empty() && grid ? potts::grid_keys(*grid, "column", "row") : keys_,
                     unseen_sites(), labels, chances));
  }

  std::vector<FormulaColumn> keys_;
  std::vector<FormulaColumn> other_columns_;
  std::string label_column_;
  std::string esri_header_;
  bool is_blank_;
};

DAAVM_INLINE std::unique_ptr<Problem> sites_problem(potts::SiteData data,
                                                    const PottsOptions& options, Verb verb) {
  const GraphPottsOptions own{options.colors, data.label_names, options.kernel, options.simd};
  const auto problem = [&]<SitesModel M>(M model) -> std::unique_ptr<Problem> {
    return std::make_unique<SitesProblem<M>>(std::move(model), data, verb);
  };
  if (data.is_hidden()) {
    return problem(HiddenPotts{std::move(data.graph), std::move(data.measurements), own,
                               std::move(data.field)});
  }
  if (std::ranges::count(data.labels, PottsWithUnknownLabels::unknown) > 0) {
    return problem(PottsWithUnknownLabels{std::move(data.graph), std::move(data.labels), own,
                                          std::move(data.field)});
  }
  return problem(
      GraphPotts{std::move(data.graph), std::move(data.labels), own, std::move(data.field)});
}

DAAVM_INLINE std::unique_ptr<Problem> restore_sites(Archive& archive) {
  PottsOptions options;
  archive.field("colors", options.colors);
  archive.field("kernel", options.kernel);
  return sites_problem(restore_site_data(archive), options);
}

}  // namespace daavm::detail::services
