// The time of a network sweep: against the plain sweep, against a formula fixed at compile time,
// and as the network grows. With the argument `mesa`, it prints only Faux Mesa's draw.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "daavm/models/ergm/files.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/model.hpp"
#include "daavm/models/ergm/setup.hpp"
#include "daavm/models/ergm/sweep.hpp"
#include "timing.hpp"

namespace {

using namespace daavm;
namespace ergm = detail::ergm;

constexpr int sweeps = 10;

struct Problem {
  std::string data;
  std::string formula;
  std::vector<double> theta;
  bool directed = false;

  [[nodiscard]] Network network() const {
    return read_network({.edges = {bench::data_file(data + "_edges.csv")},
                         .node_table = bench::data_file(data + "_nodes.csv"),
                         .directed = directed});
  }
};

/// Faux Mesa's formula written out, for the same sweep to run on.
class MesaOdds {
 public:
  explicit MesaOdds(const ergm::Blocks& blocks) : block_(blocks.block) {}

  bool prepare(const std::vector<double>& theta, const Graph&) {
    grades_ = Matrix::Constant(6, 6, theta[0]);
    grades_.diagonal() += Eigen::Map<const Vector>(&theta[1], 6);
    double own = 0;
    double step = 1;
    for (int count = 0; count < size; ++count) {
      degree_[count] = theta[7] * step;
      own_[count] = theta[8] * own;
      gain_[count] = theta[8] * step;
      own += step;
      step *= ratio_;
    }
    return true;
  }

  static void cover(int /*max_degree*/) {}
  [[nodiscard]] static ergm::Rises rises() { return {}; }
  [[nodiscard]] static bool needs_graph() { return false; }
  [[nodiscard]] const Matrix& block_bounds() const { return grades_; }

  template <ergm::Board B>
  [[nodiscard]] double row_bound(const B&, Node) const {
    return 2 * degree_[0];
  }

  template <ergm::Board B>
  bool exceed(const B& board, Node row, Node column, int paths, ergm::Threshold threshold) const {
    const auto& graph = board.graph();
    const Node from = board.node(row);
    const Node to = board.node(column);
    double sum = grades_(block_[column], block_[row]) + degree_[graph.degree(from)] +
                 degree_[graph.degree(to)];
    paths = std::min(paths, size - 1);
    if (threshold.surely_above(sum + own_[paths] + 2 * paths * gain_[0])) return false;
    int shared = 0;
    graph.for_each_shared(from, Direction::out, to, Direction::out, [&](Node third) {
      ++shared;
      sum += gain_[graph.shared_partners(from, third)] + gain_[graph.shared_partners(to, third)];
    });
    return threshold.below(sum + own_[shared]);
  }

 private:
  static constexpr int size = 205;
  double ratio_ = 1 - std::exp(-0.25);
  std::vector<int> block_;
  Matrix grades_;
  std::array<double, size> degree_{};
  std::array<double, size> own_{};
  std::array<double, size> gain_{};
};

template <std::invocable Work>
double microseconds(const Work& work) {
  return 1e6 * bench::seconds_per_call(work, 0.1);
}

/// An auxiliary draw as a fit makes it: a copy of the data, a new theta, sweeps and statistics.
double draw_microseconds(const Ergm& model, const std::vector<double>& coefficients) {
  Vector theta = Eigen::Map<const Vector>(coefficients.data(), std::ssize(coefficients));
  Ergm::Scratch scratch = model.scratch();
  Ergm::Data y = model.observed();
  Rng rng;
  return microseconds([&] {
    y = model.observed();
    theta[0] += 1e-9;
    model.advance(y, theta, sweeps, rng, scratch);
  });
}

/// The sweeps alone.
template <std::invocable<const ergm::Setup&> MakeOdds>
double sweep_microseconds(const Problem& problem, double dense_share, const MakeOdds& make_odds) {
  const ergm::Setup setup(problem.network(), problem.formula, {.simulation_only = true});
  ergm::Sweeper sweeper(make_odds(setup), setup.terms, setup.blocks, problem.directed,
                        {.dense_share = dense_share});
  std::vector<double> theta = problem.theta;
  Graph graph = setup.network.graph();
  Rng rng;
  return microseconds([&] {
    graph = setup.network.graph();
    theta[0] += 1e-9;
    sweeper.run(graph, theta, sweeps, rng);
  });
}

void report_real_networks(const std::vector<Problem>& problems) {
  const auto read = [](const ergm::Setup& setup) {
    return ergm::LogOdds(setup.terms, setup.blocks);
  };
  std::printf("Microseconds for %d sweeps\n%14s %9s %9s %9s\n", sweeps, "", "draw", "portable",
              "plain");
  for (const Problem& problem : problems) {
    const auto draw = [&](Simd simd) {
      return draw_microseconds({problem.network(), problem.formula, {.simd = simd}}, problem.theta);
    };
    std::printf("%14s %9.0f %9.0f %9.0f\n", problem.data.c_str(), draw(best_simd()),
                draw(Simd::portable), sweep_microseconds(problem, 0, read));
  }
  const double run_time = sweep_microseconds(problems[0], 0.25, read);
  const double compile_time = sweep_microseconds(
      problems[0], 0.25, [](const ergm::Setup& setup) { return MesaOdds(setup.blocks); });
  std::printf("faux_mesa's formula read at run time: %.0f, written out: %.0f, ratio %.2f\n\n",
              run_time, compile_time, run_time / compile_time);
}

/// What a pooled fit pays at each move, beside its sweeps.
void report_new_theta() {
  const Problem many{
      "faux_mesa",
      "edges + nodefactor('Grade') + nodefactor('Race') + nodefactor('Sex') + "
      "nodematch('Grade') + nodematch('Race') + nodematch('Sex') + absdiff('Grade') + "
      "degree(1:2) + gwesp(0.25, TRUE)",
      {}};
  const Ergm model(many.network(), many.formula, {.simulation_only = true});
  Vector theta = Vector::LinSpaced(std::ssize(model.parameter_names()), -1, 1);
  Ergm::Scratch scratch = model.scratch();
  Ergm::Data y = model.observed();
  Rng rng;
  const double time = microseconds([&] {
    theta[0] += 1e-9;
    model.advance(y, theta, 0, rng, scratch);
  });
  std::printf("A new theta and the statistics, for 18 on faux_mesa: %.0f microseconds\n\n", time);
}

void report_growth() {
  std::printf("edges + gwesp at one mean degree\n  nodes   edges  ms a sweep\n");
  for (const Node nodes : {1000, 10'000, 100'000}) {
    const Ergm model(Network(nodes, {}), "edges + gwesp(0.25, fixed=TRUE)",
                     {.simulation_only = true});
    const Vector theta = Eigen::Vector2d(std::log(4.0 / nodes), 0.5);
    Ergm::Scratch scratch = model.scratch();
    Ergm::Data y = model.observed();
    Rng rng;
    model.advance(y, theta, 3, rng, scratch);
    const double time = microseconds([&] { model.advance(y, theta, 3, rng, scratch); });
    std::printf("%7d %7.0f %11.2f\n", nodes, model.statistics(y)[0], time / 3000);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<Problem> problems{
      {"faux_mesa",
       "edges + nodematch('Grade', diff=TRUE) + gwdegree(0.25, TRUE) + gwesp(0.25, TRUE)",
       {-6.348, 1.88, 2.061, 1.884, 2.038, 2.363, 2.71, 0.0536, 1.533}},
      {"faux_magnolia",
       "edges + nodematch('Grade') + nodematch('Race') + nodematch('Sex') + gwesp(0.25, TRUE)",
       {-9.79, 2.75, 0.91, 0.77, 1.81}}};
  if (!std::filesystem::exists(bench::data_file("faux_mesa_edges.csv"))) {
    std::printf("Skipped the real networks: set DAAVM_DATA_DIR.\n");
  } else if (argc > 1 && std::string(argv[1]) == "mesa") {
    std::printf("%.1f\n",
                draw_microseconds({problems[0].network(), problems[0].formula}, problems[0].theta));
    return 0;
  } else {
    report_real_networks(problems);
    report_new_theta();
  }
  report_growth();
  return 0;
}
