#include "cli/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/version.hpp"
#include "daavm/core/hash.hpp"

namespace daavm::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dumped(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// A whole number has no decimal point.
Json number_json(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json vector_json(const services::Numbers& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(number_json(value));
  return list;
}

Json warnings_json(const std::vector<Warning>& warnings) {
  Json list = Json::array();
  for (const Warning& one : warnings)
    list.push_back({{"code", one.code}, {"message", one.message}});
  return list;
}

/// A fact never replaces a key that is there.
void add_facts(Json& json, const std::vector<Fact>& facts) {
  for (const Fact& fact : facts) {
    const double* number = std::get_if<double>(&fact.value);
    json.emplace(fact.key, number != nullptr
                               ? number_json(*number)
                               : std::visit([](const auto& value) { return Json(value); },
                                            value_of(fact, flag_of)));
  }
}

Json parameters_json(const std::vector<ParameterSummary>& rows) {
  Json list = Json::array();
  for (const ParameterSummary& row : rows) {
    list.push_back({{"name", row.name},
                    {"mean", row.mean},
                    {"sd", row.sd},
                    {"hpd", {row.hpd_low, row.hpd_high}},
                    {"mcse", row.mcse},
                    {"ess_bulk", row.ess_bulk},
                    {"ess_tail", row.ess_tail},
                    {"rhat", row.rhat}});
  }
  return list;
}

Json table_json(const NumberTable& table) {
  Json list = Json::array();
  for (std::size_t row = 0; row < table.values.size(); ++row) {
    Json& item = list.emplace_back(Json{{"name", table.rows.at(row)}});
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      item[table.columns.at(column)] = number_json(table.values[row].at(column));
    }
  }
  return list;
}

constexpr std::array<std::pair<const char*, std::int64_t StageCounts::*>, 6> count_keys{{
    {"outside_support", &StageCounts::outside_support},
    {"screened_out", &StageCounts::screened_out},
    {"rejected", &StageCounts::rejected},
    {"zero_likelihood", &StageCounts::zero_likelihood},
    {"runaway", &StageCounts::runaway},
    {"accepted", &StageCounts::accepted},
}};

constexpr std::array<std::pair<const char*, std::uint64_t RunIdentity::*>, 5> identity_keys{{
    {"data", &RunIdentity::data},
    {"model", &RunIdentity::model},
    {"prior", &RunIdentity::prior},
    {"method", &RunIdentity::method},
    {"seed", &RunIdentity::seed},
}};

Json counts_json(const StageCounts& counts) {
  Json json;
  for (const auto& [key, member] : count_keys) json[key] = counts.*member;
  return json;
}

/// What daavm-summary needs to rebuild the fit. Digests are strings, as readers of JSON round
/// large numbers.
Json run_json(const Fit& fit) {
  Json json{{"draws_digest", digest_of_draws(fit)}, {"setup_simulations", fit.setup_simulations}};
  for (const auto& [key, member] : identity_keys) {
    json["identity"][key] = std::to_string(fit.identity.*member);
  }
  for (const ChainDraws& chain : fit.chains) {
    json["chains"].push_back({{"id", chain.id},
                              {"proposals", counts_json(chain.counts)},
                              {"warmup_proposals", counts_json(chain.warmup_counts)}});
  }
  for (Index i = 0; i < fit.support.dimension(); ++i) {
    json["support"].push_back({fit.support[i].low, fit.support[i].high});
  }
  return json;
}

void add_pooling_and_evidence(Json& json, const Fit& fit) {
  if (const std::optional<Pooling>& pooling = fit.pooling) {
    json["pooling"] = {{"way", pooling->way},
                       {"passed", pooling->passed},
                       {"discrepancy", pooling->discrepancy},
                       {"fresh_simulations", pooling->fresh_simulations},
                       {"ess", pooling->ess}};
  }
  if (fit.log_evidence || std::ranges::count(fit.warnings, "no_evidence", &Warning::code) > 0) {
    json["log_evidence"] = fit.log_evidence.value_or(detail::not_a_number);
    json["log_evidence_se"] = fit.log_evidence_se.value_or(detail::not_a_number);
  }
}

double number_or(const Json& json, double if_null) {
  return json.is_null() ? if_null : json.get<double>();
}

std::int64_t count_from(const Json& json, std::int64_t most = std::int64_t{1} << 48U) {
  if (!json.is_number_unsigned() || json > most) throw InputError("a count is out of range");
  return json.get<std::int64_t>();
}

StageCounts counts_from(const Json& json) {
  StageCounts counts;
  for (const auto& [key, member] : count_keys) counts.*member = count_from(json.at(key));
  return counts;
}

std::vector<Warning> warnings_from(const Json& list) {
  std::vector<Warning> warnings;
  for (const Json& one : list) warnings.push_back({one.at("code"), one.at("message")});
  return warnings;
}

void read_pooling_and_evidence(const Json& json, Fit& fit) {
  if (json.contains("pooling")) {
    const Json& pooling = json["pooling"];
    fit.pooling = {pooling.at("way"), pooling.at("passed"),
                   number_or(pooling.at("discrepancy"), detail::not_a_number),
                   count_from(pooling.at("fresh_simulations"))};
    for (const Json& ess : pooling.at("ess"))
      fit.pooling->ess.push_back(number_or(ess, detail::infinity));
  }
  if (!json.value("log_evidence", Json()).is_null()) {
    fit.log_evidence = json["log_evidence"].get<double>();
    fit.log_evidence_se = json.at("log_evidence_se").get<double>();
  }
}

Fit fit_from(const Json& json) {
  constexpr int most = std::numeric_limits<int>::max();
  const Json& run = json.at("run");
  const Json& inner = json.at("inner_chain");
  Fit fit{.method = json.at("method"),
          .approximate = json.at("approximate"),
          .inner = {.cycles = static_cast<int>(count_from(json.at("inner"), most)),
                    .memory = number_or(inner.at("memory"), detail::not_a_number),
                    .drift = number_or(inner.at("drift"), detail::not_a_number),
                    .advised = static_cast<int>(count_from(inner.at("advised"), most))},
          .seed = json.at("seed"),
          .warmup = count_from(json.at("warmup")),
          .thin = static_cast<int>(count_from(json.at("thin"), most)),
          .setup_simulations = count_from(run.at("setup_simulations")),
          .simulations = count_from(json.at("simulations")),
          .seconds = json.at("seconds"),
          .warnings = warnings_from(json.at("warnings"))};
  std::vector<Interval> ranges;
  for (const Json& parameter : json.at("parameters")) {
    const Json& ends = run.at("support").at(fit.names.size());
    ranges.push_back(
        {number_or(ends.at(0), -detail::infinity), number_or(ends.at(1), detail::infinity)});
    fit.names.push_back(parameter.at("name"));
    fit.priors.push_back(parameter.at("prior"));
  }
  fit.support = Coordinates{ranges};
  for (const auto& [key, member] : identity_keys) {
    fit.identity.*member = std::stoull(run.at("identity").at(key).get<std::string>());
  }
  for (const Json& chain : run.at("chains")) {
    fit.chains.push_back({static_cast<int>(count_from(chain.at("id"), most)),
                          Matrix(count_from(json.at("draws"), most), 0),
                          counts_from(chain.at("proposals")),
                          counts_from(chain.at("warmup_proposals"))});
  }
  if (fit.names.empty() || fit.chains.empty()) throw InputError("it lists no draws");
  read_pooling_and_evidence(json, fit);
  return fit;
}

}  // namespace

std::string digest_of_draws(const Fit& fit) {
  detail::Hash hash;
  for (const ChainDraws& chain : fit.chains) {
    // Adding zero turns -0 into 0, as writing it does.
    for (Index i = 0; i < chain.draws.size(); ++i) hash.add(chain.draws(i) + 0.0);
  }
  return std::to_string(hash.value());
}

std::string fit_json(const FitRecord& record, const Summary& summary,
                     const std::vector<ParameterSummary>& derived) {
  const Fit& fit = record.fit;
  Json json{
      {"format", json_format},
      {"version", version},
      {"program", record.program},
      {"command", record.command},
      {"parameters", parameters_json(summary.parameters)},
      {"derived", parameters_json(derived)},
      {"method", summary.method},
      {"approximate", summary.approximate},
      {"inner", summary.inner.cycles},
      {"inner_chain",
       {{"memory", fit.inner.memory}, {"drift", fit.inner.drift}, {"advised", fit.inner.advised}}},
      {"chains", summary.chains},
      {"draws", summary.draws},
      {"warmup", fit.warmup},
      {"thin", fit.thin},
      {"seed", fit.seed},
      {"iterations", summary.iterations},
      {"simulations", summary.simulations},
      {"proposals", counts_json(summary.counts)},
      {"eff", summary.eff},
      {"seconds", summary.seconds},
      {"warnings", warnings_json(summary.warnings)},
      {"notices", warnings_json(record.notices)},
      {"remarks", record.check.remarks},
      {"run", run_json(fit)}};
  for (std::size_t i = 0; i < fit.priors.size(); ++i)
    json["parameters"][i]["prior"] = fit.priors[i];
  add_pooling_and_evidence(json, fit);
  add_facts(json, record.check.facts);
  for (const NumberTable& table : record.check.tables) json.emplace(table.key, table_json(table));
  return dumped(json);
}

StoredRun parse_fit_json(const std::string& text) {
  try {
    const Json json = Json::parse(text);
    if (json.at("format") > json_format) throw InputError("it needs a newer daavm");
    return {{.program = json.at("program"),
             .title = {},
             .command = json.at("command"),
             .fit = fit_from(json),
             .notices = warnings_from(json.at("notices"))},
            json.at("run").at("draws_digest"),
            json.value("window_area", 0.0)};
  } catch (const Json::exception& error) {
    throw InputError(error.what());
  } catch (const std::logic_error&) {
    throw InputError("a digest is not a number");
  }
}

std::string comparison_json(const std::vector<BayesFactor>& rows) {
  Json runs = Json::array();
  for (const BayesFactor& row : rows) {
    runs.push_back({{"run", row.run},
                    {"log_evidence", row.log_evidence},
                    {"log_evidence_se", row.log_evidence_se},
                    {"log_bayes_factor", row.log_factor},
                    {"log_bayes_factor_se", row.log_factor_se},
                    {"bayes_factor", std::exp(row.log_factor)}});
  }
  return dumped({{"format", json_format}, {"against", rows.front().run}, {"runs", runs}});
}

std::string inspection_json(const Inspection& found, const std::vector<std::string>& names,
                            const std::vector<Warning>& notices) {
  Json json{{"format", json_format},
            {"names", names},
            {"statistic_names", found.statistic_names},
            {"statistics", vector_json(found.statistics)},
            {"mple", found.mple ? vector_json(*found.mple) : Json()},
            {"log_h", found.log_h ? Json(*found.log_h) : Json()},
            {"notices", warnings_json(notices)}};
  add_facts(json, found.facts);
  return dumped(json);
}

}  // namespace daavm::cli
