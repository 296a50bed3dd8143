#include "core/base/result.h"

#include "core/base/text.h"

namespace bw::core {

std::unexpected<Error> failure(QString message, Error::Kind kind) {
    return std::unexpected(Error{std::move(message), kind});
}

std::unexpected<Error> cancelled() {
    return failure(tr("Stopped."), Error::Kind::Cancelled);
}

} // namespace bw::core
