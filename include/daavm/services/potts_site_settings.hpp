#pragma once

#include <string>
#include <vector>

#include "daavm/models/potts/site_request.hpp"
#include "daavm/services/option_table.hpp"

namespace daavm::detail::services {

inline void declare_sites(Options& options, potts::SiteOptions& sites) {
  const auto add_to = [](std::vector<std::string>& list) {
    return [&list](const std::string& text) { list.push_back(text); };
  };
  options.add(
      "field", "FORMULA", sites.field,
      "An external field, such as '~soil + slope'; '~1' lets the colours differ in frequency");
  options
      .custom("covariate", "NAME=FILE", "A raster for the field; repeat it for each name and layer",
              add_to(sites.covariates))
      .repeatable();
  options
      .choice("neighbours", sites.neighbours,
              {{"4", Neighbours::four},
               {"8", Neighbours::eight},
               {"hex", Neighbours::hexagonal},
               {"6", Neighbours::six},
               {"26", Neighbours::twenty_six}},
              "Which cells touch; 6 and 26 are for a volume")
      .default_text = "4";
  options.add("graph", "EDGES", sites.graph,
              "A list of neighbours, for a table with a row for each site");
  options.choice("missing", sites.missing_is_unknown, {{"hole", false}, {"unknown", true}},
                 "Whether an NA is no site, or a site whose label is sampled");
  options.choice("hidden", sites.is_hidden, {{"none", false}, {"normal", true}},
                 "With normal, the file holds measurements of option `colors` hidden classes");
  options
      .custom("band", "COLUMN|NAME=FILE",
              "A table's column of measurements, or one more raster; repeat it for each",
              add_to(sites.bands))
      .repeatable();
  options.add("z_column", "NAME", sites.z_column, "The column of the sites' layers in a volume");
  options.add("slide_column", "NAME", sites.slide_column,
              "The column that tells slides or plots apart");
  options.add("id_column", "NAME", sites.id_column, "The column of the ids that the edges use");
  options.add("from_column", "NAME", sites.from_column, "The column of the edges' first sites");
  options.add("to_column", "NAME", sites.to_column, "The column of their second sites");
}

}  // namespace daavm::detail::services
