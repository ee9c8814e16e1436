#include "stored_fit.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

#include "daavm/services/numbers.hpp"

namespace daavm::r {
namespace {

using cpp11::literals::operator""_nm;

void require(bool holds) {
  if (!holds) throw InputError("this fit has been altered, and its parts no longer agree");
}

double real(std::int64_t count) { return static_cast<double>(count); }

template <std::signed_integral Count>
Count count_from(SEXP list, const char* name) {
  const double value = number_from(member(list, name));
  require(value >= 0 && value < static_cast<double>(std::numeric_limits<Count>::max()));
  return static_cast<Count>(value);
}

/// R has no 64-bit integers.
std::uint64_t digest_from(SEXP list, const char* name) {
  return std::stoull(text_from(member(list, name)));
}

cpp11::sexp r_counts(const StageCounts& counts) {
  return r_list({"outside_support"_nm = real(counts.outside_support),
                 "screened_out"_nm = real(counts.screened_out),
                 "rejected"_nm = real(counts.rejected),
                 "zero_likelihood"_nm = real(counts.zero_likelihood),
                 "runaway"_nm = real(counts.runaway), "accepted"_nm = real(counts.accepted)});
}

StageCounts counts_from(SEXP list) {
  const auto count = [&](const char* name) { return count_from<std::int64_t>(list, name); };
  return {count("outside_support"), count("screened_out"), count("rejected"),
          count("zero_likelihood"), count("runaway"),      count("accepted")};
}

cpp11::sexp r_chain(const ChainDraws& chain) {
  return r_list({"id"_nm = chain.id, "draws"_nm = r_matrix(chain.draws),
                 "proposals"_nm = r_counts(chain.counts),
                 "warmup_proposals"_nm = r_counts(chain.warmup_counts)});
}

ChainDraws chain_from(SEXP list) {
  return {count_from<int>(list, "id"), matrix_from(member(list, "draws")),
          counts_from(member(list, "proposals")), counts_from(member(list, "warmup_proposals"))};
}

/// A row for each parameter: its two ends, and whether it is taken as a reciprocal.
cpp11::sexp r_coordinates(const Coordinates& coordinates) {
  Matrix rows(coordinates.dimension(), 3);
  for (Index i = 0; i < rows.rows(); ++i) {
    rows(i, 0) = coordinates[i].low;
    rows(i, 1) = coordinates[i].high;
    rows(i, 2) = coordinates[i].reciprocal ? 1 : 0;
  }
  return r_matrix(rows);
}

Coordinates coordinates_from(SEXP stored, Index parameters) {
  const Matrix rows = matrix_from(stored);
  require(rows.rows() == parameters && rows.cols() == 3);
  std::vector<Interval> ranges;
  for (Index i = 0; i < parameters; ++i)
    ranges.push_back({rows(i, 0), rows(i, 1), rows(i, 2) != 0});
  return Coordinates{ranges};
}

cpp11::sexp r_inner(const InnerLength& inner) {
  const auto r_point = [](const InnerPoint& point) {
    return r_list(
        {"cycles"_nm = point.cycles, "memory"_nm = point.memory, "drift"_nm = point.drift});
  };
  return r_list({"cycles"_nm = inner.cycles, "memory"_nm = inner.memory, "drift"_nm = inner.drift,
                 "advised"_nm = inner.advised, "curve"_nm = r_list(inner.curve, r_point),
                 "counts_particles"_nm = inner.counts_particles});
}

InnerPoint inner_point_from(SEXP list) {
  return {count_from<int>(list, "cycles"), number_from(member(list, "memory")),
          number_from(member(list, "drift"))};
}

InnerLength inner_from(SEXP list) {
  const auto [cycles, memory, drift] = inner_point_from(list);
  InnerLength inner{cycles, memory, drift, count_from<int>(list, "advised")};
  for (SEXP point : cpp11::list(member(list, "curve")))
    inner.curve.push_back(inner_point_from(point));
  inner.counts_particles = number_from(member(list, "counts_particles")) != 0;
  return inner;
}

cpp11::sexp r_identity(const RunIdentity& identity) {
  using std::to_string;
  return r_list({"data"_nm = to_string(identity.data), "model"_nm = to_string(identity.model),
                 "prior"_nm = to_string(identity.prior), "method"_nm = to_string(identity.method),
                 "seed"_nm = to_string(identity.seed)});
}

RunIdentity identity_from(SEXP list) {
  return {digest_from(list, "data"), digest_from(list, "model"), digest_from(list, "prior"),
          digest_from(list, "method"), digest_from(list, "seed")};
}

cpp11::sexp r_gaussian(const std::optional<Gaussian>& law) {
  if (!law) return R_NilValue;
  return r_list({"mean"_nm = services::numbers_of(law->mean()),
                 "covariance"_nm = r_matrix(law->covariance()),
                 "coordinates"_nm = r_coordinates(law->coordinates())});
}

std::optional<Gaussian> gaussian_from(SEXP list, Index parameters) {
  if (Rf_isNull(list)) return std::nullopt;
  return Gaussian{services::vector_of(numbers_from(member(list, "mean"))),
                  matrix_from(member(list, "covariance")),
                  coordinates_from(member(list, "coordinates"), parameters)};
}

cpp11::sexp r_pooling(const std::optional<Pooling>& pooling) {
  if (!pooling) return R_NilValue;
  return r_list({"way"_nm = pooling->way, "passed"_nm = pooling->passed,
                 "discrepancy"_nm = pooling->discrepancy,
                 "fresh_simulations"_nm = real(pooling->fresh_simulations),
                 "ess"_nm = pooling->ess});
}

std::optional<Pooling> pooling_from(SEXP list, Index parameters) {
  if (Rf_isNull(list)) return std::nullopt;
  Pooling pooling{text_from(member(list, "way")), number_from(member(list, "passed")) != 0,
                  number_from(member(list, "discrepancy")),
                  count_from<std::int64_t>(list, "fresh_simulations"),
                  numbers_from(member(list, "ess"))};
  require(pooling.ess.empty() || std::ssize(pooling.ess) == parameters);
  return pooling;
}

void require_whole(const Fit& fit) {
  const Index parameters = std::ssize(fit.names);
  require(parameters > 0 && std::ssize(fit.priors) == parameters && !fit.chains.empty());
  require(fit.surrogate_draws.size() == 0 || fit.surrogate_draws.cols() == parameters);
  for (const ChainDraws& chain : fit.chains) {
    const Matrix& draws = chain.draws;
    require(draws.cols() == parameters && draws.rows() > 0 &&
            draws.rows() == fit.chains[0].draws.rows() &&
            std::all_of(draws.data(), draws.data() + draws.size(),
                        [](double value) { return std::isfinite(value); }));
  }
}

}  // namespace

cpp11::sexp r_warnings(const std::vector<Warning>& warnings) {
  return r_list(warnings, [](const Warning& warning) {
    return r_list({"code"_nm = warning.code, "message"_nm = warning.message});
  });
}

std::vector<Warning> warnings_from(SEXP stored) {
  std::vector<Warning> warnings;
  for (SEXP one : cpp11::list(stored))
    warnings.push_back({text_from(member(one, "code")), text_from(member(one, "message"))});
  return warnings;
}

cpp11::sexp r_fit(const Fit& fit) {
  return r_list({"names"_nm = fit.names,
                 "priors"_nm = fit.priors,
                 "support"_nm = r_coordinates(fit.support),
                 "chains"_nm = r_list(fit.chains, r_chain),
                 "method"_nm = fit.method,
                 "approximate"_nm = fit.approximate,
                 "inner"_nm = r_inner(fit.inner),
                 "identity"_nm = r_identity(fit.identity),
                 "seed"_nm = std::to_string(fit.seed),
                 "approximation"_nm = r_gaussian(fit.approximation),
                 "surrogate_draws"_nm = r_matrix(fit.surrogate_draws),
                 "warmup"_nm = real(fit.warmup),
                 "thin"_nm = fit.thin,
                 "setup_simulations"_nm = real(fit.setup_simulations),
                 "simulations"_nm = real(fit.simulations),
                 "seconds"_nm = fit.seconds,
                 "warnings"_nm = r_warnings(fit.warnings),
                 "pooling"_nm = r_pooling(fit.pooling),
                 "log_evidence"_nm = fit.log_evidence.value_or(NA_REAL),
                 "log_evidence_se"_nm = fit.log_evidence_se.value_or(NA_REAL)});
}

Fit fit_from(SEXP stored) {
  const auto part = [&](const char* name) { return member(stored, name); };
  const Index parameters = Rf_xlength(part("names"));
  Fit fit{.names = texts_from(part("names")),
          .priors = texts_from(part("priors")),
          .support = coordinates_from(part("support"), parameters),
          .method = text_from(part("method")),
          .approximate = number_from(part("approximate")) != 0,
          .inner = inner_from(part("inner")),
          .identity = identity_from(part("identity")),
          .seed = digest_from(stored, "seed"),
          .approximation = gaussian_from(part("approximation"), parameters),
          .surrogate_draws = matrix_from(part("surrogate_draws")),
          .warmup = count_from<std::int64_t>(stored, "warmup"),
          .thin = count_from<int>(stored, "thin"),
          .setup_simulations = count_from<std::int64_t>(stored, "setup_simulations"),
          .simulations = count_from<std::int64_t>(stored, "simulations"),
          .seconds = number_from(part("seconds")),
          .warnings = warnings_from(part("warnings")),
          .pooling = pooling_from(part("pooling"), parameters)};
  for (SEXP chain : cpp11::list(part("chains"))) fit.chains.push_back(chain_from(chain));
  if (const double evidence = number_from(part("log_evidence")); !std::isnan(evidence)) {
    fit.log_evidence = evidence;
    fit.log_evidence_se = number_from(part("log_evidence_se"));
  }
  require_whole(fit);
  return fit;
}

}  // namespace daavm::r
