#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>
#include <string>

#include "support/catch.hpp"

// Runs the built programs as a user does: from a shell, in a folder of the test's own.

namespace daavm::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] nlohmann::json json() const {
    if (status != 0) throw std::runtime_error("status " + std::to_string(status) + ": " + err);
    return nlohmann::json::parse(out);
  }
};

inline std::string file_text(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

/// An empty folder that goes when this does.
class Scratch {
 public:
  Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "daavm-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    root_ = name;
    std::filesystem::create_directory(root_ / "work");
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  [[nodiscard]] std::filesystem::path path(const std::string& name = ".") const {
    return root_ / "work" / name;
  }
  [[nodiscard]] bool has(const std::string& name) const {
    return std::filesystem::exists(path(name));
  }
  [[nodiscard]] std::string read(const std::string& name) const { return file_text(path(name)); }
  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
  }

  /// Runs shell lines here, with the programs on the PATH, until one fails.
  Outcome run(const std::string& script) const {
    std::ofstream(root_ / "script") << script << '\n';
    const std::string command = "cd '" + path().string() +
                                "' && PATH='" DAAVM_BINARY_DIR
                                "/bin':\"$PATH\" sh -e ../script </dev/null >../out 2>../err";
    const int result = std::system(command.c_str());
    return {WIFEXITED(result) ? WEXITSTATUS(result) : 128 + WTERMSIG(result),
            file_text(root_ / "out"), file_text(root_ / "err")};
  }

  /// Checks that the lines end as bad input does, with a message that holds `cause`.
  void check_refuses(const std::string& script, const std::string& cause) const {
    const Outcome outcome = run(script);
    CAPTURE(script);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, mentions(cause));
  }

 private:
  std::filesystem::path root_;
};

}  // namespace daavm::test

/// For a test that needs a tool from outside the project.
#define SKIP_WITHOUT(check, what) \
  SKIP_UNLESS(daavm::test::Scratch{}.run(check).status == 0, "needs " what)
