#include "daavm/services/ergm.hpp"

#include <cstddef>
#include <utility>

#include "family.h"

namespace daavm::r {
namespace {

using detail::ergm::Value;

/// R counts nodes from 1.
Node node_from(double number) {
  if (!(number >= 1 && number <= Graph::max_nodes)) throw InputError("a dyad names no node");
  return static_cast<Node>(number) - 1;
}

/// A row is a dyad's two nodes and then, if `columns` is 3, its value.
std::vector<DyadValue> dyads_from(SEXP rows, Index columns) {
  const Matrix table = matrix_from(rows);
  if (table.cols() != columns) throw InputError("a table of dyads has the wrong shape");
  std::vector<DyadValue> dyads;
  for (Index row = 0; row < table.rows(); ++row)
    dyads.push_back({node_from(table(row, 0)), node_from(table(row, 1)), table(row, columns - 1)});
  return dyads;
}

std::vector<Edge> edges_from(SEXP rows) {
  std::vector<Edge> edges;
  for (const DyadValue& dyad : dyads_from(rows, 2)) edges.push_back({dyad.from, dyad.to});
  return edges;
}

Value attribute_from(SEXP values) {
  if (Rf_isString(values)) return {.type = Value::Type::text, .texts = texts_from(values)};
  return {Rf_isLogical(values) ? Value::Type::logical : Value::Type::number, numbers_from(values)};
}

Network network_from(SEXP data) {
  Texts labels = texts_from(member(data, "labels"));
  Network network{std::ssize(labels), edges_from(member(data, "edges")),
                  number_from(member(data, "directed")) != 0};
  network.set_labels(std::move(labels));
  if (const double count = number_from(member(data, "first_mode")); count > 0)
    network.set_first_mode(node_from(count) + 1);
  network.add_unknown_ties(edges_from(member(data, "unknown")));
  SEXP attributes = member(data, "attributes");
  for (const std::string& name : names_from(attributes))
    detail::ergm::NetworkAccess::set(network, name, attribute_from(member(attributes, name)));
  SEXP covariates = member(data, "covariates");
  for (const std::string& name : names_from(covariates))
    network.set_dyad_attribute(name, dyads_from(member(covariates, name), 3));
  return network;
}

class ErgmFamily final : public Family {
 public:
  void declare(Options& options) override { settings_.declare(options, Verb::fit); }

  std::unique_ptr<Problem> problem(const Request& request) override {
    return services::ergm_problem(network_from(request.data), settings_, request.verb,
                                  request.simd);
  }

 private:
  services::ErgmSettings settings_{.missing = services::MissingTies::unknown};
};

}  // namespace

std::unique_ptr<Family> ergm_family() { return std::make_unique<ErgmFamily>(); }

}  // namespace daavm::r
