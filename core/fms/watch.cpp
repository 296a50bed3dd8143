#include "core/fms/watch.h"

#include "core/fms/own_agent.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

/// One watch, on the session's thread.
class Watcher {
public:
    enum class OnFailure : std::uint8_t { End, GoOn };

    Watcher(Online online, FmsWatch::Options options, OnFailure onFailure)
        : online_(std::move(online)), options_(std::move(options)), onFailure_(onFailure), left_(options_.count) {}

    Task<Result<FmsWatch::Summary>> run() {
        start_ = online_.link.master().now();
        const Result<> outcome = co_await keepWatching();
        start_.reset(); // closing the connections is no news
        if (!outcome && !online_.stop.stop_requested()) {
            co_return std::unexpected(outcome.error());
        }
        co_return summary();
    }

    void note(const FmsNews& news) {
        const fms::Indication& indication = news.indication;
        if (!start_ || (options_.cref && indication.cref != options_.cref)) {
            return;
        }
        ++indications_[indication.cref];
        options_.arrivals({elapsed(), news});
        if (indication.kind >= FmsNews::Kind::Report && options_.targets.empty()) {
            countOne();
        }
    }

private:
    Task<Result<>> keepWatching() {
        constexpr auto kReopenInterval = 1000ms;
        Link& link = online_.link;
        for (const auto& [index, text] : options_.ownValues) {
            BW_CO_TRY(co_await setOwnObject(online_, index, text));
        }
        BW_CO_TRY(co_await openIfCalling());
        const auto isOver = [this] {
            return online_.stop.stop_requested() || left_ == 0 || (options_.time && elapsed() >= options_.time);
        };
        const auto isCutOff = [&] { return link.isOffline() && onFailure_ == OnFailure::End; };
        Result<> connected;
        while (!isOver() && !isCutOff()) {
            const auto due = elapsed() + (options_.targets.empty() ? kReopenInterval : options_.interval);
            if (options_.targets.empty()) { // nothing else would open a lost connection again
                connected = co_await openIfCalling();
            } else {
                BW_CO_TRY(co_await readRound());
            }
            co_await link.until([&] { return isOver() || isCutOff(); },
                                std::min(due, options_.time.value_or(due)) - elapsed());
        }
        co_return isCutOff() ? link.interruption() : connected;
    }

    Task<Result<>> openIfCalling() {
        const lli::Entry* entry = options_.cref ? stack().crl().find(*options_.cref) : nullptr;
        if (entry && entry->isConnection() && entry->calls(true)) {
            co_return co_await openConnection(online_, entry->cref);
        }
        co_return {};
    }

    Task<Result<>> readRound() {
        for (FmsTarget& target : options_.targets) {
            // Giving a reading up aborts its connection, which others may be using beside us.
            const Online reader = onFailure_ == OnFailure::End ? online_ : online_.unstoppable();
            const auto value = co_await readObject(reader, target);
            if (!value && onFailure_ == OnFailure::End) {
                co_return std::unexpected(value.error());
            }
            if (value && !value->layout.empty()) {
                target.layout = value->layout; // so that the partner is not asked for it again
            }
            options_.readings({elapsed(), target, value});
        }
        countOne();
        co_return {};
    }

    FmsWatch::Summary summary() {
        FmsWatch::Summary summary{.missedCount = left_ > 0 && !online_.stop.stop_requested()};
        for (const lli::Entry& entry : stack().crl().entries) {
            if (entry.user != lli::User::Fma7) {
                summary.connections.push_back(
                    {entry, stateOf(entry, stack().stateOf(entry.cref).phase), indications_[entry.cref]});
            }
        }
        return summary;
    }

    void countOne() { left_ = left_ > 0 ? *left_ - 1 : left_; }
    std::chrono::milliseconds elapsed() const { return online_.link.timeSince(*start_); }
    fms::Stack& stack() const { return OwnAgent::of(online_.link).agent.fms(); }

    Online online_;
    FmsWatch::Options options_;
    OnFailure onFailure_;
    std::optional<std::int64_t> left_;
    std::optional<BitTime> start_;   ///< empty unless it is watching
    std::map<int, int> indications_; ///< by CREF
};

Task<Result<FmsWatch::Summary>> watchAlone(Online online, FmsWatch::Options options) {
    Watcher watcher(online, std::move(options), Watcher::OnFailure::End);
    auto starting = StandIn::start(online, [&watcher](const FmsNews& news) { watcher.note(news); });
    BW_CO_TRY_VALUE(StandIn standIn, co_await starting);
    auto summary = co_await watcher.run();
    co_await standIn.stop();
    co_return summary;
}

Task<Result<FmsWatch::Summary>> watchBeside(Online online, FmsWatch::Options options) {
    Watcher watcher(online, std::move(options), Watcher::OnFailure::GoOn);
    co_return co_await watcher.run();
}

} // namespace

Procedure<FmsWatch::Summary> FmsWatch::alone() const {
    return [options = options_](const Online& online) { return watchAlone(online, options); };
}

Procedure<FmsWatch::Summary> FmsWatch::beside() const {
    return [options = options_](const Online& online) { return watchBeside(online, options); };
}

} // namespace bw::core
