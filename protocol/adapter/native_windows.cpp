#include "protocol/adapter/native.h"

#include <QAbstractSocket>

// clang-format off
#include <winsock2.h>
#include <mstcpip.h>
#include <windows.h>
#include <mmsystem.h>
// clang-format on

namespace bw::adapter::native {
namespace {

/// Windows 11 gives no fine timers to a program whose window is hidden, unless the program says otherwise.
void keepTimersWhileHidden() {
    // This is PROCESS_POWER_THROTTLING_STATE, whose flag for timers older SDKs lack.
    struct Throttling {
        ULONG version = 1;
        ULONG controlled = 0x4;
        ULONG throttled = 0;
    } throttling;
    SetProcessInformation(GetCurrentProcess(), ProcessPowerThrottling, &throttling, sizeof throttling);
}

} // namespace

std::chrono::nanoseconds uptime() {
    return std::chrono::steady_clock::now().time_since_epoch(); // the performance counter, which runs on in sleep
}

void enableKeepAlive(QAbstractSocket& socket) {
    tcp_keepalive times{.onoff = 1, .keepalivetime = 5000, .keepaliveinterval = 500}; // Windows then asks ten times.
    DWORD unused = 0;
    WSAIoctl(socket.socketDescriptor(), SIO_KEEPALIVE_VALS, &times, sizeof times, nullptr, 0, &unused, nullptr,
             nullptr);
    // Windows keeps this one, so it need not be repeated after each read.
    constexpr DWORD kAcknowledgeEvery = _WSAIOW(IOC_VENDOR, 23); // SIO_TCP_SET_ACK_FREQUENCY
    int segments = 1;
    WSAIoctl(socket.socketDescriptor(), kAcknowledgeEvery, &segments, sizeof segments, nullptr, 0, &unused, nullptr,
             nullptr);
}

void acknowledgeAtOnce(const QAbstractSocket& /*socket*/) {}

std::shared_ptr<void> askForFineTimers() {
    keepTimersWhileHidden();
    timeBeginPeriod(1);
    return {nullptr, [](void* /*nothing*/) { timeEndPeriod(1); }};
}

std::chrono::microseconds shortestWait() {
    return std::chrono::milliseconds(1);
}

PortResult<Pty> openPty() {
    return std::unexpected(PortError{PortError::Cause::Other, QStringLiteral("Windows has none; use --tcp")});
}

} // namespace bw::adapter::native
