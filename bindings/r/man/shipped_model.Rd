\name{shipped_model}
\alias{shipped_model}
\title{The Compartment Models that Come with daavm}
\description{The text of a shipped model, to read or to edit for \code{\link{fit_compartments}}.}
\usage{
shipped_model(name = NULL)
}
\arguments{
\item{name}{Such as \code{"seir"}. Without it, you get a line about each model.}
}
\value{One string, which prints as it would in a file.}
\examples{
shipped_model()
shipped_model("seir")
}
