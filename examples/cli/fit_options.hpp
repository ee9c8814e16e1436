#pragma once

#include <filesystem>
#include <string>

#include "cli/flags.hpp"
#include "cli/scheduler.hpp"
#include "daavm/services/fit_settings.hpp"

namespace daavm::cli {

/// The services' options of `fit`, and those that only a command line has.
struct FitOptions {
  services::FitSettings settings;
  bool chain_id_is_auto = false;
  bool quiet = false;
  bool json = false;

  void declare(Options& options) {
    settings.declare(options);
    const std::string last_group = options.group();
    options.group(services::run_length_group);
    options.custom("chain_id", "K|auto",
                   "Run chain K alone. auto asks MPI or Slurm, and writes into DIR/chain-K",
                   [this](const std::string& text) {
                     chain_id_is_auto = text == "auto";
                     settings.chain_id =
                         chain_id_is_auto
                             ? chain_from_scheduler()
                             : static_cast<int>(services::whole_value(text, 1, last_chain));
                   });
    options.group(last_group);
    options.flag("quiet", quiet, "Show no progress");
    options.flag("json", json, "Print the summary as one JSON object");
  }

  /// As `FitSettings::settle`.
  Prior settle(const services::Problem& problem) {
    if (chain_id_is_auto) settings.chain_id = chain_from_scheduler(settings.run.checkpoint.folder);
    Prior prior = settings.settle(problem);
    if (!chain_id_is_auto) return prior;
    std::string& folder = settings.run.checkpoint.folder;
    if (folder.empty()) throw InputError("--chain-id auto needs --out DIR");
    folder = std::filesystem::path(folder) / ("chain-" + std::to_string(settings.run.first_chain));
    return prior;
  }
};

}  // namespace daavm::cli
