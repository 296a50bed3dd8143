#include "protocol/dpv1/pdu.h"

#include "protocol/base/overloaded.h"

namespace bw::dpv1 {
namespace {

constexpr std::uint8_t kRefused = 0x80;
/// Features (read and write), the profile's features, the profile, and two addresses of two zero bytes each.
constexpr std::array<std::uint8_t, 14> kPlainConnection{1, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, 0, 0, 0};

template <class... Octets>
Bytes pduOf(Function function, Octets... octets) {
    return {static_cast<std::uint8_t>(function), static_cast<std::uint8_t>(octets)...};
}

Bytes joined(Bytes head, ByteView rest) {
    append(head, rest);
    return head;
}

std::optional<Pdu> decodeRecord(ByteView bytes, From from) {
    const auto function = static_cast<Function>(bytes[0]);
    const bool hasData = function == Function::DataTransport || (function == Function::Write) == (from == From::Master);
    if (bytes.size() < 4 || (hasData && bytes.size() - 4 < bytes[3])) {
        return std::nullopt;
    }
    return Record{function, {bytes[1], bytes[2]}, bytes[3], toBytes(bytes.subspan(4, hasData ? bytes[3] : 0))};
}

} // namespace

std::string_view nameOf(Function function) {
    switch (function) {
    case Function::Idle: return "DPV1_Idle";
    case Function::DataTransport: return "DPV1_Data_Transport";
    case Function::Resource: return "DPV1_Resource";
    case Function::Initiate: return "DPV1_Initiate";
    case Function::Abort: return "DPV1_Abort";
    case Function::AlarmAck: return "DPV1_Alarm_Ack";
    case Function::Read: return "DPV1_Read";
    case Function::Write: return "DPV1_Write";
    }
    return {};
}

Bytes encode(const Pdu& pdu) {
    return std::visit(
        Overloaded{
            [](const Record& record) {
                return joined(pduOf(record.function, record.place.slot, record.place.index, record.length),
                              record.data);
            },
            [](AlarmAck ack) { return pduOf(Function::AlarmAck, ack.slot, ack.type, ack.specifier); },
            [](Initiate initiate) {
                const int timeout = initiate.timeout.count();
                return joined(pduOf(Function::Initiate, 0, 0, 0, timeout >> 8, timeout), kPlainConnection);
            },
            [](Initiated answer) { return joined(pduOf(Function::Initiate, answer.longestData), kPlainConnection); },
            [](Resource resource) {
                return pduOf(Function::Resource, resource.sap, resource.timeout.count() >> 8, resource.timeout.count());
            },
            [](Idle) { return pduOf(Function::Idle); },
            [](Abort abort) {
                Bytes bytes = pduOf(Function::Abort, abort.subnet, abort.reason);
                if (abort.neededTimeout > Timeout()) {
                    appendWord(bytes, abort.neededTimeout.count());
                }
                return bytes;
            },
            [](Refusal refusal) {
                Bytes bytes = pduOf(refusal.function, refusal.decode, refusal.code, refusal.vendorCode);
                bytes[0] |= kRefused;
                return bytes;
            },
        },
        pdu);
}

std::optional<Pdu> decode(ByteView bytes, From from) {
    const auto function = static_cast<Function>(bytes.empty() ? 0 : bytes[0] & ~kRefused);
    const std::size_t size = bytes.size();
    if (nameOf(function).empty()) {
        return std::nullopt;
    }
    if ((bytes[0] & kRefused) != 0) {
        return size < 4 ? std::nullopt : std::optional<Pdu>(Refusal{function, bytes[2], bytes[3], bytes[1]});
    }
    switch (function) {
    case Function::Idle: return Idle{};
    case Function::Abort:
        return size < 3 ? std::nullopt
                        : std::optional<Pdu>(Abort{bytes[1], bytes[2], Timeout(size < 5 ? 0 : wordAt(bytes, 3))});
    case Function::AlarmAck:
        return size < 4 ? std::nullopt : std::optional<Pdu>(AlarmAck{bytes[1], bytes[2], bytes[3]});
    case Function::Resource:
        return size < 4 ? std::nullopt : std::optional<Pdu>(Resource{bytes[1], Timeout(wordAt(bytes, 2))});
    case Function::Initiate:
        if (size < (from == From::Master ? 16 : 12)) { // up to the addresses
            return std::nullopt;
        }
        return from == From::Master ? Pdu(Initiate{Timeout(wordAt(bytes, 4))}) : Pdu(Initiated{bytes[1]});
    default: return decodeRecord(bytes, from);
    }
}

std::vector<AlarmAck> alarmsIn(const dp::Diagnosis& diagnosis) {
    std::vector<AlarmAck> alarms;
    for (const dp::Block& block : dp::decodeBlocks(diagnosis.extended)) {
        const auto* device = std::get_if<dp::DeviceBlock>(&block);
        if (const auto status = device ? dp::StatusBlock::from(*device) : std::nullopt; status && status->isAlarm()) {
            alarms.push_back({device->data[1], device->data[0], device->data[2]});
        }
    }
    return alarms;
}

} // namespace bw::dpv1
