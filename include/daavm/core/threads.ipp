#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "daavm/core/threads.hpp"

#ifdef __linux__
#include <sched.h>
#endif

namespace daavm::detail {

DAAVM_INLINE int thread_count(int requested) {
  if (requested > 0) return requested;
#if defined(__linux__) && defined(CPU_COUNT_S)
  // A scheduler confines a job by its affinity mask. One set holds 1,024 processors.
  std::vector<cpu_set_t> mask(16);
  const std::size_t bytes = mask.size() * sizeof(cpu_set_t);
  if (::sched_getaffinity(0, bytes, mask.data()) == 0) return CPU_COUNT_S(bytes, mask.data());
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

DAAVM_INLINE void parallel_for(std::ptrdiff_t items, int threads,
                               const std::function<void(std::ptrdiff_t)>& work) {
  std::atomic<std::ptrdiff_t> next{0};
  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::ptrdiff_t failed_item = items;
  const auto drain = [&] {
    for (std::ptrdiff_t item = next++; item < items; item = next++) {
      try {
        work(item);
      } catch (...) {
        next = items;
        const std::scoped_lock lock{failure_mutex};
        if (item < failed_item) {
          failed_item = item;
          failure = std::current_exception();
        }
      }
    }
  };

  const std::ptrdiff_t others = std::min<std::ptrdiff_t>(thread_count(threads), items) - 1;
  std::vector<std::thread> workers;
  try {
    while (std::ssize(workers) < others) workers.emplace_back(drain);
  } catch (const std::system_error&) {
    // The system has no more threads to give; those that started share the work.
  }
  drain();
  for (std::thread& worker : workers) worker.join();
  if (failure) std::rethrow_exception(failure);
}

DAAVM_INLINE void parallel_for(std::ptrdiff_t items, const SetupOptions& options,
                               const std::function<void(std::ptrdiff_t)>& work) {
  const std::thread::id caller = std::this_thread::get_id();
  parallel_for(items, options.threads, [&](std::ptrdiff_t item) {
    if (std::this_thread::get_id() == caller) report_setup(options);
    work(item);
  });
}

}  // namespace daavm::detail
