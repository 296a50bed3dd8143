#pragma once

#include "core/session/procedure.h"

namespace bw::core {

struct Connection;

/// Puts the effect of a change to the user, and calls `agree` if they do, at once or later.
using Prompt = std::function<void(const QString& effect, const std::function<void()>& agree)>;

/// A prompt that asks by `ask`, except on a simulated bus, where nothing can be harmed.
Prompt unlessSimulated(const Connection& connection, Prompt ask);

/// A procedure that changes a station. It can be had only through a Prompt, and then works with the project that its
/// effect was described from, whatever has been edited since.
template <class T = void>
class Change {
public:
    /// `effect` names the station and what will happen to it. `project` may be null, and is copied.
    Change(QString effect, const Project* project, Procedure<T> procedure)
        : effect_(std::move(effect)),
          procedure_([agreed = project ? std::make_shared<const Project>(*project) : nullptr,
                      procedure = std::move(procedure)](Online online) {
              online.snapshot = agreed;
              return procedure(std::move(online));
          }) {}

    const QString& effect() const { return effect_; }

    /// `start` gets the procedure once the user has agreed.
    void propose(const Prompt& prompt, std::function<void(const Procedure<T>&)> start) const {
        prompt(effect_, [procedure = procedure_, start = std::move(start)] { start(procedure); });
    }

private:
    QString effect_;
    Procedure<T> procedure_;
};

} // namespace bw::core
