#include "daavm/models/potts.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/grid_file.hpp"
#include "cli/program.hpp"
#include "daavm/fit.hpp"
#include "programs/potts_figures.hpp"
#include "programs/programs.hpp"

namespace {

using namespace daavm;
using cli::Verb;

constexpr int default_inner = 50;
constexpr int settling_cycles = 200;

/// `32` or `32x48`.
Lattice lattice_of_size(const std::string& text) {
  const auto side = [](const std::string& part) {
    return cli::whole_value(part, 1, Lattice::max_sites);
  };
  const std::size_t mark = text.find_first_of("xX,");
  const Index rows = side(text.substr(0, mark));
  return {rows, mark == std::string::npos ? rows : side(text.substr(mark + 1))};
}

class PottsProgram final : public cli::Program {
 public:
  [[nodiscard]] cli::About about() const override {
    return {
        .name = "daavm-potts",
        .summary = "The posterior of a Potts model's interaction, from a lattice of labels",
        .simulate =
            "daavm-potts simulate --size 32 --colors 4 --theta 0.8 --draws 1 --save lattice.csv",
        .fit = "daavm-potts fit lattice.csv --colors 4",
        .inspect = "daavm-potts inspect lattice.csv --colors 4"};
  }

  void declare(cli::Options& options, Verb verb) override {
    cli::Option& file = options.add("LATTICE", "FILE", file_,
                                    "A grid of labels, x,y,label rows, or a PNG or PGM image");
    if (verb == Verb::simulate) {
      options.custom("--size", "ROWS[xCOLUMNS]", "Start from nothing, on a lattice of this size",
                     [this](const std::string& text) { blank_ = lattice_of_size(text); });
    } else {
      file.required();
    }
    options
        .custom("--colors", "Q", "The number of colours, 2 to 255, unused ones included",
                [this](const std::string& text) {
                  options_.colors =
                      static_cast<int>(cli::whole_value(text, 2, Lattice::max_colors));
                })
        .required();
    options.choice("--boundary", options_.boundary,
                   {{"free", Boundary::free}, {"torus", Boundary::torus}},
                   "On a torus, opposite edges are neighbours");
    options.choice("--kernel", options_.kernel,
                   {{"auto", PottsKernel::automatic},
                    {"gibbs", PottsKernel::gibbs},
                    {"sw", PottsKernel::swendsen_wang}},
                   "The inner sampler; auto adds Swendsen-Wang to Gibbs near the critical value");
    cli::declare_grid(options, grid_);
    options.table(table_);
  }

  cli::Loaded load(Verb /*verb*/, Simd simd) override {
    if (blank_.has_value() != file_.empty())
      throw InputError("give either a LATTICE file or --size");
    LatticeFile file =
        blank_ ? LatticeFile{std::move(*blank_)}
               : detail::lattice_of(cli::read_grid(file_, table_, grid_), options_.colors);
    options_.simd = simd;
    try {
      model_ = std::make_unique<Potts>(std::move(file.lattice), options_);
    } catch (const InputError& error) {
      throw InputError((file_.empty() ? "--size" : file_) + ": " + error.what());
    }
    labels_ = std::move(file.labels);
    return {Potts::parameter_names(), Potts::default_prior().marginals(), std::move(file.notices)};
  }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    return daavm::fit(*model_, prior, run, method);
  }

  [[nodiscard]] cli::Inspection inspect(const std::optional<Vector>& theta,
                                        Rng& /*rng*/) const override {
    const Lattice& x = model_->observed();
    double holes = 0;
    for (Index row = 0; row < x.rows(); ++row) {
      for (Index column = 0; column < x.columns(); ++column)
        holes += x(row, column) == Lattice::hole ? 1 : 0;
    }
    cli::Inspection found{
        .facts = {{"rows", static_cast<double>(x.rows())},
                  {"columns", static_cast<double>(x.columns())},
                  {"holes", holes},
                  {"labels", labels_},
                  {"neighbour_pairs", static_cast<double>(model_->neighbour_pairs())},
                  {"critical_theta", model_->critical_theta()}},
        .statistics = model_->statistics(x)};
    if (const std::optional<Estimate> estimate = mple(*model_)) found.mple = estimate->theta;
    if (theta) found.log_h = model_->log_h(x, *theta);
    return found;
  }

  [[nodiscard]] cli::Simulation simulate(const Vector& theta,
                                         std::optional<int> inner) const override {
    struct State {
      Lattice y;
      Potts::Scratch scratch;
      bool is_blank;
    };
    const auto state =
        std::make_shared<State>(State{model_->observed(), model_->scratch(), file_.empty()});
    const auto next = [=, this](Rng& rng) -> Vector {
      if (std::exchange(state->is_blank, false)) {
        // With many colours a lattice is slow to cross between order and disorder, so it starts on
        // theta's side.
        if (theta[0] < model_->critical_theta())
          model_->advance(state->y, Vector::Zero(1), 1, rng, state->scratch);
        model_->advance(state->y, theta, settling_cycles, rng, state->scratch);
      }
      model_->advance(state->y, theta, inner.value_or(default_inner), rng, state->scratch);
      return model_->statistics(state->y);
    };
    return {Potts::parameter_names(), next,
            [=, this](std::ostream& out) { write_lattice(out, state->y, labels_); }};
  }

  [[nodiscard]] cli::Extras extras(const Fit& fit, const SetupOptions& setup,
                                   bool for_report) const override {
    cli::Extras extras{.facts = {{"critical_theta", model_->critical_theta()}}};
    if (for_report) {
      extras.data = {cli::lattice_figure("The lattice", model_->observed(), labels_)};
      extras.checks = cli::potts_checks(*model_, labels_, fit, setup);
    }
    return extras;
  }

 private:
  std::string file_;
  std::optional<Lattice> blank_;
  PottsOptions options_;
  TableOptions table_;
  GridOptions grid_;
  std::vector<std::string> labels_;
  std::unique_ptr<Potts> model_;
};

}  // namespace

std::unique_ptr<daavm::cli::Program> daavm::cli::potts_program() {
  return std::make_unique<PottsProgram>();
}
