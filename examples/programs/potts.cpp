#include "daavm/services/potts.hpp"

#include <optional>
#include <utility>

#include "cli/grid_file.hpp"
#include "cli/program.hpp"
#include "cli/table_flags.hpp"
#include "daavm/models/potts/read.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

/// `32` or `32x48`.
Lattice lattice_of_size(const std::string& text) {
  const auto side = [](const std::string& part) {
    return services::whole_value(part, 1, Lattice::max_sites);
  };
  const std::size_t mark = text.find_first_of("xX,");
  const Index rows = side(text.substr(0, mark));
  return {rows, mark == std::string::npos ? rows : side(text.substr(mark + 1))};
}

class PottsProgram final : public Program {
 public:
  [[nodiscard]] About about() const override {
    return {
        .name = "daavm-potts",
        .summary = "The posterior of a Potts model's interaction, from a lattice of labels",
        .simulate =
            "daavm-potts simulate --size 32 --colors 4 --theta 0.8 --draws 1 --save lattice.csv",
        .fit = "daavm-potts fit lattice.csv --colors 4",
        .inspect = "daavm-potts inspect lattice.csv --colors 4"};
  }

  void declare(Options& options, Verb verb) override {
    Option& file = options.add("LATTICE", "FILE", file_,
                               "A grid of labels, x,y,label rows, or a PNG or PGM image");
    if (verb == Verb::simulate) {
      options.custom("size", "ROWS[xCOLUMNS]", "Start from nothing, on a lattice of this size",
                     [this](const std::string& text) { blank_ = lattice_of_size(text); });
    } else {
      file.required();
    }
    settings_.declare(options, verb);
    declare_grid(options, grid_);
    declare_table(options, table_);
  }

 private:
  Loaded read(Verb verb, Simd simd) override {
    if (blank_.has_value() != file_.empty())
      throw InputError("give either a LATTICE file or --size");
    LatticeFile file =
        blank_ ? LatticeFile{std::move(*blank_)}
               : detail::lattice_of(read_grid(file_, table_, grid_), settings_.model.colors);
    try {
      return {
          services::potts_problem({std::move(file.lattice), std::move(file.labels), file_.empty()},
                                  settings_, verb, simd),
          std::move(file.notices)};
    } catch (const InputError& error) {
      throw InputError((file_.empty() ? "--size" : file_) + ": " + error.what());
    }
  }

  std::string file_;
  std::optional<Lattice> blank_;
  TableOptions table_;
  GridOptions grid_;
  services::PottsSettings settings_;
};

}  // namespace

std::unique_ptr<Program> potts_program() { return std::make_unique<PottsProgram>(); }

}  // namespace daavm::cli
