#include "core/import/step7_networks.h"

#include "core/import/bytes_reader.h"

#include <QtEndian>

namespace bw::core {
namespace {

constexpr qint64 kSubnetType = 0x145102;
constexpr qint64 kNodeType = 0x145202;

/// And the end of the table. Types that differ from ours in the lowest byte are MPI and Ethernet.
std::vector<qint64> objectStartsIn(const QByteArray& table) {
    const BytesReader bytes(table);
    std::vector<qint64> starts;
    for (qint64 mark = table.indexOf('\x14'); mark >= 0; mark = table.indexOf('\x14', mark + 1)) {
        const qint64 at = mark - 2;
        const qint64 family = bytes.little(at, 4) >> 8;
        const bool isMarked = bytes.little(at - 1, 1) == 0x80 || bytes.slice(at - 2, 2) == QByteArrayView("V0");
        if ((family == kSubnetType >> 8 || family == kNodeType >> 8) && isMarked && bytes.little(at + 8, 4) == 0 &&
            bytes.little(at + 12, 4) == 0) {
            starts.push_back(at);
        }
    }
    starts.push_back(table.size());
    return starts;
}

struct NetworkObject {
    explicit NetworkObject(QByteArrayView whole) : content(whole), bytes(whole) {}

    /// An attribute is its number twice, a label, ten bytes, and then its value. Negative if it is missing.
    qint64 valueAt(quint32 attribute) const {
        QByteArray mark(4, 0);
        qToLittleEndian(attribute, mark.data());
        qint64 at = content.indexOf(mark + mark);
        if (at < 0) {
            return -100;
        }
        at += 8;
        bytes.string(at);
        return at + 10;
    }

    qint64 number(quint32 attribute, int length) const { return bytes.little(valueAt(attribute), length); }

    QByteArrayView content;
    BytesReader bytes;
};

std::optional<fdl::Parameters> busOf(const NetworkObject& subnet) {
    constexpr std::array kRates{9600,      19'200,    93'750,    187'500,    500'000, 0,
                                1'500'000, 3'000'000, 6'000'000, 12'000'000, 0,       45'450};
    const qint64 code = subnet.number(2104, 1);
    const auto rate =
        subnet.valueAt(2104) >= 0 && code < std::ssize(kRates) ? baudRateOf(kRates.at(code)) : std::nullopt;
    if (!rate) {
        return std::nullopt;
    }
    return fdl::Parameters{.rate = *rate,
                           .slotTime = {subnet.number(2108, 2)},
                           .minTsdr = {subnet.number(2122, 2)},
                           .maxTsdr = {subnet.number(2123, 2)},
                           .quietTime = {subnet.number(2109, 2)},
                           .setupTime = {subnet.number(2121, 2)},
                           .targetRotation = {subnet.number(2116, 4)},
                           .gapFactor = static_cast<int>(subnet.number(2110, 1)),
                           .highestStation = Address(static_cast<int>(std::min<qint64>(subnet.number(2101, 1), 126))),
                           .retries = static_cast<int>(subnet.number(2106, 1))};
}

} // namespace

Step7Networks::Step7Networks(const QByteArray& table, const QByteArray& links) {
    const std::vector<qint64> starts = objectStartsIn(table);
    for (std::size_t index = 0; index + 1 < starts.size(); ++index) {
        const NetworkObject object(QByteArrayView(table).sliced(starts[index], starts[index + 1] - starts[index]));
        const qint64 id = object.bytes.little(4, 4);
        if (object.bytes.little(0, 4) == kSubnetType) {
            qint64 name = object.valueAt(4097);
            subnets[id] = {object.bytes.string(name).toByteArray(), busOf(object), {object.number(2134, 4)}};
        } else if (object.bytes.little(0, 4) == kNodeType) {
            const auto address = static_cast<int>(object.number(2102, 1));
            nodes[id] = {object.valueAt(2102) < 0 || address > kFactoryAddress.value() ? std::nullopt
                                                                                       : std::optional(address),
                         linkedId(links, object.bytes.little(28, 4), kSubnetType)};
        }
    }
}

qint64 linkedId(const QByteArray& links, qint64 offset, qint64 type) {
    constexpr qint64 kEntry = 24;
    constexpr qint64 kMostEntries = 1024;
    const BytesReader bytes(links);
    for (qint64 entry = 0; entry < std::min(bytes.little(offset + 8, 4), kMostEntries); ++entry) {
        if (const qint64 at = offset + 16 + entry * kEntry; bytes.little(at + 8, 4) == type) {
            return bytes.little(at + 12, 4);
        }
    }
    return 0;
}

} // namespace bw::core
