// daavm-ergm: exponential random graph models.

#include "daavm/models/ergm.hpp"

#include <algorithm>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <ostream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "cli/program.hpp"
#include "daavm/fit.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"
#include "ergm/figures.hpp"
#include "programs/programs.hpp"

namespace {

using namespace daavm;

class ErgmProgram final : public cli::Program {
 public:
  [[nodiscard]] cli::About about() const override {
    const std::string model = " --nodes 60 --formula 'edges + gwesp(0.25, fixed=TRUE)'";
    return {.name = "daavm-ergm",
            .summary = "Exponential random graph models, from a formula in statnet's syntax.",
            .simulate = "daavm-ergm simulate" + model + " --theta=-4,0.8 --draws 5 --save ties.csv",
            .fit = "daavm-ergm fit ties.csv" + model,
            .inspect = "daavm-ergm inspect ties.csv" + model};
  }

  void declare(cli::Options& options, cli::Verb verb) override {
    options.add("EDGES", "FILE", files_.edges.path, "An edge list or an adjacency matrix")
        .is_required = verb != cli::Verb::simulate;
    options.custom("--nodes", "FILE|COUNT",
                   "A table of ids and attributes, or the number of nodes, whose ids are then 1 to "
                   "COUNT. A matrix needs neither",
                   [this](const std::string& text) { set_nodes(text); });
    options.add("--formula", "TERMS", formula_, "Such as 'edges + nodematch(\"Grade\")'")
        .required();
    options.flag("--directed", files_.directed, "An edge runs from its first node to its second");
    options
        .custom("--edgecov", "NAME=FILE",
                "The covariate of edgecov(\"NAME\"): a matrix, or rows of from, to and value",
                [this](const std::string& text) { add_covariate(text); })
        .repeatable();
    options.custom("--offset-coef", "A,B", "The coefficients of the statistics inside offset()",
                   [this](const std::string& text) { set_offsets(text); });
    options.add("--max-two-paths", "N", model_options_.max_two_paths,
                "A simulated network with more pairs of adjacent edges is given up");
    if (verb == cli::Verb::fit) {
      options.add("--gof", "N", gof_networks_,
                  "Print the goodness of fit, from N simulated networks. The report has it anyway");
    }
    declare_files(options);
  }

  cli::Loaded load(cli::Verb verb, Simd simd) override {
    if (gof_networks_ < 0 || gof_networks_ > 100'000) {
      throw InputError("--gof must lie between 0 and 100000");
    }
    const Formula formula{formula_};
    for (auto& [name, file] : files_.dyad_attributes) file.table = covariate_options_;
    std::vector<Warning> notices;
    Network network = read_network(files_, notices);
    if (verb == cli::Verb::simulate) {
      // One who asks for draws may want a dense network, and will wait longer for it.
      model_options_.simulation_only = true;
      model_options_.max_two_paths = model_options_.max_two_paths.value_or(
          std::max<std::int64_t>(15'000'000, detail::ergm::default_max_two_paths(network.graph())));
    }
    model_options_.simd = simd;
    model_.emplace(std::move(network), formula, model_options_);
    if (verb == cli::Verb::inspect && !model_->pseudo_likelihood().groups().exact) {
      notices.push_back({"sampled_mple",
                         "there are too many kinds of dyad to count each, so the MPLE is from a "
                         "sample of the empty ones; a fit uses it only as its start"});
    }
    const std::vector<std::string> names = model_->parameter_names();
    return {names, model_->default_prior().marginals(), notices};
  }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    return daavm::fit(*model_, prior, run, method);
  }

  [[nodiscard]] cli::Inspection inspect(const std::optional<Vector>& theta, Rng&) const override {
    cli::Inspection result{.facts = facts(), .statistics = model_->statistics(model_->observed())};
    if (const std::optional<Estimate> estimate = mple(*model_)) result.mple = estimate->theta;
    if (theta) result.log_h = model_->log_h(model_->observed(), *theta);
    return result;
  }

  [[nodiscard]] cli::Simulation simulate(const Vector& theta,
                                         std::optional<int> inner) const override {
    const auto y = std::make_shared<Ergm::Data>(model_->observed());
    const auto space = std::make_shared<Ergm::Scratch>(model_->scratch());
    const auto next = [=, this](Rng& rng) -> Vector {
      try {
        model_->advance(*y, theta, inner.value_or(10), rng, *space);
      } catch (const RunawayError& error) {
        throw InputError(std::string(error.what()) + "; to go on anyway, raise --max-two-paths");
      }
      return model_->statistics(*y);
    };
    return {model_->parameter_names(), next,
            [=, this](std::ostream& out) { write_edge_list(out, y->graph(), model_->network()); }};
  }

  [[nodiscard]] cli::Extras extras(const Fit& fit, const SetupOptions& setup,
                                   bool for_report) const override {
    cli::Extras result{.facts = facts()};
    if (for_report) result.data = cli::network_drawing(model_->observed().graph());
    if (!for_report && gof_networks_ == 0) return result;
    const int networks = gof_networks_ > 0 ? gof_networks_ : 100;
    for (const NetworkDistribution& distribution :
         goodness_of_fit(*model_, fit.draws(), 2 * fit.inner.cycles, networks, setup)) {
      if (distribution.simulated.rows() == 0) continue;
      const cli::NumberTable table = cli::fit_table(distribution);
      if (gof_networks_ > 0) result.tables.push_back(table);
      if (for_report) result.checks.push_back(cli::fit_figure(distribution, table));
    }
    return result;
  }

 private:
  void declare_files(cli::Options& options) {
    DyadFile& edges = files_.edges;
    options.choice("--format", edges.format,
                   {{"auto", NetworkFormat::automatic},
                    {"edges", NetworkFormat::edge_list},
                    {"matrix", NetworkFormat::matrix}},
                   "What EDGES holds");
    options.add("--from-column", "NAME", edges.from_column, "The column of each edge's first node");
    options.add("--to-column", "NAME", edges.to_column, "The column of its second node");
    options.add("--weight-column", "NAME|none", edges.weight_column,
                "The column that is 1 for an edge and 0 for no edge");
    options.add("--id-column", "NAME", files_.id_column,
                "The node table's column of ids; 0 is its row names");
    options.table(edges.table);
    options.table(files_.node_options, "nodes-");
    options.table(covariate_options_, "edgecov-");
  }

  void set_nodes(const std::string& text) {
    if (detail::parse_number(text)) {
      files_.node_count = cli::whole_value(text, 2, Graph::max_nodes);
    } else {
      files_.node_table = text;
    }
  }

  /// A file alone goes by its name without the extension.
  void add_covariate(const std::string& text) {
    const std::size_t equals = text.find('=');
    const bool named = equals != std::string::npos;
    const std::string name =
        named ? text.substr(0, equals) : std::filesystem::path(text).stem().string();
    const DyadFile file{named ? text.substr(equals + 1) : text};
    if (!files_.dyad_attributes.emplace(name, file).second) {
      throw InputError(detail::in_quotes(name) + " is given twice");
    }
  }

  void set_offsets(const std::string& text) {
    std::istringstream values(text);
    for (std::string value; std::getline(values, value, ',');) {
      const std::string word = detail::to_lower(detail::trim(value));
      model_options_.offset_coefficients.push_back(
          word == "-inf" ? -std::numeric_limits<double>::infinity() : cli::real_value(word));
    }
  }

  [[nodiscard]] std::vector<cli::Fact> facts() const {
    const Graph& graph = model_->observed().graph();
    double isolates = 0;
    for (Node node = 0; node < graph.nodes(); ++node) isolates += graph.degree(node) == 0 ? 1 : 0;
    return {{"nodes", static_cast<double>(graph.nodes())},
            {"edges", static_cast<double>(graph.edge_count())},
            {"isolates", isolates},
            {"directed", graph.directed()},
            {"exact_likelihood", model_->is_tractable()}};
  }

  NetworkFiles files_;
  TableOptions covariate_options_;
  std::string formula_;
  ErgmOptions model_options_;
  int gof_networks_ = 0;
  std::optional<Ergm> model_;
};

}  // namespace

std::unique_ptr<daavm::cli::Program> daavm::cli::ergm_program() {
  return std::make_unique<ErgmProgram>();
}
