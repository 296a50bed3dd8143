#include "protocol/adapter/port_driver.h"

#include "protocol/base/try.h"

namespace bw::adapter {

PortDriver::PortDriver(std::unique_ptr<Port> port, BaudRate rate, BitTime slotTime)
    : port_(std::move(port)),
      clock_(rate),
      // The wait is generous, because a late echo that got through would look like another station at our address.
      echo_(std::max(slotTime, slotTimeFor(kUsualLatency, rate)) * 4) {}

PortResult<void> PortDriver::turn(Station& station, std::chrono::microseconds limit) {
    constexpr std::chrono::microseconds kShortestSleep{60};
    const BitTime before = clock_.now();
    BW_TRY_VALUE(const auto received, port_->read(clock_.until(std::min(station.deadline(), echo_.deadline()), limit)));
    BitTime now = clock_.now();
    if (const Bytes heard = echo_.filter(received, now); !heard.empty()) {
        station.receive(heard, now);
        // The idle time after a reply is over sooner than a thread can go to sleep and wake up.
        if (clock_.until(station.deadline(), limit) < kShortestSleep) {
            while (now < station.deadline()) {
                now = clock_.now();
            }
            return send(station, now);
        }
    }

    // A deadline counts as missed only if the port was read after it. Else a thread that was kept from running would
    // give up on a reply that is waiting in the driver.
    if (const BitTime deadline = station.deadline(); deadline > before && deadline <= clock_.now()) {
        return {};
    }
    return send(station, now);
}

PortResult<void> PortDriver::send(Station& station, BitTime now) {
    const Bytes telegram = station.poll(now);
    if (telegram.empty()) {
        return {};
    }
    echo_.noteSent(telegram, now);
    return port_->write(telegram);
}

} // namespace bw::adapter
