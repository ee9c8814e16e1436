// daavm-points: interaction point processes.

#include "daavm/models/points.hpp"

#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "cli/program.hpp"
#include "daavm/fit.hpp"
#include "daavm/io/csv.hpp"
#include "programs/programs.hpp"

namespace {

using namespace daavm;
using cli::Series;
using Mark = Series::Mark;

enum class Kind { unset, attraction_repulsion, strauss, strauss_hard, geyer };

/// The model's options. Each model takes those that it needs, and none may be left over.
class Settings {
 public:
  void declare(cli::Options& options) {
    options.choice("--model", kind_, kinds(), "The interaction between points").required();
    options.add("--radius", "R", radius_.value, "Strauss and Geyer: points this near are close");
    options.add("--hard-core", "H", hard_core_.value,
                "No two points lie this near: strauss-hard, and attraction-repulsion (default 0)");
    options.add("--range", "D", range_.value,
                "Attraction-repulsion: no interaction beyond this distance (default 100)");
    options.add(
        "--cap", "C", cap_.value,
        "Attraction-repulsion: the most that a point's log interaction can be (default 1.2)");
    options.add("--saturation", "S", saturation_.value,
                "Geyer: the most neighbours that count for a point");
  }

  [[nodiscard]] std::string name() const { return kinds()[static_cast<int>(kind_) - 1].first; }
  [[nodiscard]] bool counts_neighbours() const { return kind_ != Kind::attraction_repulsion; }

  PointProcess build(const PointFile& file, const Window& window, Simd simd) {
    const auto with = [&](const auto& interaction) {
      for (const Setting* setting : {&radius_, &hard_core_, &range_, &cap_, &saturation_}) {
        if (setting->value) throw InputError("--model " + name() + " takes no " + setting->option);
      }
      return PointProcess{file.points, window, interaction, {file.source, simd}};
    };
    if (kind_ == Kind::strauss) return with(Strauss{take(radius_)});
    if (kind_ == Kind::strauss_hard) return with(StraussHard{take(radius_), take(hard_core_)});
    if (kind_ == Kind::geyer) return with(Geyer{take(radius_), take(saturation_)});
    const AttractionRepulsion usual;
    return with(AttractionRepulsion{take(hard_core_, usual.hard_core), take(range_, usual.range),
                                    take(cap_, usual.cap)});
  }

 private:
  struct Setting {
    std::string option;
    std::optional<double> value{};
  };

  static cli::Choices<Kind> kinds() {
    return {{"attraction-repulsion", Kind::attraction_repulsion},
            {"strauss", Kind::strauss},
            {"strauss-hard", Kind::strauss_hard},
            {"geyer", Kind::geyer}};
  }

  double take(Setting& setting, std::optional<double> usual = {}) const {
    if (setting.value) usual = std::exchange(setting.value, std::nullopt);
    if (!usual) throw InputError("--model " + name() + " needs " + setting.option);
    return *usual;
  }

  Kind kind_ = Kind::unset;
  Setting radius_{"--radius"};
  Setting hard_core_{"--hard-core"};
  Setting range_{"--range"};
  Setting cap_{"--cap"};
  Setting saturation_{"--saturation"};
};

std::vector<double> list_of(const Vector& values) { return {values.begin(), values.end()}; }

/// A long list is thinned evenly, to keep the report small.
Series series_of(const PointPattern& points, Mark mark, int color) {
  Series series{.mark = mark, .color = color};
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 10'000) {
    series.x.push_back(points[i].x);
    series.y.push_back(points[i].y);
  }
  return series;
}

cli::Figure pattern_figure(const PointProcess& model) {
  Series edge = series_of(model.window().outline(), Mark::line, 0);
  edge.x.push_back(edge.x.front());
  edge.y.push_back(edge.y.front());
  const Series points = series_of(model.observed(), Mark::points, -1);
  const std::string total = std::to_string(model.observed().size());
  return {.title = "The pattern",
          .caption = (points.x.size() < model.observed().size()
                          ? std::to_string(points.x.size()) + " of the " + total
                          : "The " + total) +
                     " points, and the edge of their window.",
          .x_label = "x",
          .y_label = "y",
          .series = {edge, points},
          .axes = cli::Figure::Axes::equal};
}

cli::Figure correlation_figure(const PairCorrelationCheck& check) {
  const std::vector<double> x = list_of(check.distance);
  return {.title = "Pair correlation",
          .caption =
              "Above 1, pairs at that distance are more common than among uniform points. "
              "Where the model fits, the observed line stays mostly inside the band.",
          .x_label = "distance",
          .y_label = "pair correlation",
          .series = {{Mark::band, "95% of simulations", x, list_of(check.low), list_of(check.high)},
                     {Mark::dashed, "their median", x, list_of(check.median)},
                     {Mark::line, "observed", x, list_of(check.observed), {}, -1}}};
}

cli::NumberTable correlation_table(const PairCorrelationCheck& check) {
  cli::NumberTable table{"pair_correlation",
                         "Pair correlation by distance, with a 95% band from the posterior",
                         {"observed", "low", "median", "high"},
                         {},
                         Matrix(check.distance.size(), 4)};
  table.values << check.observed, check.low, check.median, check.high;
  for (const double distance : check.distance) table.rows.push_back(detail::to_text(distance, 4));
  return table;
}

class PointsProgram final : public cli::Program {
 public:
  [[nodiscard]] cli::About about() const override {
    const std::string model = " --window rect:0,100,0,100 --model strauss --radius 5";
    return {"daavm-points", "Bayesian inference for interaction point processes",
            "daavm-points simulate" + model + " --theta beta=0.02,gamma=0.4 --save trees.csv",
            "daavm-points fit trees.csv" + model, "daavm-points inspect trees.csv" + model};
  }

  void declare(cli::Options& options, cli::Verb verb) override {
    cli::Option& points = options.add("POINTS", "FILE", path_, "A table with each point's x and y");
    if (verb != cli::Verb::simulate) points.required();
    options.add("--window", "SHAPE", window_, "disc:X,Y,R, rect:X0,X1,Y0,Y1 or polygon:FILE")
        .required();
    settings_.declare(options);
    for (const auto& [prefix, file] : {std::pair{"", &file_}, std::pair{"window-", &outline_}}) {
      const std::string whose = file == &file_ ? "The points' " : "The polygon's ";
      options.add(std::string("--") + prefix + "x-column", "NAME", file->x_column,
                  whose + "x column, by name or number");
      options.add(std::string("--") + prefix + "y-column", "NAME", file->y_column,
                  whose + "y column, by name or number");
    }
    options.table(file_.table);
    options.table(outline_.table, "window-");
  }

  cli::Loaded load(cli::Verb verb, Simd simd) override {
    const Window window = read_window(window_, outline_);
    PointFile file = path_.empty() ? PointFile{} : read_points(path_, file_);
    if (verb == cli::Verb::fit && file.points.empty()) throw InputError(path_ + ": no points");
    model_ = std::make_shared<const PointProcess>(settings_.build(file, window, simd));
    file.notices.insert(file.notices.end(), model_->notices().begin(), model_->notices().end());
    return {model_->parameter_names(), model_->default_prior().marginals(), file.notices};
  }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    return daavm::fit(*model_, prior, run, method);
  }

  [[nodiscard]] cli::Inspection inspect(const std::optional<Vector>& theta,
                                        Rng& /*rng*/) const override {
    cli::Inspection found{facts(), model_->count_names(), model_->counts(model_->observed())};
    if (theta) found.log_h = model_->log_h(model_->observed(), *theta);
    if (const std::optional<Estimate> estimate = mple(*model_)) found.mple = estimate->theta;
    return found;
  }

  /// Unless told otherwise, the first draw runs longer, to forget where it started.
  [[nodiscard]] cli::Simulation simulate(const Vector& theta,
                                         std::optional<int> inner) const override {
    const auto y = std::make_shared<PointPattern>(model_->observed());
    return {model_->count_names(),
            [model = model_, y, theta, inner, cycles = 200,
             space = PointProcess::scratch()](Rng& rng) mutable {
              model->advance(*y, theta, inner.value_or(std::exchange(cycles, 30)), rng, space);
              return model->counts(*y);
            },
            [y](std::ostream& out) {
              out << "x,y\n";
              for (const Point& p : *y) {
                out << detail::csv_number(p.x) << ',' << detail::csv_number(p.y) << '\n';
              }
            }};
  }

  [[nodiscard]] cli::Extras extras(const Fit& fit, const SetupOptions& setup,
                                   bool for_report) const override {
    // A step in the interaction falls on the edge of a ring, unless the window is too small.
    const detail::Box& box = model_->window().bounds();
    const bool steps = settings_.counts_neighbours();
    const double furthest =
        std::min((steps ? 3 : 1) * model_->range(), std::max(box.width(), box.height()) / 2);
    const PairCorrelationCheck check =
        check_pair_correlation(*model_, {model_->window(), furthest, steps ? 12 : 20}, fit.draws(),
                               std::max(fit.inner.cycles, fit.inner.advised), setup);
    cli::Extras extras{.facts = facts(), .tables = {correlation_table(check)}};
    extras.remarks = {"The observed pair correlation lies outside its band at " +
                      std::to_string(check.outside()) + " of " +
                      std::to_string(check.distance.size()) +
                      " distances; about 1 in 20 does so when the model is right."};
    if (for_report) {
      extras.data = {pattern_figure(*model_)};
      extras.checks = {correlation_figure(check)};
    }
    return extras;
  }

 private:
  [[nodiscard]] std::vector<cli::Fact> facts() const {
    return {{"model", settings_.name()},
            {"points", static_cast<double>(model_->observed().size())},
            {"window_area", model_->window().area()}};
  }

  std::string path_;
  std::string window_;
  PointFileOptions file_;
  PointFileOptions outline_;
  Settings settings_;
  std::shared_ptr<const PointProcess> model_;
};

}  // namespace

std::unique_ptr<daavm::cli::Program> daavm::cli::points_program() {
  return std::make_unique<PointsProgram>();
}
