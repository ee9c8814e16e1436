#include "cli/fit_options.hpp"

#include <filesystem>

#include "cli/parameters.hpp"
#include "cli/scheduler.hpp"

namespace daavm::cli {
namespace {

void declare_method(Options& options, MethodOptions& method) {
  options.choice("--method", method.method,
                 {{"auto", Method::automatic},
                  {"avm", Method::avm},
                  {"gaussian", Method::gaussian},
                  {"gp", Method::gp},
                  {"subsample", Method::subsample}},
                 "The surrogate that screens proposals; avm is none");
  options.choice(
      "--estimator", method.estimator,
      {{"posterior", Estimator::posterior}, {"mple", Estimator::mple}, {"mcmle", Estimator::mcmle}},
      "What the Gaussian surrogate is built on");
  options.choice("--gp-design", method.gp.design, {{"avm", GpDesign::avm}, {"abc", GpDesign::abc}},
                 "The Gaussian process's points: a short AVM run, or ABC and a Latin hypercube");
  options.add("--gp-points", "N|auto", method.gp.points,
              "The design's size; auto is 100 a parameter");
  options.add("--gp-samples", "N|auto", method.gp.samples,
              "The importance samples that estimate log Z");
  options.choice("--gp-trend", method.gp.trend,
                 {{"quadratic", GpTrend::quadratic}, {"linear", GpTrend::linear}},
                 "The process's trend; the paper's is linear");
  options.choice("--gp-range", method.gp.range,
                 {{"shaped", GpRange::shaped}, {"isotropic", GpRange::isotropic}},
                 "Its distance follows the design's covariance, or is the paper's");
  options.flag("--surrogate-only", method.surrogate_only,
               "Sample the surrogate alone; the draws are approximate");
  options.add("--subsets", "K|auto", method.subsample.subsets,
              "The subsample screens on 1/K of the data; auto leaves it 500 points or more");
  options.choice("--subsample-rule", method.subsample.rule,
                 {{"midpoint", SubsampleRule::midpoint}, {"paper", SubsampleRule::paper}},
                 "Where the subsample is simulated; only midpoint is exact");
  options.add("--subsample-inner", "N", method.subsample.inner, "Cycles in each subsample's draw");
}

}  // namespace

void FitOptions::declare(Options& options) {
  options
      .custom("--prior", "NAME=LAW(A,B)",
              "normal(MEAN,SD), lognormal(MEANLOG,SDLOG), uniform(LOW,HIGH), beta(A,B) or "
              "gamma(SHAPE,RATE). NAME may be all. Repeatable",
              [this](const std::string& text) { priors.push_back(text); })
      .repeatable();

  options.group("Length of the run");
  options.add("--ess", "N", ess_, "Stop when every parameter has this ESS").default_text =
      detail::to_text(run.ess);
  options.add("--draws", "N", run.draws, "Keep this many draws in each chain instead");
  options.add("--max-iterations", "N", run.max_iterations, "The cap on each chain under --ess");
  options.add("--warmup", "N|auto", run.warmup, "Iterations that tune each chain");
  options.add("--thin", "N", run.thin, "Keep one iteration in N");
  options.add("--chains", "N", chains_, "The number of chains").default_text =
      std::to_string(run.chains);
  options.custom("--chain-id", "K|auto",
                 "Run chain K alone. auto asks Open MPI or Slurm, and writes into DIR/chain-K",
                 [this](const std::string& text) {
                   chain_id_is_auto_ = text == "auto";
                   chain_id_ = chain_id_is_auto_
                                   ? chain_from_scheduler()
                                   : static_cast<int>(whole_value(text, 1, 1'000'000'000));
                 });

  options.group("Method");
  declare_method(options, method);
  options.choice("--algorithm", run.algorithm,
                 {{"exchange", Algorithm::exchange}, {"moller", Algorithm::moller}},
                 "How the auxiliary draw cancels the normalising constant");
  options.choice("--proposal", run.proposal,
                 {{"auto", ProposalKind::automatic},
                  {"random-walk", ProposalKind::random_walk},
                  {"shaped", ProposalKind::shaped}},
                 "The paper's walk, or steps shaped by the surrogate");
  options.add("--inner", "N|auto", run.inner, "Cycles of the inner sampler in each auxiliary draw");
  options.add("--start", "VALUES", start,
              "Where the search for the posterior begins, as 1,2 or as a=1,b=2");

  options.group("Running");
  options.add("--out", "DIR", run.checkpoint.folder,
              "Keep the draws, the summary, the report and checkpoints here");
  options.flag("--resume", run.checkpoint.resume,
               "Continue or extend the run in DIR, if it has one");
  options.flag("--overwrite", run.checkpoint.overwrite, "Replace the run in DIR");
  options.add("--checkpoint-every", "SECONDS", run.checkpoint.seconds,
              "The least time between saves");
  options.add("--seed", "N", run.seed, "Fixes the draws, on any number of threads");
  options.add("--threads", "N", run.threads, "The number of threads").default_text = "one a core";
  options.flag("--quiet", quiet, "Show no progress");
  options.flag("--json", json, "Print the summary as one JSON object");
}

Prior FitOptions::settle(const Loaded& model) {
  const auto refuse_if = [](bool wrong, const char* message) {
    if (wrong) throw InputError(message);
  };
  CheckpointOptions& checkpoint = run.checkpoint;
  refuse_if(ess_ && run.draws, "give --ess or --draws, not both");
  refuse_if(run.max_iterations && run.draws,
            "--max-iterations caps a run that aims at --ess; leave out --draws");
  refuse_if(checkpoint.resume && checkpoint.overwrite, "give --resume or --overwrite, not both");
  refuse_if(checkpoint.resume && checkpoint.folder.empty(), "--resume needs the run's --out DIR");
  refuse_if(checkpoint.seconds < 0, "--checkpoint-every cannot be negative");
  run.ess = ess_.value_or(run.ess);
  run.chains = chains_.value_or(run.chains);
  if (chain_id_) {
    refuse_if(!run.draws, "--chain-id needs --draws, so that chains run apart end at one length");
    refuse_if(chain_id_is_auto_ && checkpoint.folder.empty(), "--chain-id auto needs --out DIR");
    // --chains may stay in the command, so that adding --chain-id K gives that run's chain K.
    run.chains = 1;
    run.first_chain = *chain_id_;
  }
  if (chain_id_is_auto_) {
    checkpoint.folder =
        std::filesystem::path(checkpoint.folder) / ("chain-" + std::to_string(run.first_chain));
  }
  detail::validate(run);
  if (!start.empty()) run.start = parse_theta(start, model.names, "--start");
  return Prior{parse_priors(priors, model.names, model.priors)};
}

}  // namespace daavm::cli
