#pragma once

#include "protocol/fms/stack.h"

namespace bw::fms {

/// The FMS client services of one CREF. Each service first opens the connection if it is closed, and is refused if the
/// entry's limit of parallel services is reached. A task keeps its own copy of the client, but must not outlive the
/// stack.
class Client {
public:
    Client(Stack& stack, int cref) : stack_(&stack), cref_(cref) {}

    Task<Outcome<>> initiate() const;
    void abort() const;

    Task<Outcome<Status>> status() const;
    Task<Outcome<Identity>> identify() const;
    /// Reads the description of one object, or of all if no index is given. It uses the long form if the entry allows
    /// it.
    Task<Outcome<std::vector<Object>>> getOd(std::optional<int> index = std::nullopt) const;
    Task<Outcome<Bytes>> read(const Variable& variable) const;
    Task<Outcome<>> write(const Variable& variable, Bytes data) const;
    Task<Outcome<>> report(const Variable& variable, Bytes data) const;
    Task<Outcome<>> notify(int index, int number, Bytes data) const;

    /// Sends plain data on an "FDL transparent" entry.
    Task<Outcome<>> send(Bytes data) const;
    /// Accesses a block on an "FDL defined" entry. It writes `data` if that is given, and else reads.
    Task<Outcome<Bytes>> access(Block block, std::optional<Bytes> data) const;

private:
    Stack* stack_;
    int cref_;
};

} // namespace bw::fms
