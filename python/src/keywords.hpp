// The runtime's options, reasons and progress in Python's terms.
#pragma once

#include <exception>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/reason.hpp>
#include <optional>
#include <pybind11/pybind11.h>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::python {

namespace py = pybind11;

inline std::string keyword_of(runtime::Option option) {
    using runtime::Option;
    switch (option) {
        case Option::setting: return "params";
        case Option::tolerance: return "tol";
        case Option::relative_tolerance: return "rtol";
        case Option::points: return "x";
        case Option::from: return "from_";
        case Option::estimate: return "estimate=True";
        default: return runtime::plain_spelling({option});
    }
}

inline std::string spelled(const runtime::Mention& mention) {
    return keyword_of(mention.option) + (mention.value.empty() ? "" : "=\"" + mention.value + '"');
}

inline std::optional<std::string> worded(const std::optional<runtime::Reason>& reason) {
    return reason ? std::optional(reason->worded(spelled)) : std::nullopt;
}

inline std::vector<std::string> worded(const std::vector<runtime::Reason>& reasons) {
    std::vector<std::string> texts;
    texts.reserve(reasons.size());
    for (const runtime::Reason& reason : reasons) {
        texts.push_back(reason.worded(spelled));
    }
    return texts;
}

/// Runs `work` without the GIL. Its observer takes the GIL to look for Ctrl-C and to call
/// `progress`, and what either raises ends the work.
template <class Work>
auto interruptible(const py::object& progress, const Work& work) {
    const runtime::Observer observer = [&progress](const runtime::Progress& step) {
        const py::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) {
            throw py::error_already_set();
        }
        if (!progress.is_none()) {
            progress(step.text());
        }
        return true;
    };
    const py::gil_scoped_release others_may_run;
    return work(observer);
}

inline void translate(std::exception_ptr thrown) {
    const auto raise = [](const char* name, const Error& error) {
        const std::string message = runtime::reason_of(error).worded(spelled);
        PyErr_SetString(py::module_::import("layerbound._errors").attr(name).ptr(),
                        message.c_str());
    };
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const InvalidInput& error) {
        raise("InvalidInput", error);
    } catch (const runtime::NoSolutionFound& error) {
        raise("NoConvergence", error);
    } catch (const Unsupported& error) {
        raise("Unsupported", error);
    } catch (const Error& error) {
        raise("Error", error);
    }
}

}  // namespace layerbound::python
