#include "compare/paper_tables.hpp"

#include <limits>

namespace daavm::compare {
namespace {

Words emulator(const std::string& design, int points, int samples) {
  return {"--method",     "gp",
          "--gp-design",  design,
          "--gp-points",  std::to_string(points),
          "--gp-samples", std::to_string(samples),
          "--gp-trend",   "linear",
          "--gp-range",   "isotropic"};
}

Words subsets(int count) {
  return {"--method", "subsample", "--subsample-rule", "paper", "--subsets", std::to_string(count)};
}

Words frequentist(const std::string& estimator) {
  return {"--method", "gaussian", "--estimator", estimator};
}

}  // namespace

std::vector<PaperProblem> paper_problems() {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const Words plain{"--method", "avm"};
  const Words ten_cycles{"--inner", "10"};
  // clang-format off
  return {
      {"potts",
       "potts_32.csv",
       "",
       "a 32 by 32 torus of 4 colours, simulated at 0.8 with R's potts package",
       {"--colors", "4", "--boundary", "torus", "--kernel", "gibbs"},
       ten_cycles,
       50'000,
       10'000,
       "0.8",
       {"--size", "32"},
       {{"AVM", plain, {77.5, 50'000, none, 7.86,
          {{0.77, 0.70, 0.84}}}},
        {"GP40", emulator("abc", 40, 1000), {50.4, 29'081, 0.70, 10.09,
          {{0.77, 0.70, 0.84}}}},
        {"F", frequentist("mple"), {41.6, 26'912, 0.72, 13.80,
          {{0.77, 0.70, 0.84}}}}}},
      // The paper gives no burn-in for this one, so it has the same share as the two around it.
      {"points",
       "rsv_1a2a.tsv",
       "",
       "the 1A2A cells of Goldstein and others (2015), in the GitHub repository jwpark88/FuncEmul",
       {"--window", "disc:2000,2000,1350", "--model", "attraction-repulsion", "--range", "100"},
       ten_cycles,
       40'000,
       8'000,
       "2.96e-4,1.34,11.5,0.22",
       {},
       {{"AVM", plain, {60 * 4.56, 40'000, none, 11.63,
          {{2.96e-4, 2.61e-4, 3.29e-4}, {1.34, 1.29, 1.39},
           {11.50, 10.65, 12.27}, {0.22, 0.17, 0.27}}}},
        {"GP100", emulator("avm", 100, 2000), {60 * 3.98, 32'112, 0.28, 12.20,
          {{2.97e-4, 2.63e-4, 3.27e-4}, {1.34, 1.30, 1.39},
           {11.48, 10.65, 12.19}, {0.22, 0.17, 0.27}}}},
        {"GP200", emulator("avm", 200, 2000), {60 * 2.28, 17'488, 0.70, 19.02,
          {{2.97e-4, 2.66e-4, 3.31e-4}, {1.34, 1.30, 1.39},
           {11.48, 10.70, 12.28}, {0.22, 0.17, 0.27}}}},
        {"GP400", emulator("avm", 400, 2000), {60 * 2.58, 17'733, 0.73, 17.44,
          {{2.97e-4, 2.63e-4, 3.29e-4}, {1.34, 1.29, 1.39},
           {11.48, 10.71, 12.30}, {0.22, 0.17, 0.28}}}},
        {"S4", subsets(4), {60 * 2.21, 16'707, 0.65, 18.60,
          {{2.97e-4, 2.62e-4, 3.30e-4}, {1.34, 1.30, 1.39},
           {11.50, 10.60, 12.31}, {0.22, 0.17, 0.28}}}},
        {"S8", subsets(8), {60 * 2.68, 22'339, 0.50, 16.26,
          {{2.99e-4, 2.65e-4, 3.32e-4}, {1.34, 1.30, 1.40},
           {11.49, 10.65, 12.31}, {0.22, 0.18, 0.29}}}},
        {"S16", subsets(16), {60 * 3.12, 26'635, 0.39, 15.32,
          {{2.98e-4, 2.64e-4, 3.27e-4}, {1.34, 1.29, 1.39},
           {11.52, 10.75, 12.37}, {0.22, 0.17, 0.27}}}}}},
      {"ergm",
       "faux_mesa_edges.csv",
       "faux_mesa_nodes.csv",
       "faux.mesa.high in R's ergm package, as an edge list and a node table with id and Grade",
       {"--formula",
        "edges + nodematch(\"Grade\", diff=TRUE) + gwdegree(0.25, fixed=TRUE) + gwesp(0.25, "
        "fixed=TRUE)"},
       ten_cycles,
       50'000,
       10'000,
       "-6.35,1.89,2.08,1.90,2.05,2.35,2.76,0.04,1.54",
       {},
       {{"AVM", plain, {24.4, 50'000, none, 162.82,
          {{-6.35, -6.82, -5.94}, {1.89, 1.56, 2.18}, {2.08, 1.75, 2.42},
           {1.90, 1.52, 2.28}, {2.05, 1.52, 2.59}, {2.35, 1.98, 2.76},
           {2.76, 2.15, 3.40}, {0.04, -0.43, 0.46}, {1.54, 1.24, 1.81}}}},
        {"GP400", emulator("abc", 400, 1000), {17.3, 34'683, 0.47, 229.49,
          {{-6.36, -6.77, -5.90}, {1.86, 1.59, 2.17}, {2.04, 1.72, 2.37},
           {1.84, 1.48, 2.18}, {2.04, 1.48, 2.53}, {2.34, 1.95, 2.70},
           {2.69, 2.01, 3.25}, {0.08, -0.35, 0.54}, {1.56, 1.31, 1.84}}}},
        {"GP800", emulator("abc", 800, 1000), {18.0, 35'010, 0.45, 220.59,
          {{-6.32, -6.72, -5.89}, {1.84, 1.52, 2.21}, {2.03, 1.65, 2.42},
           {1.84, 1.44, 2.29}, {1.99, 1.39, 2.62}, {2.32, 1.90, 2.71},
           {2.58, 1.82, 3.25}, {0.06, -0.33, 0.45}, {1.54, 1.26, 1.84}}}},
        {"F", frequentist("mcmle"), {13.3, 27'500, 0.66, 298.46,
          {{-6.31, -6.70, -5.97}, {1.86, 1.53, 2.18}, {2.04, 1.67, 2.40},
           {1.85, 1.41, 2.21}, {2.02, 1.52, 2.52}, {2.35, 1.91, 2.73},
           {2.71, 2.05, 3.31}, {0.05, -0.30, 0.37}, {1.53, 1.26, 1.76}}}}}},
      {"sir",
       "sir_simulated.csv",
       "",
       "the paper's SIR model at (2, 0.5, 0.1) in a population of 100,000, simulated with R's pomp",
       {"--population", "100000"},
       {"--particles", "1000"},
       20'000,
       10'000,
       "2,0.5,0.1",
       {"--times", "52"},
       {{"PMCMC", plain, {31.32, 20'000, none, 31.75,
          {{2.00, 1.99, 2.01}, {0.50, 0.50, 0.50}, {0.10, 0.10, 0.10}}}},
        {"F", {"--method", "gaussian"}, {8.87, 7'979, 0.62, 67.99,
          {{2.00, 1.99, 2.01}, {0.50, 0.50, 0.51}, {0.10, 0.10, 0.10}}}}}},
  };
  // clang-format on
}

}  // namespace daavm::compare
