#pragma once

#include "app/cli/command.h"
#include "core/dp/history.h"
#include "core/dp/plant_view.h"

#include <mutex>

/// How the commands that run or watch slaves tell of them.
namespace bw::cli {

/// With the values of the signals that the project names.
Report reportOf(const core::PlantView& view, const core::Project* project);
Report reportOf(const core::DeviceState& device);

/// Prints what comes and goes to standard error, and with `showsData` each change of inputs and outputs. The bus's
/// thread only hands the views over, as a terminal can block.
class ChangePrinter {
public:
    explicit ChangePrinter(bool showsData) : showsData_(showsData) {}

    core::PlantListener listener();
    /// Whether any view has come yet.
    bool print();
    const Json& history() const { return history_; }

private:
    void print(const core::PlantView& view);

    bool showsData_;
    std::mutex mutex_;
    std::deque<core::PlantView> waiting_;
    std::optional<core::PlantView> before_;
    core::DiagnosisHistory past_;
    Json history_ = Json::array();
};

} // namespace bw::cli
