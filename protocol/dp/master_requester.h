#pragma once

#include "protocol/dp/client.h"
#include "protocol/dp/master_services.h"
#include "protocol/dp/polling.h"

namespace bw::dp {

struct MasterFailure {
    Address station;
    MasterService service;
    /// NR stands for TO of DIN 19245-3: the responder took the request, but no answer came.
    std::variant<Status, Refusal> cause;

    bool is(Refusal refusal) const { return cause == decltype(cause)(refusal); }
};

template <class T>
using MasterOutcome = std::expected<T, MasterFailure>;

/// A class-2 master's services towards one class-1 master (DIN 19245-3, 13.5.2). It must outlive its tasks, and only
/// one task may run at a time.
class MasterRequester {
public:
    MasterRequester(fdl::Master& master, Address responder)
        : partner_{&master, responder, kMasterToMasterSap, kMasterToMasterSap} {}

    /// Takes over the Min_Poll_Timeout and Max_Lsdu_MM of the responder's DDB file. The wait never gets shorter.
    void setLimits(std::chrono::milliseconds pollTimeout, std::size_t longestDataUnit);

    Task<MasterOutcome<Bytes>> diagnosis(std::uint8_t identifier);
    /// Start_Seq. Returns the length of the longest block that the responder accepts.
    Task<MasterOutcome<std::size_t>> startSequence(std::uint8_t area);
    Task<MasterOutcome<Bytes>> upload(std::uint8_t area, std::size_t offset, std::size_t length);
    Task<MasterOutcome<Bytes>> download(std::uint8_t area, std::size_t offset, ByteView block);
    Task<MasterOutcome<Bytes>> endSequence();
    Task<MasterOutcome<Bytes>> activate(std::uint8_t area, std::uint8_t value);
    /// Act_Para_Brct. There is no answer, and the responder's address may be kBroadcast.
    Task<MasterOutcome<Bytes>> activateByBroadcast(std::uint8_t area);

    /// Read or write a whole area, between a Start_Seq and an End_Seq of their own.
    Task<MasterOutcome<Bytes>> readArea(std::uint8_t area);
    Task<MasterOutcome<Bytes>> writeArea(std::uint8_t area, Bytes content);

private:
    /// Runs a service. Returns the answer without its first `header` bytes, which repeat the request.
    Task<MasterOutcome<Bytes>> call(MasterService service, Bytes arguments, std::size_t header);
    MasterOutcome<Bytes> judge(MasterService service, ByteView header, const fdl::Confirmation& answer) const;
    std::unexpected<MasterFailure> fail(MasterService service, std::variant<Status, Refusal> cause) const {
        return std::unexpected(MasterFailure{partner_.address, service, cause});
    }

    PolledPartner partner_;
    std::chrono::milliseconds pollTimeout_{5000};
    std::size_t longestBlock_ = kLongestBlock;
    bool awake_ = false;
};

} // namespace bw::dp
