#pragma once

#include "protocol/capture/telegram.h"

#include <deque>
#include <memory>

namespace bw::capture {

/// Telegrams in memory, at 24 bytes each beyond their own. A copy shares all but the last few.
class Store {
public:
    /// Beyond `limit` bytes it forgets the oldest.
    explicit Store(std::size_t limit = std::numeric_limits<std::size_t>::max()) : limit_(limit) {}

    /// Numbers must rise.
    void append(const Telegram& telegram);

    /// Positions count from the first telegram that was ever appended.
    std::int64_t begin() const { return begin_; }
    std::int64_t end() const { return begin_ + std::ssize(sealed_) * kPerChunk + std::ssize(open_.records); }
    bool empty() const { return begin() == end(); }
    /// It points into the store, until the next `append`.
    Telegram at(std::int64_t position) const;
    /// Of the first whose number is not below `number`.
    std::int64_t positionOf(std::int64_t number) const;
    std::size_t memory() const { return sealedBytes_ + open_.memory(); }

private:
    static constexpr std::int64_t kPerChunk = 1 << 14;

    struct Record {
        Time time;
        std::uint64_t number : 42; ///< enough for nine months at 12 Mbit/s
        std::uint64_t end : 22;    ///< of its bytes within the chunk
        Summary summary;
    };

    struct Chunk {
        std::vector<Record> records;
        Bytes bytes;

        std::size_t memory() const { return records.capacity() * sizeof(Record) + bytes.capacity(); }
    };

    std::size_t limit_;
    std::int64_t begin_ = 0;
    std::deque<std::shared_ptr<const Chunk>> sealed_;
    std::size_t sealedBytes_ = 0;
    Chunk open_;
};

} // namespace bw::capture
