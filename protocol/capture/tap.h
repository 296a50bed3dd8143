#pragma once

#include "protocol/base/station.h"

#include <functional>
#include <memory>

namespace bw::capture {

/// Stands for a station, and lets others hear what it receives and what it sends.
class Tap final : public Station {
public:
    using Listener = std::function<void(ByteView bytes, BitTime end)>;

    explicit Tap(Station& station) : station_(station) {}

    /// For as long as the result is kept.
    [[nodiscard]] std::shared_ptr<void> listen(Listener listener) {
        auto kept = std::make_shared<Listener>(std::move(listener));
        std::erase_if(listeners_, [](const auto& old) { return old.expired(); });
        listeners_.emplace_back(kept);
        return kept;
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
            if (const auto listener = known.lock(); listener && !bytes.empty()) {
                (*listener)(bytes, end);
            }
        }
    }

    Station& station_;
    std::vector<std::weak_ptr<Listener>> listeners_;
};

} // namespace bw::capture
