#pragma once

#include <string>
#include <vector>

#include "support/program.hpp"

namespace released {

/// A program, and the arguments with which it reads its file in stored/format-1/.
struct Problem {
  std::string name;
  std::string model;
  std::string theta;

  [[nodiscard]] std::string arguments() const { return name + ".csv " + model; }
  [[nodiscard]] std::string command(const std::string& verb) const {
    return "daavm-" + name + " " + verb + " " + arguments();
  }
};

inline const Problem potts{"potts", "--colors 3", "0.6"};
inline const Problem ergm{"ergm", "--nodes 12 --formula 'edges + gwesp(0.25, fixed=TRUE)'",
                          "-1,0.1"};
inline const Problem points{"points", "--window rect:0,1,0,1 --model strauss --radius 0.1",
                            "40,0.4"};
inline const Problem sir{"sir", "--population 500 --infected 5", "1.8,0.7,0.5"};
inline const std::vector<Problem> problems{potts, ergm, points, sir};

inline const std::string stored_folder = DAAVM_SOURCE_DIR "/tests/release/stored/format-1/";

/// A scratch folder that has each problem's data.
struct Workplace : daavm::test::Scratch {
  Workplace() {
    for (const Problem& problem : problems) {
      write(problem.name + ".csv",
            daavm::test::file_text(stored_folder + problem.name + "/data.csv"));
    }
  }
};

}  // namespace released
