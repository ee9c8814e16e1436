#include "daavm/services/potts.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <utility>

#include "cli/grid_file.hpp"
#include "cli/program.hpp"
#include "daavm/models/potts/read.hpp"
#include "daavm/models/potts/read_sites.hpp"
#include "daavm/services/potts_site_settings.hpp"
#include "daavm/services/potts_sites.hpp"
#include "daavm/services/table_settings.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

/// `32`, `32x48`, or with layers `32x48x4`.
SiteGrid grid_of_size(std::string text) {
  std::vector<Index> sides;
  for (bool has_more = true; has_more;) {
    const std::size_t mark = sides.size() < 2 ? text.find_first_of("xX,") : std::string::npos;
    sides.push_back(services::whole_value(text.substr(0, mark), 1, Lattice::max_sites));
    has_more = mark != std::string::npos;
    text.erase(0, mark + 1);
  }
  SiteGrid grid{sides[0], sides[sides.size() > 1 ? 1 : 0], sides.size() > 2 ? sides[2] : 1};
  if (grid.rows > Lattice::max_sites / grid.columns / grid.layers) {
    throw InputError("a lattice can have at most " + std::to_string(Lattice::max_sites) + " sites");
  }
  return grid;
}

class PottsProgram final : public Program {
 public:
  [[nodiscard]] About about() const override {
    return {
        .name = "daavm-potts",
        .summary = "The posterior of a Potts model, from a lattice of labels or a noisy image",
        .simulate =
            "daavm-potts simulate --size 32 --colors 4 --theta 0.8 --draws 1 --save lattice.csv",
        .fit = "daavm-potts fit lattice.csv --colors 4",
        .inspect = "daavm-potts inspect lattice.csv --colors 4"};
  }

  void declare(Options& options, Verb verb) override {
    Option& file = options.custom(
        "LATTICE", "FILE...",
        "A grid of labels, x,y,label rows, or a PNG or PGM image; one for each slide or layer",
        [this](const std::string& path) { request_.paths.push_back(path); });
    file.repeatable();
    if (verb == Verb::simulate) {
      options.custom("size", "ROWS[xCOLUMNS[xLAYERS]]",
                     "Start from nothing, on a lattice of this size",
                     [this](const std::string& text) { request_.blank = grid_of_size(text); });
    } else {
      file.required();
    }
    settings_.declare(options, verb);
    services::declare_sites(options, request_.options);
    declare_grid(options, request_.grid);
    services::declare_table(options, request_.table);
    services::declare_table(options, request_.options.graph_table, "graph");
    services::declare_table(options, request_.options.covariate_table, "covariate");
  }

 private:
  Loaded read(Verb verb, Simd simd) override {
    if (request_.blank.has_value() != request_.paths.empty())
      throw InputError("give either a LATTICE file or --size");
    for (std::size_t i = 1; i < request_.paths.size(); ++i) {
      if (std::error_code unknown; std::filesystem::exists(request_.paths[i], unknown)) continue;
      throw InputError("unexpected argument " + detail::in_quotes(request_.paths[i]) +
                       ", which is no file; put quotes around a value that has spaces");
    }
    const Index layers = request_.blank ? request_.blank->layers : std::ssize(request_.paths);
    if (!request_.blank) request_.bytes = detail::read_bytes(request_.paths[0]);
    std::vector<Warning> notices;
    if (detail::potts::lists_slides(request_)) {
      request_.options.slide_column = "slide";
      notices.push_back({"columns_assumed", request_.paths[0] +
                                                ": the sites repeat, so took column 'slide' for "
                                                "option `slide_column`"});
    }
    Loaded loaded = layers == 1 && request_.options.are_plain()
                        ? read_plain(verb, simd)
                        : read_sites(verb, simd, std::move(notices));
    std::string{}.swap(request_.bytes);
    return loaded;
  }

  Loaded read_plain(Verb verb, Simd simd) const {
    const std::optional<SiteGrid>& blank = request_.blank;
    LatticeFile file =
        blank ? LatticeFile{Lattice{blank->rows, blank->columns}}
              : detail::lattice_of(
                    parse_any_grid(request_.bytes, request_.paths[0], request_.table, request_.grid,
                                   {.kind = detail::TableShape::Kind::grid})
                        .cells,
                    settings_.model.colors);
    return {
        naming_the_file(file.notices,
                        [&] {
                          return services::potts_problem(
                              {std::move(file.lattice), std::move(file.labels), blank.has_value()},
                              settings_, verb, simd);
                        }),
        std::move(file.notices)};
  }

  Loaded read_sites(Verb verb, Simd simd, std::vector<Warning> notices) {
    request_.model = settings_.model;
    request_.model.simd = simd;
    request_.is_to_simulate = verb == Verb::simulate;
    request_.read_raster = parse_any_grid;
    detail::potts::SiteData data = detail::potts::read_sites(request_, notices);
    return {naming_the_file(
                notices,
                [&] { return services::sites_problem(std::move(data), request_.model, verb); }),
            std::move(notices)};
  }

  /// An odd pattern of sites, if reading found one, is the likely cause of an error.
  std::unique_ptr<Problem> naming_the_file(
      const std::vector<Warning>& notices,
      const std::function<std::unique_ptr<Problem>()>& build) const {
    try {
      return build();
    } catch (const InputError& error) {
      std::string message = (request_.blank ? "--size" : request_.paths[0]) + ": " + error.what();
      for (const Warning& notice : notices) {
        if (notice.code == "hexagonal_sites" || notice.code == "scattered_sites")
          message += ". " + notice.message;
      }
      throw InputError(message);
    }
  }

  detail::potts::SiteRequest request_;
  services::PottsSettings settings_;
};

}  // namespace

std::unique_ptr<Program> potts_program() { return std::make_unique<PottsProgram>(); }

}  // namespace daavm::cli
