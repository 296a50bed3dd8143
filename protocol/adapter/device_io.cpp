#include "protocol/adapter/device_io.h"

#include <QIODevice>

#include <thread>

namespace bw::adapter {

Bytes readFrom(QIODevice& device, std::chrono::microseconds timeout) {
    using std::chrono::milliseconds;
    if (device.bytesAvailable() == 0) {
        // Qt waits in whole milliseconds, and an idle time is far less. The caller comes back for any remainder.
        if (timeout < milliseconds(1)) {
            std::this_thread::sleep_for(timeout);
        }
        device.waitForReadyRead(static_cast<int>(std::chrono::floor<milliseconds>(timeout).count()));
    }
    const QByteArray data = device.isOpen() ? device.readAll() : QByteArray();
    return {data.begin(), data.end()};
}

bool writeTo(QIODevice& device, ByteView bytes) {
    constexpr int kPatienceMs = 2000;
    if (device.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)) != std::ssize(bytes)) {
        return false;
    }
    while (device.bytesToWrite() > 0) {
        if (!device.waitForBytesWritten(kPatienceMs)) {
            return false;
        }
    }
    return true;
}

} // namespace bw::adapter
