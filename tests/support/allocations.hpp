#pragma once

#include <cerrno>
#include <cstddef>
#include <cstdlib>

// Counts this thread's calls to the C allocator, through which both `new` and Eigen go. It needs
// glibc, and a build without a sanitizer's allocator.

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define DAAVM_SANITIZED
#endif
#endif

namespace daavm::test {
inline thread_local std::size_t allocations = 0;
inline thread_local std::size_t allocated_bytes = 0;
}  // namespace daavm::test

#if defined(__GLIBC__) && !defined(DAAVM_SANITIZED) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

namespace daavm::test {
inline constexpr bool counts_allocations = true;

inline void note_allocation(std::size_t bytes) {
  ++allocations;
  allocated_bytes += bytes;
}
}  // namespace daavm::test

// NOLINTBEGIN(misc-definitions-in-headers): weak, so that several files may include them.
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);

[[gnu::weak]] void* malloc(std::size_t bytes) noexcept {
  daavm::test::note_allocation(bytes);
  return __libc_malloc(bytes);
}

[[gnu::weak]] void* calloc(std::size_t count, std::size_t bytes) noexcept {
  daavm::test::note_allocation(count * bytes);
  return __libc_calloc(count, bytes);
}

[[gnu::weak]] int posix_memalign(void** memory, std::size_t alignment, std::size_t bytes) noexcept {
  daavm::test::note_allocation(bytes);
  *memory = __libc_memalign(alignment, bytes);
  return *memory != nullptr ? 0 : ENOMEM;
}
}
// NOLINTEND(misc-definitions-in-headers)

#else

namespace daavm::test {
inline constexpr bool counts_allocations = false;
}

#endif
