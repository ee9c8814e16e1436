#pragma once

#include <cstddef>
#include <functional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/progress.hpp"

namespace daavm::detail {

/// `requested`, or if that is 0, one thread for each core that the process may run on.
int thread_count(int requested);

/// Calls `work(item)` for each item in [0, items), on the calling thread and up to `threads` - 1
/// others. If any call throws, the caller gets the exception of the lowest such item, so that
/// even a failure does not depend on the thread count.
void parallel_for(std::ptrdiff_t items, int threads,
                  const std::function<void(std::ptrdiff_t)>& work);

/// `parallel_for` for set-up work. The calling thread reports between its items, so that the user
/// can stop a long batch.
void parallel_for(std::ptrdiff_t items, const SetupOptions& options,
                  const std::function<void(std::ptrdiff_t)>& work);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/core/threads.ipp"
#endif
