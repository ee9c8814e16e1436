// A libFuzzer target for the parser that the build names.
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>

#include DAAVM_FUZZ_HEADER

/// Puts the samples in the corpus, if the last argument is one.
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  const std::filesystem::path corpus = (*argv)[*argc - 1];
  if (!std::filesystem::is_directory(corpus)) return 0;
  for (int number = 0; const std::string& sample : daavm::test::DAAVM_FUZZ_CHECK.samples()) {
    std::ofstream(corpus / ("sample-" + std::to_string(++number)), std::ios::binary) << sample;
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static_cast<void>(
      daavm::test::DAAVM_FUZZ_CHECK.accepts({reinterpret_cast<const char*>(data), size}));
  return 0;
}
