library(testthat)
library(daavm)

test_check("daavm")
