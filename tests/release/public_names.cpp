// Every public name, after the header that gives it. This must go on compiling, so only add to it.
// Those of fit.hpp are in fit_names.hpp, which sampler.cpp includes before any other header.

#include "daavm/models/state_space.hpp"

namespace released {
using daavm::Field, daavm::FieldRef, daavm::FieldView, daavm::ParticleFilter, daavm::Particles,
    daavm::StateSpaceProcess, daavm::Variates, daavm::Weights, daavm::Simd, daavm::best_simd,
    daavm::simd_available, daavm::to_string;
}  // namespace released

#include "daavm/models/sir.hpp"

namespace released {
using daavm::CaseFileOptions, daavm::CaseSeries, daavm::Epidemic, daavm::epidemic_bands,
    daavm::EpidemicBands, daavm::read_cases, daavm::reproduction_number, daavm::simulate_epidemic,
    daavm::Sir, daavm::SirNoise, daavm::SirOptions, daavm::SirReports, daavm::SirStep,
    daavm::DateOrder, daavm::TableOptions;
}  // namespace released

#include "daavm/models/potts.hpp"

namespace released {
using daavm::Boundary, daavm::GridOptions, daavm::Lattice, daavm::LatticeFile, daavm::LatticeLayout,
    daavm::Potts, daavm::PottsKernel, daavm::PottsOptions, daavm::read_lattice,
    daavm::write_lattice;
}  // namespace released

#include "daavm/models/points.hpp"

namespace released {
using daavm::AttractionRepulsion, daavm::check_pair_correlation, daavm::Geyer,
    daavm::PairCorrelation, daavm::PairCorrelationCheck, daavm::PairInteraction, daavm::Point,
    daavm::PointFile, daavm::PointFileOptions, daavm::PointInteraction, daavm::PointPattern,
    daavm::PointProcess, daavm::PointProcessOptions, daavm::PointSource, daavm::read_points,
    daavm::read_window, daavm::Strauss, daavm::StraussHard, daavm::Window;
}  // namespace released

#include "daavm/models/ergm.hpp"

namespace released {
using daavm::Direction, daavm::DyadFile, daavm::DyadValue, daavm::Edge, daavm::Ergm,
    daavm::ErgmOptions, daavm::ErgmTerm, daavm::Formula, daavm::goodness_of_fit, daavm::Graph,
    daavm::Network, daavm::NetworkDistribution, daavm::NetworkFiles, daavm::NetworkFormat,
    daavm::Node, daavm::read_network, daavm::write_edge_list;
}  // namespace released

#include "daavm/io/draws.hpp"

namespace released {
using daavm::write_draws;
}  // namespace released

#include "daavm/io/report.hpp"

namespace released {
using daavm::write_report;
}  // namespace released

#include "daavm/daavm.hpp"
#include "release/header_paths.hpp"
