#pragma once

#include <QStringList>

#include <memory>

namespace bw::cli {

/// The lines of standard input, as they come.
class InputLines {
public:
    InputLines();

    QStringList take();

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
};

} // namespace bw::cli
