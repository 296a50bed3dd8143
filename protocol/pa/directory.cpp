#include "protocol/pa/directory.h"

#include <algorithm>
#include <array>

namespace bw::pa {
namespace {

constexpr std::size_t kHeaderLength = 12;
constexpr std::size_t kEntryLength = 4;
constexpr int kPerSlot = 255;
constexpr std::array kLists{Block::Physical, Block::Transducer, Block::OtherFunction};

Block listOf(Block block) {
    return block <= Block::Transducer ? block : Block::OtherFunction;
}

int linearOf(dpv1::Place place) {
    return place.slot * kPerSlot + place.index;
}

} // namespace

dpv1::Place Entry::placeOf(int index) const {
    const int linear = linearOf(start) + index;
    return {static_cast<std::uint8_t>(linear / kPerSlot), static_cast<std::uint8_t>(linear % kPerSlot)};
}

std::map<dpv1::Place, Bytes> Directory::recordsFor(const std::vector<Entry>& blocks) {
    constexpr std::size_t kPerPart = 6 * kEntryLength; // fits the shortest record that a device may limit itself to
    Bytes entries;
    std::size_t number = kLists.size() + 1;
    for (const Block list : kLists) {
        const auto count = std::ranges::count(blocks, list, [](const Entry& entry) { return listOf(entry.block); });
        append(entries, Bytes{static_cast<std::uint8_t>((number - 1) * kEntryLength / kPerPart + 1),
                              static_cast<std::uint8_t>(number)});
        appendWord(entries, count);
        number += count;
    }
    for (const Entry& entry : blocks) {
        append(entries, Bytes{entry.start.slot, entry.start.index});
        appendWord(entries, entry.parameters);
    }
    std::map<dpv1::Place, Bytes> records;
    for (std::size_t at = 0; at < entries.size(); at += kPerPart) {
        records[{kHeader.slot, static_cast<std::uint8_t>(at / kPerPart + 1)}] =
            toBytes(ByteView(entries).subspan(at, std::min(kPerPart, entries.size() - at)));
    }
    Bytes header;
    for (const std::size_t word : std::array<std::size_t, 6>{0, 1, records.size(), number - 1, 1, kLists.size()}) {
        appendWord(header, word);
    }
    records[kHeader] = header;
    return records;
}

void Directory::note(dpv1::Place place, ByteView data) {
    constexpr int kMostParts = 15; // A function block starts at index 16.
    if (place == kHeader) {
        if (data.size() >= kHeaderLength && !std::ranges::equal(data, header_) && wordAt(data, 4) <= kMostParts) {
            *this = {};
            header_ = toBytes(data);
            parts_.resize(wordAt(data, 4));
        }
    } else if (place.slot == kHeader.slot && place.index <= parts_.size()) {
        if (Bytes& part = parts_[place.index - 1]; !std::ranges::equal(data, part)) {
            part = toBytes(data);
            readEntries();
        }
    } else if (const auto entry = std::ranges::find(blocks_, place, &Entry::start); entry != blocks_.end()) {
        entry->block = decodeBlockObject(data).value_or(entry->block);
    }
}

std::optional<dpv1::Place> Directory::missing() const {
    if (header_.empty()) {
        return kHeader;
    }
    const auto part = std::ranges::find_if(parts_, &Bytes::empty);
    return part == parts_.end()
               ? std::nullopt
               : std::optional(dpv1::Place{kHeader.slot, static_cast<std::uint8_t>(part - parts_.begin() + 1)});
}

void Directory::readEntries() {
    blocks_.clear();
    Bytes entries;
    std::ranges::for_each(parts_, [&](const Bytes& part) { append(entries, part); });
    const std::size_t count = missing() ? 0 : entries.size() / kEntryLength;
    const auto entryAt = [&](std::size_t number) { return ByteView(entries).subspan((number - 1) * kEntryLength); };
    const std::size_t firstList = wordAt(header_, 8);
    if (firstList == 0 || wordAt(header_, 10) < kLists.size() || firstList + kLists.size() - 1 > count) {
        return;
    }
    for (std::size_t list = 0; list < kLists.size(); ++list) {
        const std::size_t first = entryAt(firstList + list)[1];
        const std::size_t end = first + wordAt(entryAt(firstList + list), 2);
        if (end > first && (first == 0 || end - 1 > count)) {
            blocks_.clear();
            return;
        }
        for (std::size_t number = first; number < end; ++number) {
            const ByteView entry = entryAt(number);
            blocks_.push_back({{entry[0], entry[1]}, wordAt(entry, 2), kLists.at(list)});
        }
    }
}

std::optional<Directory::Position> Directory::find(dpv1::Place place) const {
    for (const Entry& entry : blocks_) {
        if (const int index = linearOf(place) - linearOf(entry.start);
            index >= 0 && index < entry.parameters && place.index < kPerSlot) {
            return Position{entry.block, index};
        }
    }
    return std::nullopt;
}

} // namespace bw::pa
