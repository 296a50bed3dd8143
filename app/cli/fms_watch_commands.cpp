// The commands that stay on the bus and tell what arrives.

#include "app/cli/fms_access.h"
#include "core/fms/fields.h"

namespace bw::cli {
namespace {

using namespace std::chrono_literals;
using core::Connection;
using core::FmsNews;
using core::Online;

/// It is filled on the session's thread, and read when that has ended.
class Watcher {
public:
    Watcher(Arguments arguments, std::optional<std::int64_t> count, bool dataOnly)
        : arguments_(std::move(arguments)), left_(count), dataOnly_(dataOnly) {
        for (const QString& text : arguments_.all("INDEX")) {
            targets_.push_back({crefOf(arguments_), *core::parseVariable(text)});
        }
    }

    Result<Report> run(const Connection& connection) {
        const auto ended = runOnBus(connection,
                                    alone<Done>([this](const Online& online) { return watch(online); },
                                                [this](const FmsNews& news) { note(news); }),
                                    arguments_.has("--seconds") ? Pace::AsFastAsPossible : Pace::RealTime);
        if (!ended) {
            return std::unexpected(ended.error());
        }
        const bool missed = left_ > 0 && !interrupted();
        return Report{json_, closing_, missed, missed ? tr("The time ran out before as many had come.") : QString()};
    }

private:
    using Pace = core::Session::Pace;

    Task<Result<Done>> watch(Online online) {
        master_ = &online.link.master();
        start_ = master_->now();
        Result<Done> outcome = co_await prepare(online);
        Result<Done> connected;
        const auto seconds = arguments_.integer("--seconds");
        const std::chrono::milliseconds interval(arguments_.integer("--interval").value_or(500));
        const auto goesOn = [&] {
            return !online.stop.stop_requested() && left_ != 0 && (!seconds || elapsed() < *seconds * 1s);
        };
        for (std::chrono::milliseconds due{}; outcome && goesOn();) {
            if (master_->presence() == fdl::Master::Presence::Offline) {
                co_return online.link.interruption();
            }
            if (!targets_.empty() && elapsed() >= due) {
                due = elapsed() + interval;
                outcome = co_await readAll(online);
            }
            if (targets_.empty() && elapsed() >= due) { // nothing else would open a lost connection again
                connected = co_await open(online);
                due = elapsed() + 1s;
            }
            co_await online.link.wait(1ms);
        }
        outcome = outcome ? connected : outcome;
        sumUp(*online.link.fms());
        co_return outcome || online.stop.stop_requested() ? Result<Done>() : outcome;
    }

    Task<Result<Done>> prepare(Online online) {
        for (const QString& setting : arguments_.all("--set")) {
            auto job = setOwnObject(online, static_cast<int>(*core::parseInteger(setting.section('=', 0, 0))),
                                    setting.section('=', 1));
            const auto set = co_await job;
            if (!set) {
                co_return set;
            }
        }
        const lli::Entry* entry = online.link.fms()->crl().find(crefOf(arguments_));
        if (dataOnly_ && entry->user != lli::User::FdlTransparent) {
            co_return core::failure(compose(tr("CREF %1 is not FDL transparent. Use \"fms watch\"."), entry->cref));
        }
        co_return co_await open(online);
    }

    Task<Result<Done>> open(Online online) {
        const lli::Entry* entry = online.link.fms()->crl().find(crefOf(arguments_));
        if (entry && entry->isConnection() && entry->calls(true)) {
            co_return co_await openConnection(online, entry->cref);
        }
        co_return Done{};
    }

    Task<Result<Done>> readAll(Online online) {
        for (core::FmsTarget& target : targets_) {
            const auto reading = co_await readObject(online, target);
            if (!reading) {
                co_return std::unexpected(reading.error());
            }
            target.layout = reading->layout;
            Json entry{{"index", target.variable.index}, {"subindex", target.variable.subindex}};
            entry.update(toJson(*reading));
            tell("readings", entry, compose("%1 = %2", target.text(), textOf(*reading)));
        }
        countOne();
        co_return Done{};
    }

    void note(const FmsNews& news) {
        const fms::Indication& indication = news.indication;
        const bool hasData = indication.kind >= FmsNews::Kind::Report;
        if (!master_ || !closing_.isEmpty() || (arguments_.has("--cref") && indication.cref != crefOf(arguments_))) {
            return;
        }
        ++counts_[indication.cref];
        tell("indications",
             {{"kind", core::keyOf(indication.kind)},
              {"cref", indication.cref},
              {"station", indication.partner},
              {"index", indication.variable.index},
              {"subindex", indication.variable.subindex},
              {"data", toHex(indication.data)},
              {"message", news.text}},
             dataOnly_ ? toText(indication.data) : compose(tr("CREF %1: %2"), indication.cref, news.text));
        if (hasData && targets_.empty()) {
            countOne();
        }
    }

    void countOne() { left_ = left_ > 0 ? *left_ - 1 : left_; }

    void tell(const char* list, Json entry, const QString& line) {
        if (arguments_.has("--json")) {
            entry["ms"] = elapsed().count();
            json_[list].push_back(std::move(entry));
        } else {
            printLines({QString::number(static_cast<double>(elapsed().count()) / 1000, 'f', 3).rightJustified(8) +
                        "  " + line});
        }
    }

    void sumUp(const fms::Stack& stack) {
        std::vector<QStringList> rows{{tr("CREF"), tr("Type"), tr("State"), tr("Indications")}};
        for (const lli::Entry& entry : stack.crl().entries) {
            if (entry.user != lli::User::Fma7) {
                const QString state = core::stateText(entry, stack.stateOf(entry.cref).phase);
                json_["crl"].push_back({{"cref", entry.cref}, {"state", state}, {"indications", counts_[entry.cref]}});
                rows.push_back({toText(entry.cref), core::nameOf(entry.type), state, toText(counts_[entry.cref])});
            }
        }
        closing_ = QStringList{QString()} + table(rows);
    }

    std::chrono::milliseconds elapsed() const {
        return std::chrono::floor<std::chrono::milliseconds>(
            toDuration(master_->now() - start_, master_->parameters().rate));
    }

    Arguments arguments_;
    std::optional<std::int64_t> left_;
    bool dataOnly_;
    std::vector<core::FmsTarget> targets_;
    const fdl::Master* master_ = nullptr;
    BitTime start_;
    std::map<int, int> counts_; ///< by CREF
    Json json_{{"readings", Json::array()}, {"indications", Json::array()}, {"crl", Json::array()}};
    QStringList closing_;
};

Result<Report> watch(const Connection& connection, const Arguments& arguments) {
    if (arguments.has("INDEX") && !arguments.has("--cref")) {
        return core::failure(tr("Name the --cref over which to read."));
    }
    return Watcher(arguments, arguments.integer("--count"), false).run(connection);
}

Result<Report> receive(const Connection& connection, const Arguments& arguments) {
    const auto usual = arguments.has("--seconds") ? std::nullopt : std::optional<std::int64_t>(1);
    auto report =
        Watcher(arguments, arguments.has("--count") ? arguments.integer("--count") : usual, true).run(connection);
    if (report) {
        report->json = {{"indications", report->json["indications"]}};
        report->lines.clear();
    }
    return report;
}

} // namespace

void addFmsWatchCommands(CommandSet& set) {
    constexpr int kMost = 1'000'000;
    const Parameter seconds{"--seconds", tr("Stop after so long"), "S", integerFrom(1, kMost)};
    const Check setting = [](const QString& value) {
        const bool valid = value.contains('=') && integerFrom(0, fms::kLastIndex)(value.section('=', 0, 0)).isEmpty();
        return valid ? QString() : compose(tr("\"%1\" is not of the form INDEX=VALUE"), value);
    };
    set.commands.insert(
        set.commands.end(),
        {{"fms watch", tr("Serve our objects, read the partner's cyclically, and show what arrives, until Ctrl-C"),
          withCref({{.name = "INDEX",
                     .help = tr("The partner's objects to read"),
                     .check = checkVariable,
                     .optional = true,
                     .many = true},
                    {"--interval", tr("Between two rounds of reading; default: 500"), "MS", integerFrom(1, kMost)},
                    {"--count", tr("Stop after so many rounds, or without INDEX, reports and events"), "K",
                     integerFrom(1, kMost)},
                    seconds,
                    {.name = "--set",
                     .help = tr("Serve this instead of the project's value"),
                     .valueName = "INDEX=VALUE",
                     .check = setting,
                     .many = true}},
                   false),
          onlineAsFms(watch)},
         {"fdl receive", tr("Wait for bytes on an FDL transparent entry"),
          withCref(
              {{"--count", tr("How many telegrams; default: 1, or with --seconds all"), "K", integerFrom(1, kMost)},
               seconds}),
          onlineAsFms(receive)}});
}

} // namespace bw::cli
