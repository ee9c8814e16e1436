#include "studies.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <set>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/unseen_data.hpp"
#include "daavm/diagnostics/summary.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/services/ergm.hpp"
#include "daavm/surrogates/method_options.hpp"

using namespace daavm;
using namespace daavm::test;

static_assert(!ExponentialFamily<CurvedErgm> && ScoredModel<CurvedErgm> && !AugmentedModel<Ergm> &&
              StoresUnseen<WithUnknownTies<CurvedErgm>> &&
              ExponentialFamily<WithUnknownTies<Ergm>>);

namespace {

using General = WithUnknownTies<CurvedErgm>;

/// A study's graphs, with one standing for all that have the same statistics.
class Enumerated {
 public:
  explicit Enumerated(const Study& study)
      : model(study.network, study.formula, {.constraints = study.constraints}),
        graphs(study.graphs()) {
    const Vector generic = Vector::LinSpaced(size(), 1, 1.7).array().exp();
    std::map<double, std::size_t> known;
    for (const Graph& graph : graphs) {
      General::Data y = model.data(graph);
      const auto [found, added] =
          known.emplace(std::round(1e9 * model.log_h(y, generic)), kinds_.size());
      if (added) kinds_.push_back({std::move(y)});
      kind_of_.push_back(found->second);
      agrees.push_back(study.agrees(graph));
      ++kinds_[found->second].all;
      kinds_[found->second].seen += agrees.back() ? 1 : 0;
    }
  }

  [[nodiscard]] Index size() const { return std::ssize(model.parameter_names()); }

  [[nodiscard]] double log_z(const Vector& theta, bool seen) const {
    double sum = 0;
    for (const Kind& kind : kinds_) {
      const double count = seen ? kind.seen : kind.all;
      if (count > 0) sum += count * std::exp(model.log_h(kind.example, theta));
    }
    return std::log(sum);
  }

  /// Of each graph; with `seen`, given what was seen.
  [[nodiscard]] std::vector<double> law(const Vector& theta, bool seen) const {
    const double constant = log_z(theta, seen);
    std::vector<double> chances;
    for (std::size_t at = 0; at < graphs.size(); ++at) {
      const double log_h = model.log_h(kinds_[kind_of_[at]].example, theta);
      chances.push_back(seen && !agrees[at] ? 0 : std::exp(log_h - constant));
    }
    return chances;
  }

  General model;
  std::vector<Graph> graphs;
  std::vector<bool> agrees;

 private:
  struct Kind {
    General::Data example;
    double all = 0;
    double seen = 0;
  };
  std::vector<Kind> kinds_;
  std::vector<std::size_t> kind_of_;
};

/// Pearson's test of a chain's graphs, with the rare ones pooled. It is 0 if one is impossible.
double chain_p_value(const Enumerated& exact, const Vector& theta, bool unseen, Rng& rng) {
  constexpr int draws = 5000;
  constexpr int cycles = 8;
  std::map<std::vector<Edge>, double> counts;
  General::Data y = exact.model.observed();
  General::Scratch space = exact.model.scratch();
  for (int draw = 0; draw < draws; ++draw) {
    unseen ? exact.model.advance_unseen(y, theta, cycles, rng, space)
           : exact.model.advance(y, theta, cycles, rng, space);
    ++counts[y.graph().edges()];
  }
  double sum = 0;
  double cells = 0;
  double seen = 0;
  double expected = 0;
  for (std::size_t at = 0; const double chance : exact.law(theta, unseen)) {
    const auto met =
        chance > 0 ? counts.extract(exact.graphs[at].edges()) : decltype(counts)::node_type{};
    ++at;
    seen += met ? met.mapped() : 0;
    expected += draws * chance;
    if (expected < 20) continue;
    sum += std::pow(seen - expected, 2) / expected;
    ++cells;
    seen = expected = 0;
  }
  return counts.empty() ? cdf(complement(boost::math::chi_squared(cells), sum)) : 0;
}

/// The posterior's moments and the evidence, by weighting draws from the prior.
struct PosteriorTruth {
  Vector mean;
  Vector sd;
  double log_evidence = 0;
  double ess = 0;

  PosteriorTruth(const Enumerated& exact, Rng& rng) : mean(Vector::Zero(exact.size())), sd(mean) {
    constexpr int draws = 20'000;
    const std::vector<std::string> names = exact.model.parameter_names();
    double total = 0;
    double squares = 0;
    for (int draw = 0; draw < draws; ++draw) {
      Vector theta = random_theta(exact.size(), std::sqrt(10.0), rng);
      if (names.back().ends_with(".decay")) {
        theta[exact.size() - 1] =
            (detail::standard_exponential(rng) + detail::standard_exponential(rng)) / 2;
      }
      const double weight = std::exp(exact.log_z(theta, true) - exact.log_z(theta, false));
      if (!std::isfinite(weight)) continue;
      total += weight;
      squares += weight * weight;
      mean += weight * theta;
      sd += weight * theta.cwiseAbs2();
    }
    mean /= total;
    sd = (sd / total - mean.cwiseAbs2()).cwiseSqrt();
    log_evidence = std::log(total / draws);
    ess = total * total / squares;
  }
};

}  // namespace

TEST_CASE("each study's samplers have the enumerated laws, and its known constants are right") {
  Rng rng;
  for (const Study& study : studies()) {
    INFO(study.name());
    const Enumerated exact(study);
    const Vector theta = Vector{{-0.6, 0.7, 0.4}}.head(exact.size());
    CHECK(chain_p_value(exact, theta, false, rng) > 1e-5);
    const std::optional<KnownConstant> known = exact.model.known_constant(theta);
    REQUIRE(known.has_value() == study.has_constant);
    const double error = study.constraints.starts_with("bd") ? 1e-3 : 1e-9;
    if (known) CHECK_THAT(known->log_z, WithinAbs(exact.log_z(known->theta, false), error));

    const std::vector<Edge>& unknown = study.network.unknown_ties();
    if (unknown.empty()) continue;
    CHECK(chain_p_value(exact, theta, true, rng) > 1e-5);
    if (known) CHECK_THAT(known->log_z_seen, WithinAbs(exact.log_z(known->theta, true), error));
    const std::vector<double> law = exact.law(theta, true);
    const std::vector<double> found = tie_probabilities(exact.model, theta.transpose(), 4, 2500);
    for (std::size_t dyad = 0; dyad < unknown.size(); ++dyad) {
      double chance = 0;
      for (std::size_t at = 0; at < law.size(); ++at) {
        chance += exact.graphs[at].has_edge(unknown[dyad].from, unknown[dyad].to) ? law[at] : 0;
      }
      CHECK_THAT(found[dyad], WithinAbs(chance, 4 * 0.5 / std::sqrt(2500)));
    }
  }
}

TEST_CASE("each study's default posterior and evidence are the enumerated ones") {
  Rng rng;
  for (const Study& study : studies()) {
    INFO(study.name());
    const PosteriorTruth truth(Enumerated{study}, rng);
    const auto problem = detail::services::ergm_problem(
        study.network, {.formula = study.formula,
                        .model = {.constraints = study.constraints},
                        .missing = detail::services::MissingTies::unknown});
    RunOptions run;
    run.threads = 1;
    run.evidence = study.has_constant;
    const Fit fit = problem->fit(problem->default_prior(), run, {});
    REQUIRE(fit.log_evidence.has_value() == study.has_constant);
    if (fit.log_evidence) {
      const double error = std::hypot(fit.log_evidence_se.value(), 1 / std::sqrt(truth.ess));
      CHECK_THAT(*fit.log_evidence, WithinAbs(truth.log_evidence, 4.5 * error));
    }
    const Summary summary = summarize(fit);
    for (Index at = 0; const ParameterSummary& found : summary.parameters) {
      INFO(found.name);
      const double error = 4.5 * truth.sd[at] *
                           std::sqrt(1 / std::min(found.ess_bulk, found.ess_tail) + 1 / truth.ess);
      CHECK_THAT(found.mean, WithinAbs(truth.mean[at], error));
      CHECK_THAT(found.sd, WithinAbs(truth.sd[at++], error));
    }
  }
}

TEST_CASE("under tight bounds at random, a chain reaches every network or the bounds are refused") {
  Rng rng;
  int sampled = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const TightStudy tight(trial, rng);
    INFO(tight.study.name());
    std::optional<Ergm> model;
    try {
      model.emplace(tight.study.network, "edges",
                    ErgmOptions{.simulation_only = true, .constraints = tight.study.constraints});
    } catch (const InputError& error) {
      CHECK_THAT(error.what(), mentions("could not be reached") || mentions("fixes every degree"));
      continue;
    }
    ++sampled;
    std::set<std::vector<Edge>> allowed;
    for (const Graph& graph : tight.study.graphs()) allowed.insert(graph.edges());
    std::set<std::vector<Edge>> met;
    Ergm::Data y = model->observed();
    Ergm::Scratch space = model->scratch();
    for (int cycle = 0; cycle < 20'000 && (cycle < 100 || met.size() < allowed.size()); ++cycle) {
      model->advance(y, Vector::Zero(1), 1, rng, space);
      met.insert(y.graph().edges());
    }
    CHECK((met == allowed));
  }
  CHECK(sampled > 100);
}

TEST_CASE("a curve at one decay is the term with that decay fixed, and the score is its slope") {
  Rng rng;
  const Network network(random_graph(40, true, 0.3, rng));
  const CurvedErgm curved(network, "gwidegree + edges + gwesp(type='ISP')");
  const Ergm fixed(network, "gwidegree(0.3, T) + edges + gwesp(3, T, type='ISP')");
  CHECK(detail::join(curved.parameter_names(), " ") ==
        "gwidegree gwidegree.decay edges gwesp.ISP gwesp.ISP.decay");
  const Vector theta{{0.5, 0.3, -1, 0.02, 3}};
  const Vector linear{{0.5, -1, 0.02}};
  CHECK_THAT(curved.log_h(curved.observed(), theta),
             WithinRel(fixed.log_h(fixed.observed(), linear), 1e-12));
  const auto& pseudo = curved.pseudo_likelihood();
  CHECK_THAT(pseudo.value(theta), WithinRel(fixed.pseudo_likelihood().value(linear), 1e-12));
  for (Index at = 0; at < theta.size(); ++at) {
    const Vector step = 1e-5 * Vector::Unit(theta.size(), at);
    const double rise = curved.log_h(curved.observed(), theta + step) -
                        curved.log_h(curved.observed(), theta - step);
    CHECK_THAT(curved.score(curved.observed(), theta)[at], WithinAbs(rise / 2e-5, 1e-4));
    CHECK_THAT(pseudo(theta).gradient[at],
               WithinAbs((pseudo.value(theta + step) - pseudo.value(theta - step)) / 2e-5, 1e-2));
  }
}

TEST_CASE("many small networks share a model, and their dyads are counted exactly") {
  constexpr Node nodes = 30'000;
  std::vector<double> room(nodes);
  for (Node node = 0; node < nodes; ++node) room[node] = node % 5000;
  Network empty(nodes, {});
  empty.set_attribute("room", room);
  const ErgmOptions rooms{.constraints = "blockdiag('room')"};
  const Ergm model(empty, "edges", rooms);
  CHECK_THAT(model.log_likelihood(Vector::Zero(1)), WithinRel(-75'000 * std::log(2), 1e-12));
  Ergm::Data y = model.observed();
  Rng rng;
  model.advance(y, Vector::Zero(1), 1, rng);
  CHECK_THAT(model.statistics(y)[0], WithinAbs(37'500, 4 * std::sqrt(75'000 / 4)));
  CHECK_NOTHROW(model.data(y.graph()));
}

TEST_CASE("data that break a constraint, and combinations that cannot work, are refused by name") {
  const std::vector<Study> all = studies();
  const Network& gaps = all[0].network;
  const Network& six = all[4].network;
  const auto refused = [](const Network& network, const std::string& formula,
                          const std::string& constraints, const std::string& words) {
    CHECK_THROWS_WITH(General(network, formula, {.constraints = constraints}), mentions(words));
  };
  refused(six, "edges", "bd(maxout=2)", "node '3' has degree 3");
  refused(six, "edges", "blockdiag('g')", "the tie 0-1 joins two blocks");
  refused(six, "edges + triangle", "edges", "the fixed number of edges");
  refused(six, "kstar(2) + triangle", "degrees", "kstar2 cannot vary");
  refused(six, "edges + nodematch('room')", "blockdiag('room')", "depend on each other");
  refused(six, "triangle", "odegrees", "directed");
  refused(six, "triangle", "degreedist", "statnet's that daavm lacks");
  refused(six, "triangle", "degrees + blocks('room', levels2=1)", "cannot go with");
  refused(six, "edges", "bd(minout=1, maxout=3) + blocks('room', levels2=1)",
          "a lower and an upper");
  refused(six, "triangle", "edges + bd(maxout=3) + blocks('room', levels2=1)", "bd() and fixed");
  refused(gaps, "triangle", "edges", "unknown ties cannot go with");
  Network rings(6, {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}}, true);
  rings.set_attribute("room", std::vector<double>{0, 0, 0, 1, 1, 1});
  refused(rings, "mutual", "bd(minout=1, maxin=1)", "both sum to 6");
  refused(rings, "mutual", "bd(maxout=1, minin=1)", "both sum to 6");
  refused(rings, "mutual", "blockdiag('room') + bd(minout=1, maxin=c(1,1,1,2,2,2))", "sum to 3");
  CHECK_NOTHROW(
      General(rings, "mutual", {.simulation_only = true, .constraints = "bd(minout=1, maxin=2)"}));
  refused(Network(4, {{0, 2}, {1, 3}}).set_first_mode(2), "edges",
          "bd(minout=c(1,1,0,0), maxout=c(2,2,1,1))", "both sum to 2");
  refused(Network(rings).add_unknown_ties({{0, 3}, {0, 4}, {1, 3}}), "mutual",
          "bd(minout=c(2,1,1,1,1,1), maxin=2)", "the ties seen do not meet");
  CHECK_THROWS_WITH(Ergm(gaps, "edges"), mentions("WithUnknownTies<Ergm>"));
  CHECK_THROWS_WITH(Network(six).two_mode("room"), mentions("within one mode"));
  CHECK_THROWS_WITH(Network(six).add_nonrespondents({2}), mentions("has a tie to 5"));
}
