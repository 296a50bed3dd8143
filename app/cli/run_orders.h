#pragma once

#include "app/cli/bus_access.h"
#include "core/dp/master_run.h"

namespace bw::cli {

/// Parses "8=01FF".
Result<core::OutputPatch> parseOutput(const QString& text);

/// Carries out the lines of standard input while the master runs. It has a thread of its own, so that "stop" is heard
/// even while the main thread is stuck on an output that nobody reads.
class RunOrders {
public:
    static constexpr const char* kList = "operate, clear, stop, output N=BYTES, set SIGNAL=VALUE, activate N, "
                                         "deactivate N, sync, unsync, freeze or unfreeze [GROUPS], mark, reload";

    /// `path` is the project's file, for "reload". The session and the run must outlive this object.
    RunOrders(BusSession& session, const core::MasterRun& run, core::Project project, QString path, Address own);

    /// Takes no more orders, and returns the project that the slaves had last.
    const core::Project& finish();

private:
    void keepObeying(const std::stop_token& stop);
    Result<> obey(const QString& line);
    Result<> control(dp::Command command, std::uint8_t groups);
    Result<> reload();
    template <class T>
    Result<T> give(const core::Change<T>& order);
    template <class T>
    Result<T> perform(core::Procedure<T> procedure);

    core::Session& session_;
    const core::MasterRun& run_;
    core::Project project_;
    QString path_;
    Address own_;
    core::Feed<QString> complaints_;
    core::Inbox inbox_;
    std::stop_token stop_;
    std::jthread thread_;
};

} // namespace bw::cli
