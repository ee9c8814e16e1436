test_that("each class of network gives the same statistics", {
  skip_if_not_installed("igraph")
  ties <- small_network()
  graph <- igraph::graph_from_adjacency_matrix(ties, mode = "undirected")
  igraph::vertex_attr(graph) <- as.list(pupils)
  edges <- as.data.frame(which(ties == 1 & upper.tri(ties), arr.ind = TRUE))
  counted <- c(
    edges = sum(ties) / 2, triangle = sum(diag(ties %*% ties %*% ties)) / 6,
    nodematch.sex = sum(ties * outer(pupils$sex, pupils$sex, "==")) / 2
  )
  nodes <- list(pupils, NULL, NULL, cbind(id = 1:24, pupils))
  for (i in 1:4) {
    x <- list(ties, as_network(), graph, edges)[[i]]
    model <- model_ergm(x ~ edges + triangle + nodematch("sex"), nodes = nodes[[i]])
    expect_equal(statistics_of(model), counted)
    drawn <- simulate(model, theta = c(-1, 0, 0), seed = 1)
    expect_identical(class(drawn), class(x))
    again <- model_ergm(drawn ~ edges + triangle + nodematch("sex"), nodes = nodes[[i]])
    expect_equal(
      statistics_of(again),
      simulate(model, theta = c(-1, 0, 0), seed = 1, output = "statistics")[1, ]
    )
  }
})

test_that("a term's arguments are evaluated in the formula's environment", {
  ties <- small_network()
  net <- as_network()
  formula <- local({
    distance <- abs(outer(pupils$age, pupils$age, "-"))
    alpha <- 0.25
    older <- 12
    which <- "sex"
    net ~ edgecov(distance) + gwesp(alpha, fixed = TRUE) + nodecov(~ pmax(age, older)) +
      nodefactor(which, levels = -LARGEST) + degree(seq(1, 3))
  })
  found <- statistics_of(model_ergm(formula))
  expect_named(found, c(
    "edgecov.distance", "gwesp.fixed.0.25", "nodecov.pmax(age,older)", "nodefactor.sex.M",
    paste0("degree", 1:3)
  ))
  degrees <- rowSums(ties)
  expect_equal(found[[1]], sum(ties * abs(outer(pupils$age, pupils$age, "-"))) / 2)
  expect_equal(found[[3]], sum(degrees * pmax(pupils$age, 12)))
  expect_equal(unname(found[5:7]), tabulate(degrees, 3))
})

test_that("operators and constraints reach the library", {
  net <- as_network()
  ties <- small_network()
  wanted <- "F"
  girls <- pupils$sex == "F"
  found <- statistics_of(model_ergm(
    net ~ S(~edges, ~ sex == wanted) + F(~edges, ~ nodematch("sex")) + # nolint: T_and_F_symbol.
      nodematch("sex"):nodecov("age")
  ))
  same <- outer(girls, girls, "==")
  expect_equal(unname(found), c(
    sum(ties[girls, girls]), sum(ties * same), sum(ties * same * outer(pupils$age, pupils$age, "+"))
  ) / 2)
  most <- max(rowSums(ties))
  bounded <- model_ergm(net ~ edges, constraints = ~ bd(maxout = most))
  expect_equal(max(rowSums(as.matrix(simulate(bounded, theta = 2, seed = 1)))), most)
})

test_that("direction, modes and unknown ties come from the object", {
  one_way <- small_network() * upper.tri(diag(24))
  one_way[2, 1] <- one_way[1, 2] <- 1
  expect_equal(statistics_of(model_ergm(as_network(one_way, TRUE) ~ mutual)), c(mutual = 1))

  incidence <- small_network()[1:8, 9:24]
  stars <- c(b1star2 = sum(choose(rowSums(incidence), 2)))
  two_mode <- network::network(incidence, bipartite = 8, directed = FALSE)
  expect_equal(statistics_of(model_ergm(two_mode ~ b1star(2))), stars)
  expect_equal(statistics_of(model_ergm(incidence ~ b1star(2))), stars)
  skip_if_not_installed("igraph")
  graph <- igraph::make_bipartite_graph(1:24 > 8, t(which(incidence == 1, TRUE)) + c(0, 8))
  expect_equal(statistics_of(model_ergm(graph ~ b1star(2))), stars)

  net <- as_network()
  net[1, 2:3] <- NA
  unknown <- model_check(quick(fit_ergm, net ~ edges))$tie_probabilities
  expect_equal(unknown[c("from", "to")], data.frame(from = "1", to = c("2", "3")))
})

test_that("independent ties have the posterior that integration gives", {
  ties <- small_network()
  fit <- fit_ergm(ties ~ edges, prior = list(edges = "normal(0, 2)"), seed = 1, evidence = TRUE)
  theta <- seq(-4, 0, by = 0.001)
  joint <- dnorm(theta, 0, 2) * exp(theta * sum(ties) / 2 - choose(24, 2) * log1p(exp(theta)))
  expect_mean(fit, "edges", sum(theta * joint) / sum(joint))
  found <- log_evidence(fit)
  expect_lt(abs(found[[1]] - log(sum(joint) * 0.001)), 4 * found[["se"]])
})

test_that("a faulty network or formula is refused by name", {
  net <- as_network()
  small <- diag(3)
  expect_refusal(fit_ergm(~edges), "`formula` needs a network")
  expect_refusal(fit_ergm(1:3 ~ edges), "class integer")
  expect_refusal(fit_ergm(small ~ edges), "node 1 has a loop")
  expect_refusal(fit_ergm(2 * small ~ edges), "0, 1 or NA")
  expect_refusal(fit_ergm(net ~ edgecov(small)), "small must be a 24 by 24")
  expect_refusal(fit_ergm(net ~ nodematch(no_such_name)), "no_such_name")
  expect_refusal(fit_ergm(net ~ nodematch("grad")), "grade")
  expect_refusal(fit_ergm(net ~ edges, directed = TRUE), "`directed` disagrees")
})
