#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/sampler/chain.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"

// The checkpoint's bytes: a magic line, then 64-bit little-endian words, of which the first is the
// format's version and the last a digest of all before it. `Transfer` lists the fields once, for
// both directions. A new field needs a new version, and is skipped in the older ones.

namespace daavm::detail {

inline constexpr std::string_view checkpoint_magic = "daavm checkpoint";
inline constexpr std::uint64_t checkpoint_version = 2;

struct SavedChain {
  ChainRecord record;
  Position position;
  ProposalState proposal;
  std::vector<double> completion{};  ///< Of unseen data. Format 1 has none.
};

struct Checkpoint {
  RunIdentity identity;
  double seconds = 0;
  Plan plan{Gaussian{Vector::Zero(1), Matrix::Ones(1, 1)}, {}};
  std::vector<SavedChain> chains;
};

/// Writes words to its bytes, or reads them from there.
class Archive {
 public:
  static Archive writing(std::string start) { return {std::move(start), false}; }
  static Archive reading(std::string_view bytes) { return {std::string(bytes), true}; }

  void word(std::uint64_t& value) {
    if (!is_reading_) {
      for (unsigned shift = 0; shift < 64; shift += 8)
        bytes_.push_back(static_cast<char>(value >> shift));
      return;
    }
    expect(1);
    value = 0;
    for (unsigned shift = 0; shift < 64; shift += 8) {
      value |= std::uint64_t{static_cast<unsigned char>(bytes_[read_++])} << shift;
    }
  }
  /// Keeps a wrong length from allocating more than the file could fill.
  void expect(std::uint64_t words) const {
    if (is_reading_ && words > (bytes_.size() - read_) / 8) throw InputError("it ends too soon");
  }
  std::string take_bytes() { return std::move(bytes_); }

 private:
  Archive(std::string bytes, bool is_reading) : bytes_(std::move(bytes)), is_reading_(is_reading) {}

  std::string bytes_;
  std::size_t read_ = 0;
  bool is_reading_;
};

class Transfer {
 public:
  Transfer(Archive& archive, std::uint64_t version) : archive_(&archive), version_(version) {}

  template <std::movable... Fields>
  [[gnu::cold]] void operator()(Fields&... fields) {
    (field(fields), ...);
  }

 private:
  template <std::integral Integer>
  void field(Integer& value) {
    auto word = static_cast<std::uint64_t>(static_cast<std::int64_t>(value));
    archive_->word(word);
    value = static_cast<Integer>(word);
  }
  void field(double& value) {
    auto word = std::bit_cast<std::uint64_t>(value);
    archive_->word(word);
    value = std::bit_cast<double>(word);
  }
  std::size_t length(std::uint64_t size) {
    archive_->word(size);
    archive_->expect(size);
    return size;
  }
  template <std::movable Item>
  void field(std::vector<Item>& list) {
    list.resize(length(list.size()));
    for (auto& item : list) field(item);
  }
  void field(std::string& text) {
    text.resize(length(text.size()));
    for (char& letter : text) field(letter);
  }
  void field(Vector& vector) {
    vector.resize(length(vector.size()));
    for (double& value : vector) field(value);
  }
  void field(Matrix& matrix) {
    const std::size_t rows = length(matrix.rows());
    const std::size_t columns = length(matrix.cols());
    archive_->expect(rows * columns);
    matrix.resize(rows, columns);
    for (Index i = 0; i < matrix.size(); ++i) field(matrix(i));
  }
  void field(Rng& rng) {
    Rng::State state = rng.state();
    for (std::uint64_t& word : state) field(word);
    rng = Rng::restore(state);
  }
  void field(Gaussian& gaussian) {
    Vector mean = gaussian.mean();
    Matrix covariance = gaussian.covariance();
    std::vector<Interval> ranges;
    for (Index i = 0; i < mean.size(); ++i) ranges.push_back(gaussian.coordinates()[i]);
    (*this)(mean, covariance, ranges);
    gaussian = Gaussian{mean, covariance, Coordinates{ranges}};
  }
  void field(Interval& x) { (*this)(x.low, x.high, x.reciprocal); }
  void field(Warning& x) { (*this)(x.code, x.message); }
  void field(InnerPoint& x) { (*this)(x.cycles, x.memory, x.drift); }
  void field(InnerLength& x) {
    (*this)(x.cycles, x.memory, x.drift, x.advised, x.curve, x.counts_particles);
  }
  void field(RoughMode& x) { (*this)(x.centre, x.covariance, x.log_mass); }
  void field(RunIdentity& x) { (*this)(x.data, x.model, x.prior, x.method, x.seed); }
  void field(StepSize& x) { (*this)(x.size, x.tried, x.travelled); }
  void field(ProposalState& x) { (*this)(x.walk, x.shaped, x.shaped_share, x.momentum); }
  void field(Position& x) { (*this)(x.theta, x.log_prior, x.log_surrogate, x.log_likelihood); }
  void field(StageCounts& x) {
    (*this)(x.outside_support, x.screened_out, x.rejected, x.zero_likelihood, x.runaway,
            x.accepted);
  }
  void field(ChainRecord& x) { (*this)(x.id, x.rng, x.warmup_counts, x.counts, x.values); }
  void field(SavedChain& x) {
    (*this)(x.record, x.position, x.proposal);
    if (version_ >= 2) (*this)(x.completion, x.position.seeds);
  }
  void field(Pooling& x) { (*this)(x.way, x.passed, x.discrepancy, x.fresh_simulations, x.ess); }
  void field(PoolJournal& x) {
    auto way = static_cast<int>(x.way);
    bool is_abandoned = x.abandoned.has_value();
    (*this)(way, x.entries, x.entries_behind_chains, is_abandoned);
    if (way < 0 || way > static_cast<int>(PoolJournal::Way::langevin) ||
        (way > 0 && x.entries.empty())) {
      throw InputError("its pool is of no known kind");
    }
    x.way = static_cast<PoolJournal::Way>(way);
    if (is_abandoned) field(x.abandoned ? *x.abandoned : x.abandoned.emplace());
  }
  void field(Plan& x) {
    (*this)(x.approximation, x.pilot_draws, x.inner, x.noise, x.simulations, x.warnings, x.modes);
    if (version_ >= 2) field(x.pool);
  }
  void field(Checkpoint& x) { (*this)(x.identity, x.seconds, x.plan, x.chains); }

  Archive* archive_;
  std::uint64_t version_;
};

/// `bytes`, which must be a whole number of words, followed by their digest.
inline std::string sealed(std::string bytes) {
  Archive reader = Archive::reading(bytes);
  Hash hash;
  for (std::uint64_t i = 0, word = 0; i < bytes.size() / 8; ++i) {
    reader.word(word);
    hash.add(word);
  }
  Archive writer = Archive::writing(std::move(bytes));
  std::uint64_t digest = hash.value();
  writer.word(digest);
  return writer.take_bytes();
}

inline std::string encode(Checkpoint checkpoint) {
  Archive writer = Archive::writing(std::string(checkpoint_magic));
  std::uint64_t version = checkpoint_version;
  Transfer{writer, version}(version, checkpoint);
  return sealed(writer.take_bytes());
}

/// Throws an InputError that says what is wrong with the bytes.
inline Checkpoint decode(std::string_view bytes) {
  if (!bytes.starts_with(checkpoint_magic))
    throw InputError("it does not begin as a checkpoint does");
  Archive reader = Archive::reading(bytes.substr(checkpoint_magic.size()));
  std::uint64_t version = 0;
  reader.word(version);
  if (bytes.size() % 8 != 0 || sealed(std::string(bytes.substr(0, bytes.size() - 8))) != bytes) {
    throw InputError("its contents do not match their checksum");
  }
  if (version < 1 || version > checkpoint_version) {
    throw InputError("it has format " + std::to_string(version) + ", which needs a newer daavm");
  }
  Checkpoint checkpoint;
  Transfer{reader, version}(checkpoint);

  const Index p = checkpoint.plan.approximation.dimension();
  const auto fits = [&](const SavedChain& chain) {
    return chain.position.theta.size() == p && chain.proposal.momentum.size() <= p &&
           std::ssize(chain.record.values) % p == 0;
  };
  const Matrix& pilot_draws = checkpoint.plan.pilot_draws;
  if (pilot_draws.cols() != p || pilot_draws.rows() == 0 ||
      !std::ranges::all_of(checkpoint.chains, fits)) {
    throw InputError("its parts differ in size");
  }
  return checkpoint;
}

}  // namespace daavm::detail
