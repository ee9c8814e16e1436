#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

#include "daavm/core/errors.hpp"

#ifdef _WIN32
#include <io.h>
#elif __has_include(<sys/file.h>) && __has_include(<unistd.h>)
#include <sys/file.h>
#include <unistd.h>
#define DAAVM_POSIX_FILES
#endif

namespace daavm {

namespace detail {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

enum class WriteMode { replace, append };

/// Null if it cannot be opened. Windows needs the wide form for a name outside its code page.
inline File open_to_write(const std::filesystem::path& path, WriteMode mode) {
#ifdef _WIN32
  return File{::_wfopen(path.c_str(), mode == WriteMode::append ? L"ab" : L"wb")};
#else
  return File{std::fopen(path.c_str(), mode == WriteMode::append ? "ab" : "wb")};
#endif
}

inline std::string last_system_error() { return std::generic_category().message(errno); }

/// Replaces the file with `bytes`. Whenever the process dies or the disk fills, the file holds
/// either all that it held before or all of `bytes`.
inline void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  std::filesystem::path partial = path;
  partial += ".partial";
  File file = open_to_write(partial, WriteMode::replace);
  bool written = file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
                 std::fflush(file.get()) == 0;
#ifdef DAAVM_POSIX_FILES
  written = written && ::fsync(::fileno(file.get())) == 0;
#elif defined(_WIN32)
  written = written && ::_commit(::_fileno(file.get())) == 0;
#endif
  std::error_code failure;
  if (written && std::fclose(file.release()) == 0) {
    std::filesystem::rename(partial, path, failure);
  } else {
    failure = std::error_code{errno != 0 ? errno : EIO, std::generic_category()};
  }
  if (failure) {
    file.reset();  // Windows removes no open file.
    std::error_code ignored;
    std::filesystem::remove(partial, ignored);
    throw Error("cannot write " + path.string() + ": " + failure.message());
  }
}

}  // namespace detail

/// Makes a folder and, on POSIX systems, keeps other runs out of it for as long as this lives.
/// The system drops the lock when the process dies, so none is ever stale.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder) {
    std::error_code failure;
    std::filesystem::create_directories(folder, failure);
    if (!failure) file_ = detail::open_to_write(folder / ".lock", detail::WriteMode::append);
    if (!file_) {
      throw InputError("cannot write into " + folder.string() + ": " +
                       (failure ? failure.message() : detail::last_system_error()));
    }
#ifdef DAAVM_POSIX_FILES
    // Some cluster file systems have no locks. Only a lock that is held stops the run.
    if (::flock(::fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw InputError("another run is writing into " + folder.string() +
                       "; wait for it, or choose another folder");
    }
#endif
  }

 private:
  detail::File file_;
};

}  // namespace daavm
