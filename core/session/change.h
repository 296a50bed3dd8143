#pragma once

#include "core/session/procedure.h"

namespace bw::core {

struct Connection;

/// What the user is asked to agree to.
struct Question {
    QString action;       ///< a few words for a title and a button: "Set the address"
    QString effect;       ///< names the station, and what will happen to it
    bool isFinal = false; ///< the second question about something that cannot be undone
};

/// Puts the effect of a change to the user, and calls `agree` if they do, at once or later.
using Prompt = std::function<void(const Question& question, const std::function<void()>& agree)>;

/// A prompt that asks by `ask`, except on a simulated bus, where nothing can be harmed.
Prompt unlessSimulated(const Connection& connection, Prompt ask);

/// A procedure that changes a station. It can be had only through a Prompt, and then works with the project that its
/// effect was described from, whatever has been edited since.
template <class T = void>
class Change {
public:
    /// See Question. `project` may be null, and is copied.
    Change(QString action, QString effect, const Project* project, Procedure<T> procedure)
        : question_{std::move(action), std::move(effect)},
          procedure_([agreed = project ? std::make_shared<const Project>(*project) : nullptr,
                      procedure = std::move(procedure)](Online online) {
              online.snapshot = agreed;
              return procedure(std::move(online));
          }) {}

    const QString& effect() const { return question_.effect; }

    /// Makes it ask a second time, as what it does cannot be undone.
    void askAgain(QString action, QString effect) { again_ = {std::move(action), std::move(effect), true}; }

    /// `start` gets the procedure once the user has agreed.
    void propose(const Prompt& prompt, std::function<void(const Procedure<T>&)> start) const {
        const std::function<void()> go = [procedure = procedure_, start = std::move(start)] { start(procedure); };
        prompt(question_, again_ ? [prompt, again = *again_, go] { prompt(again, go); } : go);
    }

private:
    Question question_;
    std::optional<Question> again_;
    Procedure<T> procedure_;
};

} // namespace bw::core
