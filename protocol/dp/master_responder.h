#pragma once

#include "protocol/dp/class1_master.h"
#include "protocol/dp/master_services.h"

namespace bw::dp {

/// Serves class-2 masters on SAP 54 for as long as it lives (DIN 19245-3, 13.5.1 and 10.1.3). It acknowledges a
/// request, and keeps the answer until that master polls. Meanwhile, and during a sequence, other masters get RS.
class MasterResponder {
public:
    MasterResponder(Class1Master& master, std::uint16_t ident);
    MasterResponder(const MasterResponder&) = delete;
    MasterResponder& operator=(const MasterResponder&) = delete;
    ~MasterResponder();

private:
    /// What follows the request's header in the answer.
    using Answer = std::expected<Bytes, Refusal>;

    struct Sequence {
        std::uint8_t area;
        BitTime timeout;
    };

    fdl::Reply onRequest(const fdl::Frame& request);
    fdl::Reply onBroadcast(const fdl::Frame& request);
    void expire();
    void breakSequence();
    Bytes answer(ByteView request);
    Answer serve(MasterService service, ByteView request);

    Answer diagnose(std::uint8_t identifier);
    Answer startSequence(std::uint8_t area, std::chrono::milliseconds timeout);
    Answer endSequence();
    Answer upload(std::uint8_t area, std::size_t offset, std::size_t length);
    Answer download(std::uint8_t area, std::size_t offset, ByteView block);
    Answer deleteCounters(std::size_t offset, std::size_t length);
    Answer takeOver(std::uint8_t area, ByteView set);
    Answer activate(std::uint8_t area, std::uint8_t value);
    Answer contentOf(std::uint8_t area);

    Class1Master& master_;
    std::uint16_t ident_;
    std::optional<Address> client_;
    BitTime expiry_; ///< When the running timer expires: T1 while an answer waits, or else T2.
    Bytes waiting_;
    std::optional<Sequence> sequence_;
    std::map<std::uint8_t, Bytes> partial_; ///< downloads that are not whole yet
    std::optional<BusSet> loadedBus_;       ///< Downloaded bus parameters that are not activated yet.
};

} // namespace bw::dp
