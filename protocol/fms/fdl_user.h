#pragma once

#include "protocol/fms/vfd.h"
#include "protocol/lli/layer.h"

namespace bw::fms {

/// What "FDL defined" reads or writes: elements of one type, from an object or a PLC's data block.
struct Block {
    int index = 0;
    Directory::Slice slice{};
    DataType type = DataType::OctetString;
};

/// Runs a CRL entry whose user is "FDL transparent" or "FDL defined". The first sends plain data. The second adds a
/// header of eight octets that says what is read or written. Both use SDA, without LLI and without a connection.
class FdlUser {
public:
    FdlUser(const lli::Entry& entry, lli::Layer& layer, Vfd& vfd);

    const lli::Channel& channel() const { return channel_; }
    bool isBusy() const { return job_.has_value(); }

    /// Sends plain data on an "FDL transparent" entry. It is done when the partner's layer 2 has the data.
    Task<Outcome<>> send(Bytes data);
    /// Accesses a block on an "FDL defined" entry, one job at a time. It writes `data` if that is given, and else
    /// reads.
    Task<Outcome<Bytes>> access(Block block, std::optional<Bytes> data);

    /// Gives up the job that is under way.
    void abort() { finish(std::unexpected(Refusal::FdlDefinedAborted)); }
    void tick();

private:
    struct Job {
        Bytes header;
        Pending<Outcome<Bytes>>::Resolver resolve;
        int ticksWaited = 0;
    };

    std::optional<Refusal> reasonToRefuse(lli::User user, std::size_t size) const;
    void receive(lli::Endpoint from, ByteView message);
    void onResponse(ByteView message);
    Directory::Answer<Bytes> serve(ByteView message, Indication& indication);
    void finish(const Outcome<Bytes>& outcome);

    Vfd& vfd_;
    lli::Datagrams& channel_;
    std::optional<Job> job_;
};

} // namespace bw::fms
