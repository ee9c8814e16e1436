#pragma once

#include <memory>
#include <string>

// The models' programs. daavm-compare runs them too, so they are a library with one small `main`.

namespace daavm::cli {

class Program;

std::unique_ptr<Program> potts_program();
std::unique_ptr<Program> ergm_program();
std::unique_ptr<Program> points_program();
std::unique_ptr<Program> sir_program();

/// The program of `potts`, `ergm`, `points` or `sir`. Another name is an `InputError`.
std::unique_ptr<Program> program_for(const std::string& model);

}  // namespace daavm::cli
