#include "daavm/services/points.hpp"

#include <utility>

#include "cli/program.hpp"
#include "cli/table_flags.hpp"
#include "cli/window_file.hpp"
#include "daavm/models/points/read.hpp"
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
    for (const auto& [prefix, file] : {std::pair{"", &file_}, std::pair{"window_", &outline_}}) {
      const std::string whose = file == &file_ ? "The points' " : "The polygon's ";
      options.add(std::string(prefix) + "x_column", "NAME", file->x_column,
                  whose + "x column, by name or number");
      options.add(std::string(prefix) + "y_column", "NAME", file->y_column,
                  whose + "y column, by name or number");
    }
    declare_table(options, file_.table);
    declare_table(options, outline_.table, "window");
  }

 private:
  Loaded read(Verb verb, Simd simd) override {
    std::vector<Warning> notices;
    const Window window = read_any_window(window_, outline_, notices);
    PointFile file = path_.empty() ? PointFile{} : read_points(path_, file_);
    file.notices.insert(file.notices.end(), notices.begin(), notices.end());
    return {services::points_problem({std::move(file.points), window, std::move(file.source)},
                                     settings_, verb, simd),
            std::move(file.notices)};
  }

  std::string path_;
  std::string window_;
  PointFileOptions file_;
  PointFileOptions outline_;
  services::PointsSettings settings_;
};

}  // namespace

std::unique_ptr<Program> points_program() { return std::make_unique<PointsProgram>(); }

}  // namespace daavm::cli
