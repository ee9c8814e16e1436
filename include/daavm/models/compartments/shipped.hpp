#pragma once

#include <array>
#include <string_view>

// Model files to start from. Each suits counts whose time unit is about as long as a case lasts.

namespace daavm {

struct ShippedModel {
  std::string_view name;
  std::string_view text;  ///< Its first line is a comment that says what it is.
};

inline constexpr std::array<ShippedModel, 5> shipped_models{{
    {"sir", R"(# SIR, for counts of new cases.
N = 100000    # The population.
substeps 4

S -> I : beta * (I + 0.1) / N    # A tenth of a case is always imported.
I -> R : gamma

start I = min(first / rho, N)
start S = min(s0 * N, N - I)
start R = N - S - I

cases ~ negbin(rho * flow(S -> I) + 0.1, k)

# The parameters are what counts can tell apart, which keeps the fit quick.
derived Re = max(0, 1 + growth / gamma)    # At the start.
derived s0 = min(1, pool / rho)    # The share that is susceptible at the start.
derived R0 = Re / s0
derived Rt = R0 * S / N
beta = R0 * (1 - exp(-gamma * dt)) / dt    # As the process is stepped.

growth ~ normal(0.3, 0.5)    # Roughly the counts' first growth rate, in each time unit.
gamma ~ lognormal(0, 0.5)    # The rate of recovery.
rho ~ beta(4, 4)             # The share of cases that is reported.
pool ~ lognormal(-3, 1.5)    # rho times the share that is susceptible at the start.
first ~ lognormal(1, 1.5)    # rho times those infectious at the start.
k ~ lognormal(2, 1)          # The smaller it is, the noisier the counts.
)"},
    {"sir-prevalence", R"(# SIR, for counts of those who are ill at the time.
N = 100000    # The population.
substeps 4

S -> I : beta * (I + 0.1) / N    # A tenth of a case is always imported.
I -> R : gamma

start I = min(i0, N)
start S = min(s0 * N, N - I)
start R = N - S - I

cases ~ negbin(rho * I + 0.1, k)

infectious_time = dt / (1 - exp(-gamma * dt))    # As the process is stepped.
beta = Re / (s0 * infectious_time)
derived R0 = Re / s0
derived Rt = R0 * S / N

Re ~ lognormal(0.5, 0.5)     # The cases that a case causes, at the start.
gamma ~ lognormal(0, 0.5)    # The rate of recovery, in each time unit.
s0 ~ beta(1, 1)              # The share that is susceptible at the start.
i0 ~ lognormal(1.5, 1.5)     # Those infected at the start.
rho ~ beta(4, 4)             # The share of the ill that is counted.
k ~ lognormal(2, 1)          # The smaller it is, the noisier the counts.
)"},
    {"seir", R"(# SEIR, for counts of new cases.
N = 100000    # The population.
substeps 4

S -> E : beta * (I + 0.1) / N    # A tenth of a case is always imported.
E -> I : sigma
I -> R : gamma

start I = min(first / rho, N)
start E = min(I, N - I)
start S = min(s0 * N, N - E - I)
start R = N - S - E - I

cases ~ negbin(rho * flow(E -> I) + 0.1, k)

# The parameters are what counts can tell apart, which keeps the fit quick.
derived Re = max(0, 1 + growth / sigma) * max(0, 1 + growth / gamma)    # At the start.
derived s0 = min(1, pool / rho)    # The share that is susceptible at the start.
derived R0 = Re / s0
derived Rt = R0 * S / N
beta = R0 * (1 - exp(-gamma * dt)) / dt    # As the process is stepped.

growth ~ normal(0.3, 0.5)    # Roughly the counts' first growth rate, in each time unit.
sigma ~ lognormal(0, 0.3)    # The rate of turning infectious.
gamma ~ lognormal(0, 0.3)    # The rate of recovery.
rho ~ beta(4, 4)             # The share of cases that is reported.
pool ~ lognormal(-3, 1.5)    # rho times the share that is susceptible at the start.
first ~ lognormal(1, 1.5)    # rho times those infectious at the start. As many are exposed.
k ~ lognormal(2, 1)          # The smaller it is, the noisier the counts.
)"},
    {"seirs", R"(# SEIR in which immunity wanes, for counts of new cases over several waves.
N = 100000    # The population.
substeps 4

S -> E : beta * (I + 0.1) / N    # A tenth of a case is always imported.
E -> I : sigma
I -> R : gamma
R -> S : omega

start I = min(first / rho, N)
start E = min(I, N - I)
start S = min(s0 * N, N - E - I)
start R = N - S - E - I

cases ~ negbin(rho * flow(E -> I) + 0.1, k)

# The parameters are what counts can tell apart, which keeps the fit quick.
derived Re = max(0, 1 + growth / sigma) * max(0, 1 + growth / gamma)    # At the start.
derived s0 = min(1, pool / rho)    # The share that is susceptible at the start.
derived R0 = Re / s0
derived Rt = R0 * S / N
beta = R0 * (1 - exp(-gamma * dt)) / dt    # As the process is stepped.

growth ~ normal(0.3, 0.5)    # Roughly the counts' first growth rate, in each time unit.
sigma ~ lognormal(0, 0.3)    # The rate of turning infectious.
gamma ~ lognormal(0, 0.3)    # The rate of recovery.
omega ~ lognormal(-4, 1)     # The rate at which immunity is lost.
rho ~ beta(4, 4)             # The share of cases that is reported.
pool ~ lognormal(-3, 1.5)    # rho times the share that is susceptible at the start.
first ~ lognormal(1, 1.5)    # rho times those infectious at the start. As many are exposed.
k ~ lognormal(2, 1)          # The smaller it is, the noisier the counts.
)"},
    {"measles", R"(# Seasonal measles with births, deaths and noisy contacts, for weekly new cases.
N = 100000    # The population.
substeps 4

year = 52.18
mu = 0.02 / year    # The rate of births and of deaths, a head.
sigma = 7 / 8       # Eight days pass before a case is infectious,
gamma = 7 / 5       # and it is so for five.

-> S : mu * N
S -> E : beta * season * noise(contact_sd) * (I + imported) / N
E -> I : sigma
I -> R : gamma
S -> : mu
E -> : mu
I -> : mu
R -> : mu

season = exp(a * cos(2 * pi * t / year) + b * sin(2 * pi * t / year))
imported = 0.5

start I = min(i0, N)
start E = min(i0, N - I)
start S = min(Re / R0 * N, N - E - I)
start R = N - S - E - I

cases ~ negbin(rho * flow(I -> R) + 0.1, k)

beta = R0 * (1 - exp(-gamma * dt)) / dt    # As the process is stepped.
derived amplitude = sqrt(a^2 + b^2)
derived Rt = R0 * season * S / N

R0 ~ lognormal(2.8, 0.3)
Re ~ lognormal(0.1, 0.3)            # R0 times the share that is susceptible at the start.
a ~ normal(0, 0.2)
b ~ normal(0, 0.2)
contact_sd ~ lognormal(-2.5, 0.5)
i0 ~ lognormal(1.5, 1.5)            # Those infectious at the start, and as many exposed.
rho ~ beta(4, 4)                    # The share of cases that is reported.
k ~ lognormal(2.5, 1)               # The smaller it is, the noisier the counts.
)"},
}};

}  // namespace daavm
