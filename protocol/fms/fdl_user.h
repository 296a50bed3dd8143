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

/// An entry whose user is FDL transparent, which sends plain data, or FDL defined, which puts eight octets before
/// them to say what is read or written. Both go by SDA, without LLI and without a connection.
class FdlUser {
public:
    FdlUser(const lli::Entry& entry, lli::Layer& layer, Vfd& vfd);

    const lli::Channel& channel() const { return channel_; }
    bool isBusy() const { return job_.has_value(); }

    /// FDL transparent. It is done when the partner's layer 2 has the data.
    Task<Outcome<>> send(Bytes data);
    /// FDL defined, one at a time: a write if there is `data`, or else a read.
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

    std::optional<Refusal> objectionTo(lli::User user, std::size_t size) const;
    void receive(lli::Endpoint from, ByteView message);
    void onResponse(ByteView message);
    Directory::Answer<Bytes> serve(ByteView message, Indication& indication);
    void finish(const Outcome<Bytes>& outcome);

    Vfd& vfd_;
    lli::Datagrams& channel_;
    std::optional<Job> job_;
};

} // namespace bw::fms
