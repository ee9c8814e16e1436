#include "programs/programs.hpp"

int main(int argc, char** argv) { return daavm::cli::run_program(DAAVM_MODEL, argc, argv); }
