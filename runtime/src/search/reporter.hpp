// Passes the engines' progress on to an observer, and turns its refusal into `Cancelled`.
#pragma once

#include <chrono>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/runtime/progress.hpp>
#include <optional>
#include <utility>
#include "engine/heartbeat.hpp"

namespace layerbound::runtime {

class Reporter {
public:
    explicit Reporter(Observer observer)
        : observer_(std::move(observer)), heartbeat_([this] { repeat(); }) {}
    Reporter(const Reporter&) = delete;
    Reporter& operator=(const Reporter&) = delete;

    /// It refers to this object.
    [[nodiscard]] detail::Watcher watcher() {
        return [this](const detail::Progress& step) {
            report({stage_of(step.stage), step.done, step.total, step.cells, step.value});
        };
    }

    void report(Progress progress) {
        const bool is_new_stage = !latest_ || latest_->stage != progress.stage;
        latest_ = std::move(progress);
        if (is_new_stage) {
            send(*latest_);
        } else {
            repeat();
        }
    }

    /// At once, since the work may go on for long.
    void note(const Reason& reason) {
        Progress progress = latest_.value_or(Progress{Progress::Stage::solving});
        progress.note = reason;
        send(progress);
    }

private:
    using Clock = std::chrono::steady_clock;

    /// Often enough to look alive, and rarely enough that a slow observer costs nothing.
    static constexpr std::chrono::milliseconds pause{50};

    static Progress::Stage stage_of(detail::Stage stage) {
        switch (stage) {
            case detail::Stage::constants: return Progress::Stage::constants;
            case detail::Stage::continuing: return Progress::Stage::continuing;
            case detail::Stage::proving: return Progress::Stage::proving;
            case detail::Stage::measuring: return Progress::Stage::estimating;
            case detail::Stage::solving: break;
        }
        return Progress::Stage::solving;
    }

    void repeat() {
        if (latest_ && Clock::now() >= due_) {
            send(*latest_);
        }
    }

    void send(const Progress& progress) {
        const Heartbeat silence({});  // the observer may do arithmetic of its own
        if (observer_ && !observer_(progress)) {
            throw Cancelled();
        }
        due_ = Clock::now() + pause;
    }

    Observer observer_;
    std::optional<Progress> latest_;
    Clock::time_point due_;
    Heartbeat heartbeat_;
};

}  // namespace layerbound::runtime
