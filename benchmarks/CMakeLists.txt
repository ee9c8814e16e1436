daavm_executables(benchmarks kernels bench- benchmarks)
foreach(benchmark IN LISTS benchmarks)
  target_include_directories(${benchmark} PRIVATE .)
endforeach()
