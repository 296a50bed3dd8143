#include "core/dp/records.h"

#include "core/base/text.h"
#include "core/dp/own_master.h"
#include "core/dp/run.h"
#include "core/online/live_list.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

/// The way to one slave's records for the length of a job.
struct Way {
    Online online;
    Address slave;
    dpv1::Channel& channel;
    dpv1::Class2Connection* connection; ///< null for class 1

    std::unexpected<Error> explain(const dpv1::Failure& failure) const {
        return online.stop.stop_requested() ? core::failure(tr("Stopped."), Error::Kind::Cancelled)
                                            : std::unexpected(core::explain(failure, online.link, !connection));
    }
};

template <class T>
using Job = std::function<Task<Result<T>>(const Way&)>;

template <class T>
Task<Result<T>> asClass2(Online online, Address slave, Job<T> job) {
    Link& link = online.link;
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    // After this, layer 2 repeats a request that is lost.
    const auto awake = co_await link.client().slaveDiag(slave, dp::Client::kPatientTries);
    if (!awake) {
        co_return link.explain(awake.error());
    }
    dpv1::Class2Connection connection(link.master(), slave);
    const Way way{online, slave, connection, &connection};
    connection.setStop(online.stop);
    const auto opened = co_await connection.open();
    Result<T> result = opened ? Result<T>() : way.explain(opened.error());
    if (opened) {
        result = co_await job(way);
    }
    co_await connection.close();
    co_return result;
}

template <class T>
Task<Result<T>> throughOwnMaster(Online online, Address slave, Job<T> job) {
    const auto own = online.link.ownMaster();
    const dp::SlaveHandler* handler = own->dp().slave(slave);
    const QString label = labelOf(slave.value(), online.link.project());
    if (!handler || !handler->isExchanging()) {
        const PlantView plant = own->view();
        const SlaveView* view = plant.at(slave.value());
        co_return failure(compose(tr("%1 does not exchange data with us, as class 1 needs. %2"), label,
                                  view && !view->findings.empty() ? view->findings.front().fullText() : QString())
                              .trimmed(),
                          Error::Kind::Refused);
    }
    if (!dpv1::Class1Services::isOnFor(*handler)) {
        co_return failure(
            compose(tr("%1 has DP-V1 switched off in its parameters. Switch it on, or use class 2."), label));
    }
    const Way way{online, slave, own->dpv1().channelTo(slave), nullptr};
    way.channel.setStop(online.stop);
    auto result = co_await job(way);
    way.channel.setStop({});
    co_return result;
}

template <class T>
Task<Result<T>> asClass1(Online online, Address slave, Job<T> job) {
    constexpr auto kLongestStart = 5s;
    Link& link = online.link;
    if (link.ownMaster()) {
        co_return co_await throughOwnMaster(online, slave, job);
    }
    if (!link.project()) {
        co_return failure(tr("Class 1 is for the master that runs the slave, and that needs a project."));
    }
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    std::stop_source enough;
    const std::stop_callback passOn(online.stop, [enough]() mutable { enough.request_stop(); });
    const auto start = runMaster({.mode = dp::Mode::Clear, .only = slave}, *link.project());
    auto running = start.procedure({link, enough.get_token()});
    for (auto waited = 0ms;
         link.ownMaster() && !link.ownMaster()->isWhole() && waited < kLongestStart && !online.stop.stop_requested();
         waited += 10ms) {
        co_await link.wait(10ms, online.stop);
    }
    Result<T> result;
    if (link.ownMaster()) {
        result = co_await throughOwnMaster(online, slave, job);
    }
    enough.request_stop();
    const auto ran = co_await running;
    co_return ran ? result : std::unexpected(ran.error());
}

template <class T>
Task<Result<T>> reach(const Online& online, const RecordAccess& access, Job<T> job) {
    return access.asClass1 ? asClass1(online, access.slave, std::move(job))
                           : asClass2(online, access.slave, std::move(job));
}

/// Lets time pass with the connection kept open.
Task<dpv1::Outcome<Done>> rest(const Way& way, std::chrono::milliseconds time) {
    dpv1::Outcome<Done> alive;
    while (alive && way.connection && time > way.connection->idleInterval() && !way.online.stop.stop_requested()) {
        co_await way.online.link.wait(way.connection->idleInterval(), way.online.stop);
        time -= way.connection->idleInterval();
        alive = co_await way.connection->idle();
    }
    co_await way.online.link.wait(alive ? time : 0ms, way.online.stop);
    co_return alive;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<Bytes>> keepReading(const Way& way, dpv1::Place place, ReadOptions options) {
    while (true) {
        const auto data = co_await way.channel.read(place, options.length);
        if (!data) {
            co_return way.explain(data.error());
        }
        const bool wantsMore = options.onData && options.onData(*data);
        if (!wantsMore || !options.every) {
            co_return *data;
        }
        const auto alive = co_await rest(way, *options.every);
        if (!alive || way.online.stop.stop_requested()) {
            co_return alive ? Result<Bytes>(*data) : way.explain(alive.error());
        }
    }
}

Task<Result<Bytes>> write(const Way& way, dpv1::Place place, Bytes data) {
    const auto written = co_await way.channel.write(place, std::move(data));
    co_return written ? Result<Bytes>() : way.explain(written.error());
}

Task<Result<std::vector<InventoryItem>>> identifySlots(const Way& way) {
    std::vector<int> numbers{0};
    const Station* planned = way.online.link.planned(way.slave);
    for (std::size_t position = 0;
         planned && planned->gsd && planned->gsd->device.isModular() && position < planned->dp.modules.size();
         ++position) {
        numbers.push_back(static_cast<int>(position) + 1); // DP-V1 counts from 1, whatever the GSD file shows
    }
    std::vector<InventoryItem> items;
    for (const int slot : numbers) {
        const auto read = co_await identify(way.channel, way.slave, slot);
        if (read) {
            items.push_back({way.slave, slot, *read});
        } else if (slot == 0 || !std::holds_alternative<dpv1::Refusal>(read.error().cause)) {
            items.push_back({way.slave, slot, way.explain(read.error())});
        }
    }
    co_return items;
}

Task<Result<std::vector<QString>>> orderNumbersOf(const Way& way, int count) {
    std::vector<QString> numbers;
    for (int slot = 1; slot <= count; ++slot) {
        const auto read = co_await identify(way.channel, way.slave, slot);
        if (!read && !std::holds_alternative<dpv1::Refusal>(read.error().cause)) {
            break;
        }
        numbers.push_back(read ? QString::fromLatin1(read->orderNumber.c_str()) : QString());
    }
    co_return numbers;
}

} // namespace

Task<std::vector<QString>> readOrderNumbers(Online online, Address slave, int count) {
    const Job<std::vector<QString>> job = [count](const Way& way) { return orderNumbersOf(way, count); };
    const auto numbers = co_await asClass2(online, slave, job);
    co_return numbers.value_or(std::vector<QString>());
}

Task<Result<Bytes>> readRecord(Online online, RecordAccess access, ReadOptions options) {
    return reach<Bytes>(online, access, [place = access.place, options = std::move(options)](const Way& way) {
        return keepReading(way, place, options);
    });
}

Change<Bytes> writeRecord(const RecordAccess& access, const Bytes& data, const Project* project) {
    return {compose(tr("%1 will get %2 as record %3 of slot %4. What that does is up to the device."),
                    labelOf(access.slave.value(), project), data, access.place.index, access.place.slot),
            [=](const Online& online) {
                return reach<Bytes>(online, access, [=](const Way& way) { return write(way, access.place, data); });
            }};
}

Task<Result<std::vector<InventoryItem>>> readInventory(Online online, std::optional<Address> slave) {
    using Items = std::vector<InventoryItem>;
    const Job<Items> job = identifySlots;
    if (slave) {
        co_return co_await asClass2(online, *slave, job);
    }
    const auto list = co_await scanBus(online);
    if (!list) {
        co_return std::unexpected(list.error());
    }
    Items all;
    for (const LiveStation& station : list->stations) {
        if (!station.diagnosis) {
            continue;
        }
        const auto items = co_await asClass2(online, station.address, job);
        if (!items && items.error().kind != Error::Kind::Refused) {
            co_return std::unexpected(items.error());
        }
        std::ranges::copy(items ? *items : Items{{station.address, 0, std::unexpected(items.error())}},
                          std::back_inserter(all));
    }
    co_return all;
}

} // namespace bw::core
