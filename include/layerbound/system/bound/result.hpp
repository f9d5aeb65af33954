// What the estimate and the proof both return for a trajectory: a bound for each quantity or the
// reason why there is none, and what a driver needs to do better.
#pragma once

#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/bound/blocked.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail {

struct SystemCertificate;

template <Scalar Real>
struct QuantityBound {
    /// On the error of the number that the user gets. Only a quantity of weight 0 can lack it.
    std::optional<Real> bound;
    Real noise{0};  // about the part of it that round-off causes, which no mesh removes
    Real size{0};   // about max |quantity|
};

template <Scalar Real>
struct SystemBound {
    std::optional<NoBoundCause> failure;
    std::string reason;  // the failure in words, with the formula and the place if there is one

    std::vector<QuantityBound<Real>> quantities;  // empty if there is a failure
    bool is_proven = false;
    bool is_unique_everywhere = false;  // else it is the only solution near the trajectory

    /// For each cell, about how much its residual adds to the largest weight * bound. They are
    /// there with the failure `nonlinear` too, and may be with `undefined`; else they are empty.
    std::vector<Real> shares;
    std::vector<Real> floors;  // a cell's share is round-off below this

    /// For each cell, where the proof closed in on something narrow. An estimate leaves it empty.
    std::vector<std::vector<Real>> cuts;

    std::size_t level = 0;                                 // of the sweeps; 0 is the roughest
    std::size_t pieces = 0;                                // into which the sweeps cut the interval
    std::shared_ptr<const SystemCertificate> certificate;  // of a proof
};

}  // namespace layerbound::detail
