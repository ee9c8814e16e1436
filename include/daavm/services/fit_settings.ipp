#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/core/text.hpp"
#include "daavm/services/fit_settings.hpp"
#include "daavm/services/numbers.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/priors.hpp"

namespace daavm::detail::services {

inline void declare_method(Options& options, MethodOptions& method) {
  options.choice("method", method.method,
                 {{"auto", Method::automatic},
                  {"avm", Method::avm},
                  {"gaussian", Method::gaussian},
                  {"gp", Method::gp},
                  {"subsample", Method::subsample},
                  {"pooled", Method::pooled}},
                 "The surrogate that screens proposals; avm is none, and pooled makes one "
                 "posterior from all the simulations");
  options.choice(
      "estimator", method.estimator,
      {{"posterior", Estimator::posterior}, {"mple", Estimator::mple}, {"mcmle", Estimator::mcmle}},
      "What the Gaussian surrogate is built on");
  options.choice("gp_design", method.gp.design, {{"avm", GpDesign::avm}, {"abc", GpDesign::abc}},
                 "The Gaussian process's points: a short AVM run, or ABC and a Latin hypercube");
  options.add("gp_points", "N|auto", method.gp.points,
              "The design's size; auto is 100 a parameter");
  options.add("gp_samples", "N|auto", method.gp.samples,
              "The importance samples that estimate log Z");
  options.choice("gp_trend", method.gp.trend,
                 {{"quadratic", GpTrend::quadratic}, {"linear", GpTrend::linear}},
                 "The process's trend; the paper's is linear");
  options.choice("gp_range", method.gp.range,
                 {{"shaped", GpRange::shaped}, {"isotropic", GpRange::isotropic}},
                 "Its distance follows the design's covariance, or is the paper's");
  options.flag("surrogate_only", method.surrogate_only,
               "Sample the surrogate alone; the draws are approximate");
  options.add("subsets", "K|auto", method.subsample.subsets,
              "The subsample screens on 1/K of the data; auto leaves it 500 points or more");
  options.choice("subsample_rule", method.subsample.rule,
                 {{"midpoint", SubsampleRule::midpoint}, {"paper", SubsampleRule::paper}},
                 "Where the subsample is simulated; only midpoint is exact");
  options.add("subsample_inner", "N", method.subsample.inner, "Cycles in each subsample's draw");
}

DAAVM_INLINE void FitSettings::declare(Options& options) {
  options
      .custom("prior", "NAME=LAW(A,B)",
              "normal(MEAN,SD), lognormal(MEANLOG,SDLOG), uniform(LOW,HIGH), beta(A,B) or "
              "gamma(SHAPE,RATE). NAME may be all. Repeatable",
              [this](const std::string& text) { priors.push_back(text); })
      .repeatable();

  options.group(run_length_group);
  options.add("ess", "N", ess, "Stop when every parameter has this ESS").default_text =
      to_text(run.ess);
  options.add("draws", "N", run.draws, "Keep this many draws in each chain instead");
  options.add("max_iterations", "N", run.max_iterations,
              "The cap on each chain under option `ess`");
  options.add("warmup", "N|auto", run.warmup, "Iterations that tune each chain");
  options.add("thin", "N", run.thin, "Keep one iteration in N");
  options.add("chains", "N", chains, "The number of chains").default_text =
      std::to_string(run.chains);

  options.group("Method");
  declare_method(options, method);
  options.choice("algorithm", run.algorithm,
                 {{"exchange", Algorithm::exchange}, {"moller", Algorithm::moller}},
                 "How the auxiliary draw cancels the normalising constant");
  options.choice("proposal", run.proposal,
                 {{"auto", ProposalKind::automatic},
                  {"random-walk", ProposalKind::random_walk},
                  {"shaped", ProposalKind::shaped}},
                 "The paper's walk, or steps shaped by the surrogate");
  options.add("inner", "N|auto", run.inner, "Cycles of the inner sampler in each auxiliary draw");
  options.add("start", "VALUES", start,
              "Where the search for the posterior begins, as 1,2 or as a=1,b=2");
  options.flag("evidence", run.evidence,
               "Also estimate the marginal likelihood, for Bayes factors");

  options.group("Running");
  options.add("out", "DIR", run.checkpoint.folder,
              "Keep the draws, the summary, the report and checkpoints here");
  options.flag("resume", run.checkpoint.resume, "Continue or extend the run in DIR, if it has one");
  options.flag("overwrite", run.checkpoint.overwrite, "Replace the run in DIR");
  options.add("checkpoint_every", "SECONDS", run.checkpoint.seconds,
              "The least time between saves");
  options.add("seed", "N", run.seed, "Fixes the draws, on any number of threads");
  options.add("threads", "N", run.threads, "The number of threads").default_text = "one a core";
}

DAAVM_INLINE Prior FitSettings::settle(const Problem& problem) {
  const auto refuse_if = [](bool wrong, const char* message) {
    if (wrong) throw InputError(message);
  };
  const CheckpointOptions& checkpoint = run.checkpoint;
  refuse_if(ess && run.draws, "give option `ess` or option `draws`, not both");
  refuse_if(
      run.max_iterations && run.draws,
      "option `max_iterations` caps a run that aims at option `ess`; leave out option `draws`");
  refuse_if(checkpoint.resume && checkpoint.overwrite,
            "give option `resume` or option `overwrite`, not both");
  refuse_if(checkpoint.resume && checkpoint.folder.empty(),
            "option `resume` needs the run's option `out` DIR");
  refuse_if(checkpoint.seconds < 0, "option `checkpoint_every` cannot be negative");
  run.ess = ess.value_or(run.ess);
  run.chains = chains.value_or(run.chains);
  if (chain_id) {
    refuse_if(!run.draws,
              "option `chain_id` needs option `draws`, so that chains run apart end at one length");
    // `chains` may stay as it is, so that adding a chain's number gives that chain of that run.
    run.chains = 1;
    run.first_chain = *chain_id;
  }
  validate(run);
  const std::vector<std::string> names = problem.parameter_names();
  if (!start.empty()) run.start = vector_of(parse_theta(start, names, "start"));
  return Prior{parse_priors(priors, names, problem.default_prior().marginals())};
}

}  // namespace daavm::detail::services
