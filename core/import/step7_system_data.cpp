#include "core/import/step7_system_data.h"

#include "core/import/bytes_reader.h"

namespace bw::core {

Step7SystemData::Step7SystemData(const QByteArray& block) {
    const BytesReader bytes(block);
    const qint64 bus = 0x50 + bytes.big(0x60, 2);
    master = static_cast<int>(bytes.big(bus, 1));
    targetRotation = bytes.big(bus + 10, 4);
    for (qint64 number = 0; number < std::min<qint64>(bytes.big(0x68, 2), 127); ++number) {
        const qint64 record = 0x4C + bytes.big(0x6A + 2 * number, 2);
        const auto partAt = [&](qint64 pointer) {
            const qint64 at = record + 2 + bytes.big(record + pointer, 2);
            const QByteArrayView part = bytes.slice(at + 2, bytes.big(at, 2) - 2);
            return part.size() > dp::kMaxData ? Bytes() : Bytes(part.begin(), part.end());
        };
        if (auto prm = dp::decodeSetPrm(partAt(8))) {
            prm->lock = true; // the master adds it
            slaves[static_cast<int>(bytes.big(record + 3, 1))] = {*prm, partAt(10)};
        }
    }
}

} // namespace bw::core
