#include "daavm/services/potts.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "daavm/io/sites.hpp"
#include "daavm/models/potts/read.hpp"
#include "daavm/models/potts/read_sites.hpp"
#include "daavm/services/potts_site_settings.hpp"
#include "daavm/services/potts_sites.hpp"
#include "family.h"
#include "tables.h"

// R gives every lattice as a table `sites`, with the columns `site`, `x`, `y`, `z` and `slide`
// that it needs, and then `label` or the bands. A label is a level's number.

namespace daavm::r {
namespace {

const std::string table_name = "`labels`";

Texts level_names(Texts codes, const Texts& levels) {
  for (std::string& code : codes) code = levels.at(std::stoul(code) - 1);
  return codes;
}

/// R's design matrix has a row for each row of the table, and the offset last.
FieldTerms field_from(SEXP field, const std::vector<std::uint32_t>& rows) {
  const Matrix design = matrix_from(member(field, "design"));
  const Index sites = std::ssize(rows);
  FieldTerms terms{.names = texts_from(member(field, "names"))};
  const Index count = std::ssize(terms.names);
  if (design.rows() <= std::ranges::max(rows) || design.cols() < count)
    throw InputError("option `field` does not match the sites");
  terms.values.resize(sites, count);
  if (design.cols() > count) terms.offset.resize(sites);
  for (Index site = 0; site < sites; ++site) {
    for (Index term = 0; term < count; ++term) terms.values(site, term) = design(rows[site], term);
    if (design.cols() > count) terms.offset[site] = design(rows[site], count);
  }
  return terms;
}

class PottsFamily final : public Family {
 public:
  void declare(Options& options) override {
    settings_.declare(options, Verb::fit);
    Options all;
    services::declare_sites(all, sites_.options);
    offer(options, all, {"neighbours", "missing", "hidden"});
  }

  std::unique_ptr<Problem> problem(const Request& request) override {
    describe_table(request.data);
    // Only the general model saves a simulation with the sites' numbers.
    const bool is_plain =
        sites_.options.are_plain() && !has(request.data, "field") && request.verb != Verb::simulate;
    return is_plain ? plain_problem(request) : general_problem(request);
  }

 private:
  void describe_table(SEXP data) {
    const auto if_present = [&](const char* column) {
      return has(member(data, "sites"), column) ? column : "";
    };
    sites_.paths = {"sites"};
    sites_.grid = {LatticeLayout::sites, if_present("x"), if_present("y"), if_present("label")};
    sites_.options.z_column = if_present("z");
    sites_.options.slide_column = if_present("slide");
    sites_.options.bands = texts_from(member(data, "bands"));
    if (has(data, "graph")) {
      sites_.options.graph = "graph";
      sites_.options.id_column = "site";
    }
    sites_.table_named = [data](const std::string& path) {
      return table_from(member(data, path), path == "graph" ? "`graph`" : table_name);
    };
  }

  [[nodiscard]] std::unique_ptr<Problem> plain_problem(const Request& request) const {
    const detail::Table table = table_from(member(request.data, "sites"), table_name);
    LatticeFile file = detail::lattice_of(
        detail::grid_of_sites(table, sites_.grid, detail::TableShape::Kind::grid).cells,
        settings_.model.colors);
    request.notices = std::move(file.notices);
    return services::potts_problem(
        {std::move(file.lattice),
         level_names(std::move(file.labels), texts_from(member(request.data, "levels")))},
        settings_, request.verb, request.simd);
  }

  std::unique_ptr<Problem> general_problem(const Request& request) {
    sites_.model = settings_.model;
    sites_.model.simd = request.simd;
    sites_.is_to_simulate = request.verb == Verb::simulate;
    detail::potts::SiteData data = detail::potts::read_sites(sites_, request.notices);
    data.label_names =
        level_names(std::move(data.label_names), texts_from(member(request.data, "levels")));
    if (has(request.data, "field"))
      data.field = field_from(member(request.data, "field"), data.table_rows);
    return services::sites_problem(std::move(data), sites_.model, request.verb);
  }

  services::PottsSettings settings_;
  detail::potts::SiteRequest sites_;
};

}  // namespace

std::unique_ptr<Family> potts_family() { return std::make_unique<PottsFamily>(); }

}  // namespace daavm::r
