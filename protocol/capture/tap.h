#pragma once

#include "protocol/base/station.h"

#include <functional>
#include <memory>

namespace bw::capture {

/// Wraps a station, and lets listeners see what it receives and sends.
class Tap final : public Station {
public:
    /// A listener is called with no bytes when only time has passed.
    using Listener = std::function<void(ByteView bytes, BitTime end)>;
    /// The listener is called for as long as this is kept.
    struct [[nodiscard]] Subscription {
        std::shared_ptr<Listener> listener;
    };

    explicit Tap(Station& station) : station_(station) {}

    Subscription listen(Listener listener) {
        auto kept = std::make_shared<Listener>(std::move(listener));
        std::erase_if(listeners_, [](const auto& old) { return old.expired(); });
        listeners_.emplace_back(kept);
        return {kept};
    }

    void receive(ByteView bytes, BitTime now) override {
        tell(bytes, now);
        station_.receive(bytes, now);
    }
    Bytes poll(BitTime now) override {
        Bytes telegram = station_.poll(now);
        tell(telegram, now + wireTime(telegram.size()));
        return telegram;
    }
    BitTime deadline() const override { return station_.deadline(); }

private:
    void tell(ByteView bytes, BitTime end) const {
        for (const auto& known : listeners_) {
            if (const auto listener = known.lock()) {
                (*listener)(bytes, end);
            }
        }
    }

    Station& station_;
    std::vector<std::weak_ptr<Listener>> listeners_;
};

} // namespace bw::capture
