#include "gsd/profisafe.h"

#include "gsd/parameter_bytes.h"
#include "protocol/dp/profisafe.h"

#include <algorithm>

namespace bw::gsd {
namespace {

void appendLowFirst(Bytes& to, std::int64_t number, int length) {
    for (int index = 0; index < length; ++index) {
        to.push_back(static_cast<std::uint8_t>(number >> 8 * index));
    }
}

/// Appends what the checksum covers of one parameter. Returns whether real files confirm the rule for its kind.
bool describe(Bytes& to, const Device& device, const Parameter& parameter) {
    const int length = std::max(parameter.bytes, 2);
    bool isAscii = true;
    const auto appendText = [&](const std::string& text) {
        to.insert(to.end(), text.begin(), text.end());
        isAscii = isAscii && std::ranges::all_of(text, [](unsigned char letter) { return letter < 0x80; });
    };
    appendText(parameter.name);
    to.push_back(parameter.bits < 8 ? 0 : std::min(parameter.bytes, 3));
    to.push_back(parameter.firstBit);
    appendLowFirst(to, parameter.defaultValue, length);
    const auto& labels = device.labelsOf(parameter);
    if (labels.size() > 1) {
        for (const auto& [value, label] : labels) {
            appendText(label);
            appendLowFirst(to, value, length);
        }
    } else {
        const auto& ranges = parameter.allowed.ranges;
        Range range = ranges.empty() ? parameter.capacity() : Range{ranges.front().min, ranges.back().max};
        range = labels.empty() ? range : Range{labels.begin()->first, labels.begin()->first};
        appendLowFirst(to, range.min, length);
        appendLowFirst(to, range.max, length);
    }
    return isAscii && (parameter.bits < 8 || parameter.bytes == 2);
}

} // namespace

Checksum descriptionCrcOf(const Device& device, const Module& module) {
    Bytes covered;
    bool isConfirmed = true;
    for (const Field& field : fieldsOf(device, module)) {
        if (field.part == Part::Safety && !field.parameter->isSlotNumber()) {
            isConfirmed = describe(covered, device, *field.parameter) && isConfirmed;
        }
    }
    return {profisafe::crc16(covered), isConfirmed};
}

std::optional<Checksum> ioStructureCrcOf(const Module& module) {
    using enum dp::DataType;
    const auto types = dp::dataTypesOf(module.cfg);
    if (!types) {
        return std::nullopt;
    }
    const bool isLong = module.settings.number(Key::SafetyIoVersion) == 2;
    const dp::Configuration lengths = dp::decodeConfiguration(module.cfg);
    Bytes covered = isLong ? Bytes{2} : Bytes();
    bool isConfirmed = true;
    for (const auto& [list, length] :
         {std::pair(&types->inputs, lengths.inputBytes), {&types->outputs, lengths.outputBytes}}) {
        const auto count = [list = list](dp::DataType type) {
            return static_cast<int>(std::ranges::count(*list, type));
        };
        const int bytes = count(Unsigned8);
        const int words = count(Integer16);
        isConfirmed = isConfirmed && bytes + (isLong ? words : 0) + count(Octets) == std::ssize(*list);
        for (const int number : isLong
                                    ? std::vector{length, 0, 0, 8 * bytes, bytes, words, count(Integer32), count(Float)}
                                    : std::vector{length, 0, 8 * bytes, bytes, words, count(Float)}) {
            appendWord(covered, number);
        }
    }
    return Checksum{isLong ? profisafe::crc32(covered) : profisafe::crc16(covered), isConfirmed};
}

bool hasFittingDefaultCrc(const Device& device, const Module& module) {
    const Bytes block = buildBytes(device, module, Part::Safety);
    const auto parameters = profisafe::decode(block);
    return parameters && (parameters->hasRightCrc || wordAt(block, block.size() - 2) == 0);
}

} // namespace bw::gsd
