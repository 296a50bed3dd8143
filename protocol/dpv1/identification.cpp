#include "protocol/dpv1/identification.h"

#include <algorithm>

namespace bw::dpv1 {
namespace {

constexpr std::uint16_t kFirstRecord = 65000;
constexpr std::size_t kVendorHeader = 10;

void appendText(Bytes& to, const std::string& text, std::size_t length) {
    Bytes field(text.begin(), text.end());
    field.resize(length, ' ');
    append(to, field);
}

std::string textAt(ByteView record, std::size_t offset, std::size_t length) {
    const ByteView field = record.subspan(offset, length);
    std::string text(field.begin(), std::ranges::find(field, 0));
    return text.erase(text.find_last_not_of(' ') + 1);
}

} // namespace

Bytes callHeader(int number) {
    Bytes header{0x08, 0x00};
    appendWord(header, kFirstRecord + number);
    return header;
}

Bytes encode(const Identification& identification, int number) {
    const Identification& it = identification;
    Bytes record(kVendorHeader);
    if (number == 0) {
        appendWord(record, it.manufacturer);
        appendText(record, it.orderNumber, 20);
        appendText(record, it.serialNumber, 16);
        appendWord(record, it.hardwareRevision);
        append(record, it.softwareRevision);
        for (const std::uint16_t word : {it.revisionCounter, it.profile, it.profileType, it.version, it.supported}) {
            appendWord(record, word);
        }
    } else if (number == 1) {
        appendText(record, it.function.value_or(""), 32);
        appendText(record, it.location.value_or(""), 22);
    } else if (number == 2) {
        appendText(record, it.installed.value_or(""), 16);
    } else if (number == 3) {
        appendText(record, it.description.value_or(""), 54);
    } else {
        append(record, it.signature.value_or(Bytes()));
    }
    record.resize(kIdentificationLength);
    return record;
}

bool decodeInto(Identification& identification, int number, ByteView record) {
    Identification& it = identification;
    if (record.size() < kIdentificationLength) {
        return false;
    }
    if (number == 0) {
        it.manufacturer = wordAt(record, 10);
        it.orderNumber = textAt(record, 12, 20);
        it.serialNumber = textAt(record, 32, 16);
        it.hardwareRevision = wordAt(record, 48);
        std::ranges::copy(record.subspan(50, 4), it.softwareRevision.begin());
        it.revisionCounter = wordAt(record, 54);
        it.profile = wordAt(record, 56);
        it.profileType = wordAt(record, 58);
        it.version = wordAt(record, 60);
        it.supported = wordAt(record, 62);
    } else if (number == 1) {
        it.function = textAt(record, 10, 32);
        it.location = textAt(record, 42, 22);
    } else if (number == 2) {
        it.installed = textAt(record, 10, 16);
    } else if (number == 3) {
        it.description = textAt(record, 10, 54);
    } else {
        it.signature = toBytes(record.subspan(10, 54));
    }
    return true;
}

Task<Outcome<Identification>> identify(Channel& channel, Address station, std::uint8_t slot) {
    const Place place{slot, kCallIndex};
    Identification identification;
    for (int number = 0; number < kIdentificationRecords && (number == 0 || identification.supported != 0); ++number) {
        const Bytes header = callHeader(number);
        auto record = co_await channel.write(place, header);
        if (record) {
            record = co_await channel.read(place, header.size() + kIdentificationLength);
        }
        if (!record && (number == 0 || !std::holds_alternative<Refusal>(record.error().cause))) {
            co_return std::unexpected(record.error());
        }
        const bool isRead = record && record->size() > header.size() && wordAt(*record, 2) == wordAt(header, 2) &&
                            decodeInto(identification, number, ByteView(*record).subspan(header.size()));
        if (!isRead && number == 0) {
            co_return std::unexpected(Failure{station, Function::Read, dp::Status::RE});
        }
    }
    co_return identification;
}

} // namespace bw::dpv1
