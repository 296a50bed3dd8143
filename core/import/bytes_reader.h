#pragma once

#include <QByteArrayView>

#include <cstdint>
#include <utility>

namespace bw::core {

/// Reads numbers and strings from untrusted bytes. Beyond their end, every number is 0 and every string empty.
class BytesReader {
public:
    explicit BytesReader(QByteArrayView bytes) : bytes_(bytes) {}

    QByteArrayView slice(qint64 at, qint64 length) const {
        return at < 0 || length < 0 || at > bytes_.size() - length ? QByteArrayView() : bytes_.sliced(at, length);
    }

    qint64 little(qint64 at, int length) const {
        qint64 number = 0;
        for (int shift = 0; const char byte : slice(at, length)) {
            number |= qint64{byte & 0xFF} << std::exchange(shift, shift + 8);
        }
        return number;
    }

    qint64 big(qint64 at, int length) const {
        qint64 number = 0;
        for (const char byte : slice(at, length)) {
            number = number << 8 | (byte & 0xFF);
        }
        return number;
    }

    /// A string with its length in front: in one byte, or after FF in two, or after FF FF FF in four. Moves `at` past
    /// it.
    QByteArrayView string(qint64& at) const {
        qint64 length = 0;
        for (const int size : {1, 2, 4}) {
            length = little(std::exchange(at, at + size), size);
            if (length != (qint64{1} << 8 * size) - 1) {
                break;
            }
        }
        return slice(std::exchange(at, at + length), length);
    }

private:
    QByteArrayView bytes_;
};

} // namespace bw::core
