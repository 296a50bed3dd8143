#pragma once

#include <QString>

#include <expected>
#include <variant>
#include <vector>

namespace bw::core {

struct Error {
    enum class Kind : std::uint8_t {
        CannotRun, ///< usage, a file, a port, or a rule for live buses
        Refused,   ///< a station refused or stayed silent
        Cancelled,
    };

    QString message; ///< what happened and what to try, in whole sentences
    Kind kind = Kind::CannotRun;
    /// The numbers behind the message, for programs.
    std::vector<std::pair<const char*, std::variant<int, QString>>> details{};
};

template <class T = void>
using Result = std::expected<T, Error>;

inline std::unexpected<Error> failure(QString message, Error::Kind kind = Error::Kind::CannotRun) {
    return std::unexpected(Error{std::move(message), kind});
}

} // namespace bw::core
