#pragma once

#include <unistd.h>

#include <string>

#include "support/program.hpp"

namespace daavm::test {

inline const std::string small_fit = "daavm-potts fit lattice.csv --colors 2 ";

/// A folder that holds the lattice of `small_fit`.
struct SmallRun : Scratch {
  SmallRun() {
    write("lattice.csv", "1,1,1,2,2,2\n1,1,2,2,1,2\n2,1,1,2,2,2\n1,1,1,1,2,1\n1,2,2,1,1,1\n");
  }

  /// Open MPI and Chromium do not run as root. This gives what to put before such a command, and
  /// opens the folder to the user that it names.
  [[nodiscard]] std::string as_plain_user() const {
    std::string home = "env HOME=\"$PWD\" ";
    if (geteuid() != 0) return home;
    run("chmod a+x ..; chmod a+rwx .; chmod -R a+rX .");
    return "setpriv --reuid=65534 --regid=65534 --clear-groups " + home;
  }
};

}  // namespace daavm::test
