#pragma once

#include "protocol/dp/client.h"
#include "protocol/dp/master_services.h"
#include "protocol/dp/polling.h"

namespace bw::dp {

struct MasterFailure {
    Address station;
    MasterService service;
    /// NR stands for the standard's TO: it took the request, and no answer came.
    std::variant<Status, Refusal> cause;

    bool is(Refusal refusal) const { return cause == decltype(cause)(refusal); }
};

template <class T>
using MasterOutcome = std::expected<T, MasterFailure>;

/// A class-2 master's services towards one class-1 master (13.5.2). It must outlive its tasks, and run one at a time.
class MasterRequester {
public:
    MasterRequester(fdl::Master& master, Address responder)
        : partner_{&master, responder, kMasterToMasterSap, kMasterToMasterSap} {}

    Task<MasterOutcome<Bytes>> diagnosis(std::uint8_t identifier);
    /// Gives the longest block that the responder takes.
    Task<MasterOutcome<std::size_t>> startSequence(std::uint8_t area);
    Task<MasterOutcome<Bytes>> upload(std::uint8_t area, std::size_t offset, std::size_t length);
    Task<MasterOutcome<Bytes>> download(std::uint8_t area, std::size_t offset, ByteView block);
    Task<MasterOutcome<Bytes>> endSequence();
    Task<MasterOutcome<Bytes>> activate(std::uint8_t area, std::uint8_t value);
    /// Nobody answers, and the responder may be kBroadcast.
    Task<MasterOutcome<Bytes>> activateByBroadcast(std::uint8_t area);

    /// A whole area, in a sequence of its own.
    Task<MasterOutcome<Bytes>> readArea(std::uint8_t area);
    Task<MasterOutcome<Bytes>> writeArea(std::uint8_t area, Bytes content);

private:
    /// Gives what follows the `header` bytes that the answer repeats.
    Task<MasterOutcome<Bytes>> call(MasterService service, Bytes arguments, std::size_t header);
    MasterOutcome<Bytes> judge(MasterService service, ByteView header, const fdl::Confirmation& answer) const;
    std::unexpected<MasterFailure> fail(MasterService service, std::variant<Status, Refusal> cause) const {
        return std::unexpected(MasterFailure{partner_.address, service, cause});
    }

    PolledPartner partner_;
    bool awake_ = false;
};

} // namespace bw::dp
