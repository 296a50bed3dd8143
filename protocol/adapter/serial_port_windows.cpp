// QSerialPort is of no use here. It overwrites the error of an unplugged adapter with a timeout, and it reports neither
// parity errors nor overruns.
#include "protocol/adapter/serial_port.h"
#include "protocol/base/try.h"
#include "protocol/fdl/parity_guard.h"

#include <QFileInfo>
#include <QSettings>

#include <algorithm>
#include <system_error>

#include <windows.h>

namespace bw::adapter {
namespace {

using Cause = PortError::Cause;
using Handle = std::unique_ptr<void, decltype(&CloseHandle)>;

std::unexpected<PortError> systemError(Cause cause, DWORD code = GetLastError()) {
    const std::string text = std::system_category().message(static_cast<int>(code));
    return std::unexpected(PortError{cause, QString::fromLocal8Bit(text).trimmed()});
}

/// In milliseconds. Empty unless FTDI's driver has this port.
std::optional<int> latencyTimerOf(const QString& port) {
    const QSettings devices(R"(HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Enum\FTDIBUS)", QSettings::NativeFormat);
    std::optional<int> longest; // An adapter that is not plugged in may have had the same name.
    for (const QString& device : devices.childGroups()) {
        const QString parameters = device + "/0000/Device Parameters/";
        if (devices.value(parameters + "PortName").toString().compare(port, Qt::CaseInsensitive) == 0) {
            longest = std::max(longest.value_or(0), devices.value(parameters + "LatencyTimer", 16).toInt());
        }
    }
    return longest;
}

/// There, a COM port may be a pty, which has no parity.
bool isUnderWine() {
    return GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version") != nullptr;
}

/// A read or a write that may still be under way.
struct Transfer {
    Handle event{CreateEventW(nullptr, TRUE, FALSE, nullptr), CloseHandle};
    OVERLAPPED state{.hEvent = event.get()};
};

class WindowsSerialPort final : public Port {
public:
    ~WindowsSerialPort() override { stopReading(); }

    PortResult<void> open(const QString& name, BaudRate rate, Rts rts) {
        HANDLE opened = CreateFileW((LR"(\\.\)" + name.toStdWString()).c_str(), GENERIC_READ | GENERIC_WRITE, 0,
                                    nullptr, OPEN_EXISTING, FILE_FLAG_OVERLAPPED, nullptr);
        if (opened == INVALID_HANDLE_VALUE) {
            const DWORD code = GetLastError();
            const bool isMissing =
                code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND || code == ERROR_INVALID_NAME;
            const Cause ofExisting =
                code == ERROR_ACCESS_DENIED || code == ERROR_SHARING_VIOLATION ? Cause::Busy : Cause::Other;
            return systemError(isMissing ? Cause::Missing : ofExisting, code);
        }
        port_.reset(opened);
        if (DCB present{.DCBlength = sizeof(DCB)}; !GetCommState(opened, &present)) {
            return systemError(Cause::NotSerial);
        }
        rts_ = rts;
        COMMTIMEOUTS timeouts{.WriteTotalTimeoutConstant = 2000};
        SetCommTimeouts(opened, &timeouts);
        BW_TRY(setRate(rate));
        SetupComm(opened, 1 << 20, 4096); // a second at 12 Mbit/s, if the driver agrees
        if (const auto timer = latencyTimerOf(name)) {
            latency_ = std::chrono::milliseconds(*timer) + (*timer > 1 ? kLowLatency : kLowLatency / 2);
            if (*timer > 1) {
                notices_.push_back({PortNotice::Kind::SlowTimer, QString::number(*timer)});
            }
        }
        return {};
    }

    PortResult<void> setRate(BaudRate rate) override {
        stopReading();
        DCB settings{.DCBlength = sizeof(DCB),
                     .BaudRate = static_cast<DWORD>(bitsPerSecond(rate)),
                     .fBinary = TRUE,
                     .fParity = TRUE,
                     .fDtrControl = DTR_CONTROL_ENABLE,
                     .ByteSize = 8,
                     .Parity = EVENPARITY,
                     .StopBits = ONESTOPBIT,
                     .XonChar = 0x11,
                     .XoffChar = 0x13};
        settings.fRtsControl = rts_ == Rts::Unused ? RTS_CONTROL_DISABLE : RTS_CONTROL_TOGGLE;
        if (!SetCommState(port_.get(), &settings)) {
            const auto refusal = systemError(rts_ == Rts::Unused ? Cause::RateRefused : Cause::NoRtsSwitching);
            settings.Parity = NOPARITY;
            if (!isUnderWine() || !SetCommState(port_.get(), &settings)) {
                return refusal;
            }
        }
        GetCommState(port_.get(), &settings);
        PurgeComm(port_.get(), PURGE_RXCLEAR);
        DWORD atTheOldRate = 0;
        ClearCommError(port_.get(), &atTheOldRate, nullptr);
        guard_ = {};
        hadError_ = false;
        if (rts_ != Rts::Unused && settings.fRtsControl != RTS_CONTROL_TOGGLE) {
            return std::unexpected(PortError{Cause::NoRtsSwitching});
        }
        if (settings.Parity != EVENPARITY && !isUnderWine()) {
            return std::unexpected(PortError{Cause::NoParity});
        }
        return checkRate(settings.BaudRate, rate);
    }

    // A read of one byte stays under way from call to call. When that has come, all that is waiting is fetched too.
    PortResult<Bytes> read(std::chrono::microseconds timeout) override {
        BW_TRY(isReading_ ? PortResult<void>() : startReading({&first_, 1}));
        const auto whole = static_cast<DWORD>(std::chrono::ceil<std::chrono::milliseconds>(timeout).count());
        const bool hasCome = WaitForSingleObject(reading_.event.get(), whole) == WAIT_OBJECT_0;
        BW_TRY_VALUE(const DWORD count, hasCome ? finishReading() : PortResult<DWORD>(0));
        BW_TRY_VALUE(const DWORD waiting, inspect());
        if (count == 0) {
            return Bytes();
        }
        Bytes received(1 + std::size_t{waiting}, first_);
        if (waiting > 0) {
            BW_TRY(startReading(std::span(received).subspan(1)));
            WaitForSingleObject(reading_.event.get(), 100);
            CancelIoEx(port_.get(), &reading_.state); // in case the driver has less than it said
            received.resize(1 + std::size_t{finishReading().value_or(0)});
        }
        // Windows tells that there was an error, and not where.
        const bool areSuspects = std::exchange(hadError_, false);
        std::ranges::transform(received, received.begin(),
                               [&](std::uint8_t it) { return guard_.pass(it, areSuspects); });
        return received;
    }

    PortResult<void> write(ByteView bytes) override {
        DWORD count = 0;
        const bool hasBegun =
            WriteFile(port_.get(), bytes.data(), static_cast<DWORD>(bytes.size()), nullptr, &writing_.state) ||
            GetLastError() == ERROR_IO_PENDING;
        if (!hasBegun || !GetOverlappedResult(port_.get(), &writing_.state, &count, TRUE)) {
            return systemError(Cause::Lost);
        }
        return count == bytes.size() ? PortResult<void>() : systemError(Cause::Lost, ERROR_SEM_TIMEOUT);
    }

    std::vector<PortNotice> takeNotices() override { return std::exchange(notices_, {}); }
    std::chrono::microseconds latency() const override { return latency_; }

private:
    PortResult<void> startReading(std::span<std::uint8_t> into) {
        isReading_ = ReadFile(port_.get(), into.data(), static_cast<DWORD>(into.size()), nullptr, &reading_.state) ||
                     GetLastError() == ERROR_IO_PENDING;
        return isReading_ ? PortResult<void>() : systemError(Cause::Lost);
    }

    PortResult<DWORD> finishReading() {
        DWORD count = 0;
        isReading_ = false;
        return GetOverlappedResult(port_.get(), &reading_.state, &count, TRUE) ? PortResult<DWORD>(count)
                                                                               : systemError(Cause::Lost);
    }

    void stopReading() {
        if (isReading_) {
            CancelIoEx(port_.get(), &reading_.state);
            static_cast<void>(finishReading());
        }
    }

    /// Notes the driver's errors, and returns how many bytes it holds. Asking also shows an adapter that was unplugged
    /// without ending the read.
    PortResult<DWORD> inspect() {
        DWORD errors = 0;
        COMSTAT status{};
        if (!ClearCommError(port_.get(), &errors, &status)) {
            return systemError(Cause::Lost);
        }
        hadError_ = hadError_ || (errors & (CE_RXPARITY | CE_FRAME | CE_BREAK)) != 0;
        if (const auto now = std::chrono::steady_clock::now();
            (errors & (CE_OVERRUN | CE_RXOVER)) != 0 && now >= nextOverrunNotice_) {
            nextOverrunNotice_ = now + std::chrono::seconds(1);
            notices_.push_back({PortNotice::Kind::Overrun});
        }
        return status.cbInQue;
    }

    Handle port_{nullptr, CloseHandle};
    Rts rts_ = Rts::Unused;
    std::chrono::microseconds latency_ = kUsualLatency;

    Transfer reading_;
    Transfer writing_;
    bool isReading_ = false;
    std::uint8_t first_ = 0;

    fdl::ParityGuard guard_;
    bool hadError_ = false; ///< in bytes that have not been passed on yet
    std::vector<PortNotice> notices_;
    std::chrono::steady_clock::time_point nextOverrunNotice_;
};

} // namespace

PortResult<std::unique_ptr<Port>> openSerialPort(const QString& name, BaudRate rate, Rts rts) {
    const QString device = name.startsWith(R"(\\.\)") ? name.mid(4) : name;
    if (device.contains('/') || device.contains('\\') || device.contains(':') || device.contains('.')) {
        return std::unexpected(PortError{QFileInfo::exists(name) ? Cause::NotSerial : Cause::Missing});
    }
    if (rts == Rts::LowToSend) { // Windows knows only the other polarity.
        return std::unexpected(PortError{Cause::NoRtsSwitching});
    }
    auto port = std::make_unique<WindowsSerialPort>();
    BW_TRY(port->open(device, rate, rts));
    return port;
}

} // namespace bw::adapter
