#include "cli/program.hpp"
#include "programs/programs.hpp"

int main(int argc, char** argv) {
  return daavm::cli::run(*daavm::cli::DAAVM_PROGRAM(), argc, argv);
}
