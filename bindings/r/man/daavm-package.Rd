\name{daavm-package}
\alias{daavm-package}
\alias{daavm}
\docType{package}
\title{Bayesian Inference with Intractable Likelihoods}
\description{
Posteriors of models whose likelihood cannot be evaluated. One call chooses the start, the proposal,
the length of the inner chain and the number of draws.

\tabular{ll}{
\code{\link{fit_ergm}} \tab Exponential random graph models \cr
\code{\link{fit_points}} \tab Gibbs point processes \cr
\code{\link{fit_potts}} \tab Potts, autologistic and hidden Potts models \cr
\code{\link{fit_compartments}} \tab Compartment models of epidemics \cr
\code{\link{fit_model}} \tab A model that you write in R
}

Each takes the arguments in \code{\link{fit_options}}, and returns a \code{\link{daavm_fit}}.
}
\section{Accuracy}{
Except for epidemics, each auxiliary draw comes from a finite Markov chain, so the posterior is
approximate. daavm measures that error, keeps it near a twentieth of a standard deviation, and warns
when it cannot.
}
\section{Conditions}{
\tabular{ll}{
\bold{Class} \tab \bold{Signalled when} \cr
\code{daavm_input_error} \tab The data or an argument cannot be used. Its field \code{arguments}
  names those to blame. \cr
\code{daavm_model_error} \tab A model failed at some theta, which the message gives. \cr
\code{daavm_error} \tab Either of those, or any other failure. \cr
\code{daavm_warning} \tab A result is in doubt. Its code, such as \code{low_ess}, is also a class. \cr
\code{daavm_notice} \tab Something was assumed of the data. This is a message, and its code is also a
  class. \cr
\code{daavm_progress} \tab A fit has run for over half a second. This is a message too.
}
}
\section{From C++}{
A package with \code{LinkingTo: daavm, RcppEigen, BH} and \code{CXX_STD = CXX20} can include
\file{daavm/fit.hpp}. The headers need no library to link to.
}
\references{
Lee, Kim, Lee and Park, \dQuote{A Delayed Acceptance Auxiliary Variable MCMC for Spatial Models with
Intractable Likelihood Function}.
}
\keyword{package}
