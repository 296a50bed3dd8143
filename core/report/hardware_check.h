#pragma once

#include "core/session/connection.h"
#include "core/session/procedure.h"
#include "protocol/capture/store.h"

namespace bw::core {

/// What came of trying an adapter on a bus.
struct HardwareCheck {
    struct Step {
        const char* key;
        QString title;
        bool passed;
        QString outcome;
    };
    struct File {
        QString name;
        QString description;
        QByteArray content;
    };

    std::vector<Step> steps{};
    std::vector<QStringList> adapter{}; ///< names and values
    Findings findings{};
    capture::Store telegrams{};

    /// The check of a port that did not open.
    static HardwareCheck unopened(const Error& cause);

    bool passed() const;
    /// A row for each step.
    std::vector<QStringList> stepRows() const;
    /// All that goes into the file for a bug report. It may wait for the disk.
    Result<std::vector<File>> files(const QString& port) const;
};

/// Listens, measures the adapter, asks every address, and reads one slave's diagnosis and modules. It changes no
/// station. A step that fails is noted, and the others still run.
Task<Result<HardwareCheck>> checkHardware(Online online, std::optional<Address> slave);

/// Writes them as one ZIP file, and sends nothing.
Result<> writeBugReport(const QString& path, const std::vector<HardwareCheck::File>& files);

} // namespace bw::core
