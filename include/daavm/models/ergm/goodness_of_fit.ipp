#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/ergm/goodness_of_fit.hpp"

namespace daavm {

namespace detail::ergm {

using Histogram = std::vector<double>;

inline void tally(Histogram& counts, int value, double weight = 1) {
  if (value >= std::ssize(counts)) counts.resize(static_cast<std::size_t>(value) + 1);
  counts[value] += weight;
}

inline Histogram degree_histogram(const Graph& graph, Direction way, NodeRange nodes) {
  Histogram counts;
  for (Node node = nodes.begin; node < nodes.end; ++node) tally(counts, graph.degree(node, way));
  return counts;
}

/// The pairs within a mode by their partners, from 1 up; the first entry is for those with none.
inline Histogram two_mode_partner_histogram(const Graph& graph, Node first_mode) {
  const auto pairs = [](double nodes) { return nodes * (nodes - 1) / 2; };
  Histogram counts{pairs(first_mode) + pairs(graph.nodes() - first_mode)};
  std::vector<int> shared(static_cast<std::size_t>(graph.nodes()));
  std::vector<Node> reached;
  for (Node node = 0; node < graph.nodes(); ++node) {
    for (const Node partner : graph.neighbours(node)) {
      for (const Node other : graph.neighbours(partner)) {
        if (other > node && shared[other]++ == 0) reached.push_back(other);
      }
    }
    counts[0] -= static_cast<double>(reached.size());
    for (const Node other : reached) tally(counts, std::exchange(shared[other], 0));
    reached.clear();
  }
  return counts;
}

inline Histogram partner_histogram(const Graph& graph) {
  Histogram counts(1);
  graph.for_each_edge([&](Node from, Node to) { tally(counts, graph.shared_partners(from, to)); });
  return counts;
}

/// Dyads by the length of their shortest path, and at 0 those with none. In a large graph, evenly
/// spaced senders stand for the rest.
inline Histogram distance_histogram(const Graph& graph) {
  const std::int64_t nodes = graph.nodes();
  const std::int64_t senders = nodes <= 2000 ? nodes : std::max<std::int64_t>(4'000'000 / nodes, 8);
  const double weight =
      static_cast<double>(nodes) / static_cast<double>(senders) / (graph.directed() ? 1 : 2);
  Histogram counts(1);
  std::vector<int> distance(static_cast<std::size_t>(nodes), -1);
  std::vector<Node> reached;
  for (std::int64_t sender = 0; sender < senders; ++sender) {
    reached.assign(1, static_cast<Node>(sender * nodes / senders));
    distance[reached[0]] = 0;
    for (std::size_t done = 0; done < reached.size(); ++done) {
      for (const Node next : graph.neighbours(reached[done])) {
        if (distance[next] >= 0) continue;
        distance[next] = distance[reached[done]] + 1;
        tally(counts, distance[next], weight);
        reached.push_back(next);
      }
    }
    counts[0] += weight * static_cast<double>(nodes - std::ssize(reached));
    for (const Node node : reached) distance[node] = -1;
  }
  return counts;
}

inline std::vector<Histogram> histograms(const Graph& graph, Node first_mode) {
  const auto degrees = [&](Direction way, Ends mode) {
    return degree_histogram(graph, way, nodes_at(mode, first_mode, graph.nodes()));
  };
  std::vector<Histogram> all{degrees(Direction::in, Ends::sender)};
  if (graph.directed() || first_mode > 0) all.push_back(degrees(Direction::out, Ends::receiver));
  all.push_back(first_mode > 0 ? two_mode_partner_histogram(graph, first_mode)
                               : partner_histogram(graph));
  all.push_back(distance_histogram(graph));
  return all;
}

inline std::vector<Histogram> mean_histograms(const std::vector<std::vector<Histogram>>& networks) {
  std::vector<Histogram> means(networks.front().size());
  for (const std::vector<Histogram>& network : networks) {
    for (std::size_t which = 0; which < means.size(); ++which) {
      for (int value = 0; const double count : network[which]) {
        tally(means[which], value++, count / static_cast<double>(networks.size()));
      }
    }
  }
  return means;
}

/// Histogram `which` of each network, of which the first is the observed one, as a table.
inline NetworkDistribution tabulate(const std::string& name, std::size_t which,
                                    const std::vector<std::vector<Histogram>>& networks) {
  Index width = 0;
  for (const auto& network : networks) width = std::max(width, std::ssize(network[which]));
  const Index shift = name == "distance" ? 1 : 0;  // Unreachable dyads go last.
  Matrix table = Matrix::Zero(std::ssize(networks), width);
  NetworkDistribution result{name, {}, {}, {}};
  for (Index column = 0; column < width; ++column) {
    const Index value = (column + shift) % width;
    result.labels.push_back(value < shift ? "Inf" : std::to_string(value));
    for (Index row = 0; const auto& network : networks) {
      table(row++, column) = value < std::ssize(network[which]) ? network[which][value] : 0;
    }
  }
  result.observed = table.row(0).transpose();
  result.simulated = table.bottomRows(table.rows() - 1);
  return result;
}

}  // namespace detail::ergm

DAAVM_INLINE std::vector<NetworkDistribution> goodness_of_fit(const detail::ergm::ModelCore& model,
                                                              const Matrix& draws, int inner,
                                                              int count,
                                                              const SetupOptions& options) {
  if (draws.rows() == 0 || count < 1) {
    throw InputError("goodness of fit needs at least one draw and one network");
  }
  std::vector<std::vector<detail::ergm::Histogram>> networks(count + std::size_t{1});
  const Node first_mode = model.network().first_mode();
  networks[0] = detail::ergm::histograms(model.observed().graph(), first_mode);
  std::vector<std::vector<detail::ergm::Histogram>> completions(count);
  const auto simulate = [&](Index item) {
    Rng rng = Rng{options.seed}.stream("goodness of fit", static_cast<std::uint64_t>(item));
    const Vector theta = draws.row(item * draws.rows() / count).transpose();
    auto y = model.observed();
    auto space = model.scratch();
    try {
      if (!model.network().unknown_ties().empty()) {
        detail::ergm::ModelAccess::advance_unknown(model, y, theta, std::max(inner, 1), rng, space);
        completions[item] = detail::ergm::histograms(y.graph(), first_mode);
      }
      model.advance(y, theta, std::max(inner, 1), rng, space);
    } catch (const RunawayError&) {
      return;
    }
    networks[item + 1] = detail::ergm::histograms(y.graph(), first_mode);
  };
  const Index batch = Index{4} * detail::thread_count(options.threads);
  for (Index first = 0; first < count; first += batch) {
    detail::parallel_for(std::min(batch, count - first), options.threads,
                         [&](std::ptrdiff_t item) { simulate(first + item); });
    detail::report_setup(options);
  }
  const auto is_empty = [](const auto& network) { return network.empty(); };
  std::erase_if(networks, is_empty);
  std::erase_if(completions, is_empty);
  if (!completions.empty()) networks[0] = detail::ergm::mean_histograms(completions);

  std::vector<std::string> names{"degree", "esp", "distance"};
  if (model.observed().graph().directed()) names = {"idegree", "odegree", "esp", "distance"};
  if (first_mode > 0) names = {"b1degree", "b2degree", "dsp", "distance"};
  std::vector<NetworkDistribution> result;
  for (std::size_t which = 0; which < names.size(); ++which) {
    result.push_back(detail::ergm::tabulate(names[which], which, networks));
  }
  return result;
}

}  // namespace daavm
