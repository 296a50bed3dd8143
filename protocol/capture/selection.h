#pragma once

#include "protocol/capture/expression.h"
#include "protocol/capture/store.h"

namespace bw::capture {

/// The telegrams of a store that a filter lets through, as rows. It is worked out in steps, so that a window stays
/// alive.
class Selection {
public:
    explicit Selection(const Store& store) : store_(store) {}

    void select(Expression filter, bool hidesRoutine);
    /// After the store has been replaced.
    void restart();
    /// Forgets what the store has forgotten, and looks at up to `most` more telegrams. True if none is left.
    bool advance(std::int64_t most);

    std::int64_t size() const { return takesAll() ? end_ - begin_ : std::ssize(rows_); }
    std::int64_t positionAt(std::int64_t row) const { return takesAll() ? begin_ + row : widened(rows_[row]); }
    /// Of the first that is not before `position`.
    std::int64_t rowOf(std::int64_t position) const;
    bool takes(const Telegram& telegram) const { return takes(telegram, filter_, hidesRoutine_); }
    static bool takes(const Telegram& telegram, const Expression& filter, bool hidesRoutine) {
        return !(hidesRoutine && telegram.has(Summary::Routine)) && filter.matches(telegram);
    }

private:
    bool takesAll() const { return filter_.isEmpty() && !hidesRoutine_; }
    std::int64_t widened(std::uint32_t low) const { return begin_ + static_cast<std::uint32_t>(low - begin_); }

    const Store& store_;
    Expression filter_;
    bool hidesRoutine_ = false;
    std::int64_t begin_ = 0;
    std::int64_t end_ = 0;
    std::deque<std::uint32_t> rows_; ///< the low bits of their positions
};

} // namespace bw::capture
