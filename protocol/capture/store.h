#pragma once

#include "protocol/capture/telegram.h"

#include <deque>
#include <memory>

namespace bw::capture {

/// Keeps telegrams in memory, with 24 bytes of overhead each. Copying is cheap, as copies share all full chunks.
class Store {
public:
    /// Once the store exceeds `limit` bytes, it drops the oldest telegrams.
    explicit Store(std::size_t limit = std::numeric_limits<std::size_t>::max()) : limit_(limit) {}

    /// Each telegram must have a higher number than the one before.
    void append(const Telegram& telegram);

    /// Positions count from the first telegram that was ever appended.
    std::int64_t begin() const { return begin_; }
    std::int64_t end() const { return begin_ + std::ssize(sealed_) * kPerChunk + std::ssize(open_.records); }
    bool empty() const { return begin() == end(); }
    /// The returned telegram points into the store, and is valid until the next `append`.
    Telegram at(std::int64_t position) const;
    /// Returns the position of the first telegram whose number is at least `number`.
    std::int64_t positionOf(std::int64_t number) const;
    std::size_t memory() const { return sealedBytes_ + open_.memory(); }

private:
    static constexpr std::int64_t kPerChunk = 1 << 14;

    struct Record {
        Time time;
        std::uint64_t number : 41; ///< enough for four months at 12 Mbit/s
        std::uint64_t end : 23;    ///< Where the telegram's bytes end within the chunk.
        Summary summary;
        std::uint8_t contextLength; ///< The context follows the telegram's bytes.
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
