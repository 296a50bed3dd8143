#pragma once

#include "protocol/fms/stack.h"

namespace bw::fms {

/// The services of one CREF. Each opens the connection first if it is closed, and is refused if the entry has no
/// room for one more. A task keeps its own copy of the client, but must end or be dropped before the stack goes.
class Client {
public:
    Client(Stack& stack, int cref) : stack_(&stack), cref_(cref) {}

    Task<Outcome<>> initiate() const;
    void abort() const;

    Task<Outcome<Status>> status() const;
    Task<Outcome<Identity>> identify() const;
    /// One object, or with no index all of them. In the long form if the entry allows it.
    Task<Outcome<std::vector<Object>>> getOd(std::optional<int> index = std::nullopt) const;
    Task<Outcome<Bytes>> read(Variable variable) const;
    Task<Outcome<>> write(Variable variable, Bytes data) const;
    Task<Outcome<>> report(Variable variable, Bytes data) const;
    Task<Outcome<>> notify(int index, int number, Bytes data) const;

    /// FDL transparent.
    Task<Outcome<>> send(Bytes data) const;
    /// FDL defined: a write if there is `data`, or else a read.
    Task<Outcome<Bytes>> access(Block block, std::optional<Bytes> data) const;

private:
    Stack* stack_;
    int cref_;
};

} // namespace bw::fms
