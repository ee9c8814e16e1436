#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/files.hpp"
#include "daavm/core/stopwatch.hpp"
#include "daavm/sampler/checkpoint.hpp"
#include "daavm/sampler/options.hpp"

namespace daavm::detail {

/// A run's clock and its folder, if it has one. Opening it locks the folder and refuses a
/// checkpoint that is not this run's, before any work is done.
class RunStore {
 public:
  RunStore(const RunOptions& options, const RunIdentity& identity)
      : options_(options.checkpoint),
        path_(std::filesystem::path(options_.folder) / "checkpoint.bin") {
    saved_.identity = identity;
    if (options_.folder.empty()) return;
    if (options_.lock) lock_.emplace(options_.folder);
    if (!std::filesystem::exists(path_)) return;
    if (options_.resume) {
      load(options);
    } else if (!options_.overwrite) {
      throw InputError(options_.folder +
                       " holds an earlier run; resume it, ask to overwrite it, "
                       "or choose another folder");
    }
  }

  [[nodiscard]] const RunIdentity& identity() const { return saved_.identity; }
  /// Wall time, that of earlier sittings included.
  [[nodiscard]] double seconds() const { return saved_.seconds + sitting_.seconds(); }

  /// The saved plan, or else `make`'s, which is then saved.
  const Plan& plan(const std::function<Plan()>& make) {
    if (!has_plan_) {
      const Stopwatch planning;
      saved_.plan = make();
      // A plan that was made beforehand still counts towards this run's time.
      saved_.seconds += std::max(0.0, saved_.plan.seconds - planning.seconds());
      has_plan_ = true;
      save({});
    }
    return saved_.plan;
  }

  /// Turns to another plan, whose chains start afresh.
  void replace_plan(const Plan& plan) {
    saved_.plan = plan;
    saved_.chains.clear();
    save({});
  }

  /// What is added here goes into the next save.
  PoolJournal& journal() { return saved_.plan.pool; }

  /// The saved chains; none if the run had not started them.
  std::vector<SavedChain> take_chains() { return std::exchange(saved_.chains, {}); }

  [[nodiscard]] bool is_due() const {
    // A save rewrites every draw, so a large one waits long enough to cost a tenth of the time.
    return !options_.folder.empty() &&
           since_save_.seconds() >= std::max(options_.seconds, 10 * save_seconds_);
  }

  /// Saves the chains, then calls `also` as part of the same save.
  void save(const std::vector<Chain>& chains, const std::function<void()>& also = {}) {
    if (options_.folder.empty()) return;
    const Stopwatch saving;
    Checkpoint checkpoint{saved_.identity, seconds(), saved_.plan, {}};
    for (const Chain& chain : chains) {
      ChainState& state = *chain.walker.state;
      checkpoint.chains.push_back(
          {static_cast<const ChainRecord&>(chain), state.current, state.proposer.state(),
           chain.walker.completion ? chain.walker.completion() : std::vector<double>{}});
    }
    write_atomically(path_, encode(std::move(checkpoint)));
    if (also) also();
    save_seconds_ = saving.seconds();
    since_save_ = {};
  }

 private:
  void load(const RunOptions& options) {
    const auto refuse = [&](const std::string& why) {
      return InputError("cannot resume from " + path_.string() + ": " + why);
    };
    std::ifstream file{path_, std::ios::binary};
    if (!file || !std::filesystem::is_regular_file(path_)) throw refuse("it cannot be read");
    const RunIdentity own = saved_.identity;
    try {
      saved_ = decode(std::string{std::istreambuf_iterator<char>{file}, {}});
    } catch (const InputError& error) {
      throw refuse(std::string("the checkpoint is damaged or foreign: ") + error.what());
    }
    if (const std::string other = own.difference(saved_.identity); !other.empty()) {
      throw refuse("the checkpoint belongs to " + other);
    }
    const std::vector<SavedChain>& chains = saved_.chains;
    if (!chains.empty() &&
        (std::ssize(chains) != options.chains || chains.front().record.id != options.first_chain)) {
      throw refuse("the checkpoint holds chains " + std::to_string(chains.front().record.id) +
                   " to " + std::to_string(chains.back().record.id) +
                   ", and the chains cannot change");
    }
    has_plan_ = true;
  }

  CheckpointOptions options_;
  std::filesystem::path path_;
  std::optional<FolderLock> lock_;
  Checkpoint saved_;
  bool has_plan_ = false;
  Stopwatch sitting_;
  Stopwatch since_save_;
  double save_seconds_ = 0;
};

}  // namespace daavm::detail
