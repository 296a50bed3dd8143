#include "core/base/first_only.h"
#include "core/base/system.h"

#include <windows.h>

namespace bw::core {
namespace {

#ifdef __MINGW32__
// MinGW frees a thread's variables before it runs their destructors (GCC bug 83562). Qt keeps one for compiled regular
// expressions, so a thread that had used one could crash at its end.
const bool kInterpretsExpressions = qputenv("QT_ENABLE_REGEXP_JIT", "0");
#endif

FirstOnly<WakeRefusal> wakeRefusal;

void noteWakeRefusal() {
    wakeRefusal.offer({WakeRefusal::What::Sleep, qt_error_string(static_cast<int>(GetLastError()))});
}

} // namespace

std::shared_ptr<void> keepAwake() {
    std::wstring why = L"Buswright is working on a PROFIBUS.";
    REASON_CONTEXT reason{POWER_REQUEST_CONTEXT_VERSION, POWER_REQUEST_CONTEXT_SIMPLE_STRING};
    reason.Reason.SimpleReasonString = why.data();
    HANDLE request = PowerCreateRequest(&reason);
    if (request == INVALID_HANDLE_VALUE) {
        noteWakeRefusal();
        return {};
    }
    if (PowerSetRequest(request, PowerRequestSystemRequired) == FALSE) {
        noteWakeRefusal();
    }
    PowerSetRequest(request, PowerRequestExecutionRequired); // for modern standby
    return {request, CloseHandle};
}

std::optional<WakeRefusal> takeWakeRefusal() {
    return wakeRefusal.take();
}

void hideFile(const QString& path) {
    SetFileAttributesW(path.toStdWString().c_str(), FILE_ATTRIBUTE_HIDDEN);
}

// A file takes its rights from its folder here.
void keepOwner(const QFileDevice& /*draft*/, const QFileInfo& /*old*/) {}

void prepareForBulkReading(std::FILE* /*stream*/, std::span<char> /*buffer*/) {}

QString decodedName(const std::filesystem::path& path) {
    return QString::fromStdWString(path.filename().native());
}

} // namespace bw::core
