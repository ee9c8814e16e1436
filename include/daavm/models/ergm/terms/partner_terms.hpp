#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/partner_sums.hpp"

namespace daavm::detail::ergm {

inline constexpr PathType incoming_two_path{Direction::in, Direction::out};

/// The partners that a call asks for.
struct Partners {
  std::optional<PathType> type;  ///< Nothing for those that are tied both ways.
  std::string name;              ///< The term's, with the type in it if the graph is directed.

  explicit Partners(const TermCall& call)
      : type(PathType{.pairs = call.mode()}), name(call.name()) {
    // dgwesp and the like are older names.
    if (name.starts_with('d') && name != "dsp") name.erase(0, 1);
    if (!call.graph().directed()) return;
    static const std::map<std::string, std::optional<PathType>> types{
        {"OTP", PathType{}},
        {"ITP", incoming_two_path},
        {"OSP", PathType{Direction::out, Direction::out}},
        {"ISP", PathType{Direction::in, Direction::in}},
        {"RTP", std::nullopt}};
    for (const auto& [label, named] : types) {
      if (to_lower(label) != to_lower(call.text("type", "OTP"))) continue;
      type = named;
      name += "." + label;
      return;
    }
    throw InputError(R"('type' must be "OTP", "ITP", "RTP", "OSP" or "ISP")");
  }

  [[nodiscard]] TermPointer sum(const TermCall& call, NamedWeights named, Among among) const {
    if (!type) return std::make_shared<ReciprocalPartnerSum>(std::move(named), among);
    return std::make_shared<PartnerSum>(std::move(named), among, *type,
                                        call.network().first_mode());
  }
};

template <Among among>
TermPointer make_partner_counts(const TermCall& call) {
  const Partners asked(call);
  return asked.sum(call, {asked.name, call.counts("d", 0), Weight::exactly}, among);
}

template <Among among>
TermPointer make_weighted_partners(const TermCall& call) {
  const Partners asked(call);
  return asked.sum(
      call, geometric_weights(call, asked.name + ".fixed.", asked.name, asked.name.substr(2)),
      among);
}

[[gnu::cold]] inline TermPointer make_closed_ties(const TermCall& call) {
  const NamedWeights named(call.name(), Weight::at_least(1));
  if (call.name() == "simmelianties") {
    return std::make_shared<ReciprocalPartnerSum>(named, Among::edges, true);
  }
  const bool cyclic = call.name() == "cyclicalties" && call.graph().directed();
  return std::make_shared<PartnerSum>(named, Among::edges, cyclic ? incoming_two_path : PathType{});
}

[[gnu::cold]] inline std::vector<TermKind> partner_terms() {
  const std::vector<std::string> counts{"d", "type"};
  const std::vector<std::string> weighted{"decay", "fixed", "cutoff", "type"};
  const std::vector<std::string> untyped{"decay", "fixed", "cutoff"};
  std::vector<TermKind> kinds{
      {"transitiveties", Graphs::one_mode, {}, make_closed_ties},
      {"cyclicalties", Graphs::one_mode, {}, make_closed_ties},
      {"simmelianties", Graphs::directed, {}, make_closed_ties},
      {"b1dsp", Graphs::first_mode, {"d"}, make_partner_counts<Among::dyads>},
      {"b2dsp", Graphs::second_mode, {"d"}, make_partner_counts<Among::dyads>},
      {"gwb1dsp", Graphs::first_mode, untyped, make_weighted_partners<Among::dyads>},
      {"gwb2dsp", Graphs::second_mode, untyped, make_weighted_partners<Among::dyads>},
  };
  for (const std::string older : {"", "d"}) {
    kinds.insert(
        kinds.end(),
        {{older + "esp", Graphs::one_mode, counts, make_partner_counts<Among::edges>},
         {older + "dsp", Graphs::any, counts, make_partner_counts<Among::dyads>},
         {older + "nsp", Graphs::any, counts, make_partner_counts<Among::non_edges>},
         {older + "gwesp", Graphs::one_mode, weighted, make_weighted_partners<Among::edges>},
         {older + "gwdsp", Graphs::any, weighted, make_weighted_partners<Among::dyads>},
         {older + "gwnsp", Graphs::any, weighted, make_weighted_partners<Among::non_edges>}});
  }
  return kinds;
}

}  // namespace daavm::detail::ergm
