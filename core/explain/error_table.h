#pragma once

#include "core/base/result.h"

#include <QString>

#include <span>
#include <vector>

/// Every number that FMS, FMA7 or a Hilscher card reports, with what it means and what to try.
namespace bw::core {

enum class ErrorGroup : std::uint8_t {
    Number,   ///< what a Hilscher card tells its program
    Initiate, ///< why a server refuses to open
    Service,  ///< error class × 100 + error code
    UserAbort,
    FmsAbort,
    LliAbort,
    FdlAbort,
    FdlStart, ///< why a task of a Hilscher card does not start
    LliStart,
    AliStart,
    Fma7Initiate,
    Fma7Service,
    Fma7Abort,
};

struct ErrorText {
    ErrorGroup group;
    int code;
    const char* meaning; ///< `meaning` and `cure` are to be passed through core::tr
    const char* cure;

    /// "error 0x81 (129)", "class 6, code 7", "LLI abort 0"
    QString label() const;
    /// Its meaning, with the label in brackets.
    QString numbered() const;
};

std::span<const ErrorText> errorTable();
/// Looks an error up. An unknown code gives a text that says it is unknown.
ErrorText errorText(ErrorGroup group, int code);
ErrorText serviceErrorText(ErrorGroup group, int errorClass, int code);
/// The errors that match every word and number of the query: "0x81", "6 7", "lli 0", "password".
std::vector<ErrorText> searchErrors(const QString& query);

/// "number", "initiate", "service", "user-abort" and so on, for programs.
QString keyOf(ErrorGroup group);

/// The layer that has aborted a connection. `group` must be a group of abort reasons.
ErrorDetails::Layer layerOf(ErrorGroup group);

} // namespace bw::core
