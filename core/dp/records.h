#pragma once

#include "core/session/change.h"
#include "protocol/dpv1/pdu.h"

/// DP-V1: a slave's records.
namespace bw::core {

struct RecordAccess {
    Address slave;
    dpv1::Place place;
    /// As the master that runs the slave, which we must be at the time.
    bool asClass1 = false;
};

struct ReadOptions {
    std::size_t length = dpv1::kLongestRecord;
    /// Reads again and again over the same connection, until it is stopped or has read `count` times.
    std::optional<std::chrono::milliseconds> every{};
    std::optional<std::int64_t> count{};
    Feed<Bytes> readings{};
};

/// Gives what was read last.
Task<Result<Bytes>> readRecord(Online online, RecordAccess access, ReadOptions options = {});
Change<Bytes> writeRecord(const RecordAccess& access, const Bytes& data, const Project* project);

/// These two start the slave as its class-1 master for just that job, with its outputs at zero.
Change<Bytes> startAndReadRecord(Address slave, dpv1::Place place, const ReadOptions& options, const Project& project);
Change<Bytes> startAndWriteRecord(Address slave, dpv1::Place place, const Bytes& data, const Project& project);

} // namespace bw::core
