#pragma once

#include "daavm/fit.hpp"

// The public names that fit.hpp gives. Only add to them.

namespace released {
using daavm::Algorithm, daavm::AuxiliaryModel, daavm::BatchedModel, daavm::Beta,
    daavm::BoundedModel, daavm::ChainDraws, daavm::CheckpointOptions, daavm::Coordinates,
    daavm::CustomPrior, daavm::DelayedAcceptanceAVM, daavm::DensitySurrogate, daavm::emulate,
    daavm::emulate_at, daavm::Emulation, daavm::Error, daavm::ess_bulk, daavm::ess_mean,
    daavm::ess_tail, daavm::Estimate, daavm::Estimator, daavm::Expansion, daavm::ExplainsZero,
    daavm::ExponentialFamily, daavm::Fingerprint, daavm::Fingerprinted, daavm::fit, daavm::Fit,
    daavm::FolderLock, daavm::Gamma, daavm::Gaussian, daavm::GaussianProcessOptions,
    daavm::GaussianProcessSurrogate, daavm::GaussianSurrogate, daavm::GpDesign, daavm::GpRange,
    daavm::GpTrend, daavm::hpd_interval, daavm::Index, daavm::InnerLength, daavm::InnerPoint,
    daavm::InputError, daavm::Interrupted, daavm::Interval, daavm::LatentModel, daavm::LogNormal,
    daavm::make_plan, daavm::Marginal, daavm::Matrix, daavm::mcse_mean, daavm::Method,
    daavm::MethodOptions, daavm::Model, daavm::ModelError, daavm::monte_carlo_mle, daavm::mple,
    daavm::MultivariateNormal, daavm::NamedSurrogate, daavm::Normal, daavm::NoSurrogate,
    daavm::Objective, daavm::operator<<, daavm::Outcome, daavm::ParameterSummary,
    daavm::ParticleModel, daavm::Perturbation, daavm::Phase, daavm::Plan, daavm::Prior,
    daavm::Progress, daavm::ProgressCallback, daavm::Proposal, daavm::ProposalKind,
    daavm::PseudoLikelihoodModel, daavm::quantile, daavm::RatioSurrogate, daavm::ReciprocalModel,
    daavm::rhat, daavm::Rng, daavm::RunawayError, daavm::RunIdentity, daavm::RunOptions,
    daavm::sample_surrogate, daavm::ScoredModel, daavm::SelfChecking, daavm::SetupOptions,
    daavm::ShapingSurrogate, daavm::SometimesTractable, daavm::StageCounts, daavm::StepInfo,
    daavm::SubsampleOptions, daavm::SubsampleRule, daavm::SubsampleSurrogate,
    daavm::SubsettableModel, daavm::summarize, daavm::Summary, daavm::Surrogate, daavm::SwarmModel,
    daavm::Tuning, daavm::Uniform, daavm::UsesScratch, daavm::Vector, daavm::Warning;
}  // namespace released
