#include "protocol/capture/store.h"

#include <algorithm>

namespace bw::capture {

void Store::append(const Telegram& telegram) {
    static_assert(sizeof(Record) == 24 && kPerChunk * (fdl::kMaxFrameLength + 0xFF) < 1 << 23);
    bw::append(open_.bytes, telegram.raw.first(std::min(telegram.raw.size(), fdl::kMaxFrameLength)));
    bw::append(open_.bytes, telegram.context);
    open_.records.push_back({telegram.time, static_cast<std::uint64_t>(telegram.number), open_.bytes.size(),
                             static_cast<const Summary&>(telegram),
                             static_cast<std::uint8_t>(telegram.context.size())});
    if (std::ssize(open_.records) < kPerChunk) {
        return;
    }
    sealedBytes_ += sealed_.emplace_back(std::make_shared<const Chunk>(open_))->memory(); // a copy has no spare room
    open_.records.clear();
    open_.bytes.clear();
    for (; sealedBytes_ > limit_; begin_ += kPerChunk) {
        sealedBytes_ -= sealed_.front()->memory();
        sealed_.pop_front();
    }
}

Telegram Store::at(std::int64_t position) const {
    const std::int64_t chunkNumber = (position - begin_) / kPerChunk;
    const Chunk& chunk = chunkNumber < std::ssize(sealed_) ? *sealed_[chunkNumber] : open_;
    const std::int64_t index = position % kPerChunk;
    const Record& record = chunk.records[index];
    const std::size_t start = index == 0 ? 0 : chunk.records[index - 1].end;
    const ByteView bytes = ByteView(chunk.bytes).subspan(start, record.end - start);
    return {record.summary, static_cast<std::int64_t>(record.number), record.time,
            bytes.first(bytes.size() - record.contextLength), bytes.last(record.contextLength)};
}

std::int64_t Store::positionOf(std::int64_t number) const {
    std::int64_t low = begin();
    for (std::int64_t high = end(); low < high;) {
        const std::int64_t middle = low + (high - low) / 2;
        if (at(middle).number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

} // namespace bw::capture
