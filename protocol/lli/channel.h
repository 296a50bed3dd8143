#pragma once

#include "protocol/fdl/initiator.h"
#include "protocol/fdl/responder.h"
#include "protocol/lli/pdu.h"

namespace bw::fdl {
class Master;
}

namespace bw::lli {

/// A station and a SAP on it, numbered as in a CRL.
struct Endpoint {
    int address = 0;
    int sap = kNil;

    static Endpoint sourceOf(const fdl::Frame& frame) {
        return {frame.source.value(), frame.sourceSap ? frame.sourceSap->value() : kNil};
    }
    auto operator<=>(const Endpoint&) const = default;
};

constexpr std::optional<Sap> sapOf(int number) {
    return number == kNil ? std::nullopt : std::optional(Sap(number));
}

/// Returns the abort reason code for a status of layer 2.
constexpr int reasonOf(fdl::Status status) {
    switch (status) {
    case fdl::Status::NA: return 17;
    case fdl::Status::DS: return 18;
    case fdl::Status::IV: return 21;
    default: return static_cast<int>(status);
    }
}

/// The running state of one CRL entry.
class Channel {
public:
    /// How well an arriving frame matches the channel.
    enum class Claim : std::uint8_t { None, Anybody, Partner };

    /// `master` is null on a passive station. `wire` must outlive the channel.
    Channel(Entry entry, fdl::Master* master, const Wire& wire)
        : entry_(std::move(entry)), master_(entry_.isMastersEnd(master != nullptr) ? master : nullptr), wire_(wire) {}
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    virtual ~Channel() = default;

    const Entry& entry() const { return entry_; }
    bool isUsable() const { return entry_.isUsable(master_ != nullptr); }
    /// Whether this end can open the connection, or send if there is no connection.
    bool calls() const { return entry_.calls(master_ != nullptr); }

    /// Returns the FDL service by which the channel receives frames, or nothing if it receives none.
    virtual std::optional<fdl::Service> service() const = 0;
    virtual Claim claim(Endpoint from) const = 0;
    virtual fdl::Reply serve(const fdl::Frame& frame) = 0;

protected:
    /// Null at a slave's end, even if the station is a master.
    fdl::Master* master() const { return master_; }
    const Wire& wire() const { return wire_; }
    Endpoint configuredPartner() const { return {entry_.remoteAddress, entry_.remoteSap}; }
    fdl::Request requestTo(Endpoint to, fdl::Function function, Bytes data) const {
        return {Address(to.address), function, sapOf(to.sap), sapOf(entry_.localSap), std::move(data)};
    }

private:
    Entry entry_;
    fdl::Master* master_;
    const Wire& wire_;
};

} // namespace bw::lli
