// The exceptions that do not depend on a scalar type.
#pragma once

#include <stdexcept>

namespace layerbound {

/// The base of everything that the library throws.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An argument that makes no sense, such as a negative eps or a mesh that is not increasing.
class InvalidInput : public Error {
public:
    using Error::Error;
};

/// A well-formed problem outside the supported class.
class Unsupported : public Error {
public:
    using Error::Error;
};

/// The problem is supported, but not in this scalar type.
class NeedsPrecision : public Unsupported {
public:
    using Unsupported::Unsupported;
};

}  // namespace layerbound
