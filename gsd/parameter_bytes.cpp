#include "gsd/parameter_bytes.h"

#include <algorithm>

namespace bw::gsd {
namespace {

constexpr int kLongestBlock = 255; // its length is a byte

std::span<std::uint8_t> room(Bytes& bytes, int offset, std::size_t size) {
    bytes.resize(std::max(bytes.size(), offset + size));
    return std::span(bytes).subspan(offset, size);
}

void put(Bytes& bytes, const Field& field, std::int64_t value) {
    auto bits = static_cast<std::uint64_t>(value) << field.parameter->firstBit;
    const auto target = room(bytes, field.offset, field.parameter->bytes);
    for (int index = field.parameter->bytes - 1; index >= 0; --index, bits >>= 8) {
        const std::uint8_t mask = field.maskAt(field.offset + index);
        target[index] = static_cast<std::uint8_t>((target[index] & ~mask) | (bits & mask));
    }
}

} // namespace

std::uint8_t Field::maskAt(int index) const {
    if (index < offset || index >= offset + parameter->bytes) {
        return 0;
    }
    return static_cast<std::uint8_t>(((1U << std::min(parameter->bits, 8)) - 1) << parameter->firstBit);
}

bool Field::isCalculated() const {
    return parameter->isSlotNumber() || (part == Part::Safety && sameName(parameter->name, "F_Par_CRC"));
}

std::int64_t Field::valueIn(ByteView bytes) const {
    if (offset + parameter->bytes > std::ssize(bytes)) {
        return parameter->defaultValue;
    }
    const auto whole = static_cast<std::int64_t>(numberOf(bytes.subspan(offset, parameter->bytes)));
    const std::int64_t values = std::int64_t{1} << parameter->bits;
    const std::int64_t value = whole >> parameter->firstBit & (values - 1);
    return parameter->isSigned && value >= values / 2 ? value - values : value;
}

std::vector<Field> fieldsOf(const Device& device, const Unit& unit) {
    std::vector<Field> fields;
    std::map<std::string_view, int> uses;
    for (const Part part : kParts) {
        for (const Write& write : unit.block(part).writes) {
            if (const Parameter* parameter = write.parameter ? device.parameter(*write.parameter) : nullptr) {
                const int use = ++uses[parameter->name];
                fields.push_back(
                    {parameter, write.offset, parameter->name + (use > 1 ? " #" + std::to_string(use) : ""), part});
            }
        }
    }
    return fields;
}

Bytes buildBytes(const Device& device, const Unit& unit, Part part, const FieldValues& values) {
    const ParameterBlock& block = unit.block(part);
    if (block.empty()) {
        return {};
    }
    const auto fields = fieldsOf(device, unit);
    auto field = std::ranges::find(fields, part, &Field::part);
    Bytes bytes;
    for (const Write& write : block.writes) {
        if (!write.parameter) {
            std::ranges::copy(write.constant, room(bytes, write.offset, write.constant.size()).begin());
        } else if (device.parameter(*write.parameter)) {
            const auto chosen = values.find(field->key);
            put(bytes, *field, chosen == values.end() ? field->parameter->defaultValue : chosen->second);
            ++field;
        }
    }
    if (block.length) {
        bytes.resize(std::clamp(*block.length, 0, kLongestBlock));
    }
    return bytes;
}

Bytes buildDeviceBytes(const Device& device, const FieldValues& values) {
    if (!device.prm.writes.empty()) {
        return buildBytes(device, device, Part::Plain, values);
    }
    Bytes bytes = device.userPrmData.constant;
    if (const auto length = device.settings.number(Key::UserPrmDataLen)) {
        bytes.resize(std::min(*length, kLongestBlock));
    }
    return bytes;
}

} // namespace bw::gsd
