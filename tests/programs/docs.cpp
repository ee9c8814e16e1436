#include <filesystem>
#include <set>
#include <string>

#include "support/catch.hpp"
#include "support/program.hpp"

// A page's `sh` blocks run in order in an empty folder. Commands that should not are marked `bash`.

namespace daavm::test {
namespace {

std::string code_blocks(const std::filesystem::path& page, const std::string& language) {
  const std::string text = file_text(std::filesystem::path(DAAVM_SOURCE_DIR) / page);
  const std::string opening = "\n```" + language + "\n";
  std::string code;
  for (auto at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
    at += opening.size();
    code += text.substr(at, text.find("```", at) - at);
  }
  return code;
}

std::set<std::filesystem::path> manual_pages() {
  std::set<std::filesystem::path> pages;
  for (const char* folder : {DAAVM_SOURCE_DIR, DAAVM_SOURCE_DIR "/docs"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() == ".md") pages.insert(entry.path());
    }
  }
  return pages;
}

TEST_CASE("the commands in the docs work") {
  int pages_run = 0;
  for (const std::filesystem::path& page : manual_pages()) {
    const std::string commands = code_blocks(page, "sh");
    if (commands.empty()) continue;
    const Scratch dir;
    std::filesystem::create_directory_symlink(DAAVM_BINARY_DIR, dir.path("build"));
    const Outcome outcome = dir.run("set -x\n" + commands);
    CAPTURE(page, outcome.err);
    CHECK(outcome.status == 0);
    ++pages_run;
  }
  CHECK(pages_run >= 6);
}

/// Makes the page's run, then runs its lines in another language and `check` after them. `check`
/// prints the mean of theta, the chains and the draws in each.
void check_reader(const std::string& interpreter, const std::string& language,
                  const std::string& check) {
  const Scratch dir;
  REQUIRE(dir.run(code_blocks("docs/programs.md", "sh")).status == 0);
  dir.write("reader", code_blocks("docs/programs.md", language) + check + "\n");
  const Outcome outcome = dir.run(interpreter + " reader > printed; tail -n 1 printed");
  const nlohmann::json read = outcome.json();
  const nlohmann::json summary = nlohmann::json::parse(dir.read("run/summary.json"));
  CHECK_THAT(read.at(0).get<double>(),
             WithinRel(summary.at("parameters").at(0).at("mean").get<double>(), 1e-12));
  CHECK(read.at(1) == summary.at("chains"));
  CHECK(read.at(2) == summary.at("draws"));
}

TEST_CASE("R's posterior and coda read the draws as the docs show") {
  SKIP_WITHOUT("Rscript -e 'library(posterior); library(coda)'", "R with posterior and coda");
  check_reader("Rscript", "r",
               "stopifnot(all.equal(mean(draws$theta), mean(unlist(chains))), "
               "posterior::nchains(draws) == coda::nchain(chains))\n"
               "cat(sprintf('[%.17g, %d, %d]\\n', mean(draws$theta), coda::nchain(chains), "
               "posterior::niterations(draws)))");
}

TEST_CASE("pandas reads the draws as the docs show") {
  const bool on_path = Scratch{}.run("python3 -c 'import pandas'").status == 0;
  const std::string python = on_path ? "python3" : "/usr/bin/python3";
  SKIP_WITHOUT(python + " -c 'import pandas'", "Python with pandas");
  check_reader(python, "python", "print([float(theta.mean()), *theta.shape])");
}

}  // namespace
}  // namespace daavm::test
