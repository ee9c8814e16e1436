#include "daavm/services/points.hpp"

#include <string>
#include <utility>
#include <vector>

#include "cli/program.hpp"
#include "cli/window_file.hpp"
#include "daavm/models/points/gibbs_options.hpp"
#include "daavm/models/points/read.hpp"
#include "daavm/models/points/read_covariates.hpp"
#include "daavm/services/table_settings.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

class PointsProgram final : public Program {
 public:
  [[nodiscard]] About about() const override {
    const std::string model = " --window rect:0,100,0,100 --model strauss --radius 5";
    return {"daavm-points", "Bayesian inference for interaction point processes",
            "daavm-points simulate" + model + " --theta beta=0.02,gamma=0.4 --save trees.csv",
            "daavm-points fit trees.csv" + model, "daavm-points inspect trees.csv" + model};
  }

  void declare(Options& options, Verb verb) override {
    Option& points = options.add("POINTS", "FILE", path_, "A table with each point's x and y");
    if (verb != Verb::simulate) points.required();
    options.add("window", "SHAPE", window_, "disc:X,Y,R, rect:X0,X1,Y0,Y1 or polygon:FILE")
        .required();
    settings_.declare(options, verb);
    options.add("marks", "COLUMN", marks_, "The column with each point's type");
    options.add("radius_table", "FILE", radius_table_,
                "A radius for each pair of types, in a square table headed by the types");
    options.add("hard_core_table", "FILE", hard_core_table_, "The same for the hard cores");
    options
        .custom("covariate", "NAME=FILE", "A raster that option `trend` may use",
                [this](const std::string& text) {
                  const std::size_t equals = text.find('=');
                  if (equals == 0 || equals == std::string::npos || equals + 1 == text.size()) {
                    throw InputError("write a name and a file, as in elev=elevation.asc");
                  }
                  covariates_.emplace_back(text.substr(0, equals), text.substr(equals + 1));
                })
        .repeatable();
    for (const auto& [prefix, file] : {std::pair{"", &file_}, std::pair{"window_", &outline_}}) {
      const std::string whose = file == &file_ ? "The points' " : "The polygon's ";
      options.add(std::string(prefix) + "x_column", "NAME", file->x_column,
                  whose + "x column, by name or number");
      options.add(std::string(prefix) + "y_column", "NAME", file->y_column,
                  whose + "y column, by name or number");
    }
    services::declare_table(options, file_.table);
    services::declare_table(options, raster_, "covariate");
    services::declare_table(options, outline_.table, "window");
  }

 private:
  Loaded read(Verb verb, Simd simd) override {
    std::vector<Warning> notices;
    const Window window = read_any_window(window_, outline_, notices);
    MarkedPointFile file =
        path_.empty() ? MarkedPointFile{} : read_marked_points(path_, marks_, file_);
    file.notices.insert(file.notices.end(), notices.begin(), notices.end());
    services::PointsData data{std::move(file.points), window, std::move(file.source),
                              std::move(file.marks)};
    if (!marks_.empty()) {
      if (data.marks.empty() && settings_.types.empty()) {
        throw InputError("without points, option `marks` needs option `types` to name the types");
      }
      data.mark_column = marks_;
    }
    for (const auto& [name, path] : covariates_) {
      data.covariates.push_back(read_covariate(name, path, file.notices, raster_));
    }
    const auto read_pairs = [&](const std::string& option, const std::string& path, bool has_one,
                                std::vector<double>& list) {
      if (path.empty()) return;
      if (has_one || !list.empty()) {
        throw InputError("give " + detail::mention_option(option) + " or " +
                         detail::mention_option(option + "_table") + ", not both");
      }
      list = detail::read_radii(path,
                                detail::type_names({.marks = data.marks, .types = settings_.types}),
                                option + "_table");
    };
    read_pairs("radius", radius_table_, settings_.radius.has_value(), settings_.radii);
    read_pairs("hard_core", hard_core_table_, settings_.hard_core.has_value(),
               settings_.hard_cores);
    return {services::points_problem(std::move(data), settings_, verb, simd),
            std::move(file.notices)};
  }

  std::string path_;
  std::string window_;
  std::string marks_;
  PointFileOptions file_;
  PointFileOptions outline_;
  std::string radius_table_;
  std::string hard_core_table_;
  std::vector<std::pair<std::string, std::string>> covariates_;
  TableOptions raster_;
  services::PointsSettings settings_;
};

}  // namespace

std::unique_ptr<Program> points_program() { return std::make_unique<PointsProgram>(); }

}  // namespace daavm::cli
