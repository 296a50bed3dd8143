#include "protocol/fms/fdl_user.h"

#include <algorithm>

namespace bw::fms {
namespace {

/// The header of FDL defined. Unlike anything else on the bus, its index has the low octet first.
enum Place : std::uint8_t { Cref, Reserved, IndexLow, IndexHigh, First, Count, Type, Service, HeaderLength };

constexpr std::uint8_t kRead = 1;
constexpr std::uint8_t kWrite = 2;
constexpr std::uint8_t kResponse = 0x40;
constexpr std::uint8_t kErrorType = 0xFF;
constexpr std::size_t kErrorLength = 4;

/// How many octets a count of this type stands for. Strings are counted in octets.
int unitOf(DataType type) {
    return fixedLength(type).value_or(1);
}

/// The elements of `layout` that make up these units, if they are whole and all of this type.
std::optional<Directory::Slice> elementsIn(const Layout& layout, int first, int count, DataType type) {
    Directory::Slice slice{first, 0};
    int octets = count * unitOf(type);
    for (; octets > 0 && first + slice.count < std::ssize(layout) && layout[first + slice.count].type == type;
         ++slice.count) {
        octets -= layout[first + slice.count].length;
    }
    return octets == 0 ? std::optional(slice) : std::nullopt;
}

} // namespace

FdlUser::FdlUser(const lli::Entry& entry, lli::Layer& layer, Vfd& vfd)
    : vfd_(vfd),
      channel_(layer.add(entry, [this](lli::Endpoint from, ByteView data, lli::Priority) { receive(from, data); })) {}

std::optional<Refusal> FdlUser::reasonToRefuse(lli::User user, std::size_t size) const {
    if (channel_.entry().user != user) {
        return Refusal::UnknownService;
    }
    if (!channel_.isUsable() || !channel_.calls()) {
        return Refusal::NotAClientService;
    }
    if (std::cmp_greater(size, channel_.entry().pduSend)) {
        return Refusal::TooLong;
    }
    return job_ ? std::optional(Refusal::FdlDefinedBusy) : std::nullopt;
}

Task<Outcome<>> FdlUser::send(Bytes data) {
    if (const auto refusal = reasonToRefuse(lli::User::FdlTransparent, data.size())) {
        co_return std::unexpected(*refusal);
    }
    auto cycle = channel_.send(data, lli::Priority::Low);
    const fdl::Confirmation confirmation = co_await cycle;
    co_return confirmation.status == fdl::Status::OK ? Outcome<>() : std::unexpected(refusalFor(confirmation.status));
}

Task<Outcome<Bytes>> FdlUser::access(Block block, std::optional<Bytes> data) {
    Bytes message;
    for (const int octet : {channel_.entry().cref, 0, block.index, block.index >> 8, block.slice.first,
                            block.slice.count, static_cast<int>(block.type), int{data ? kWrite : kRead}}) {
        appendNumber(message, octet, 1);
    }
    const Bytes header = message;
    append(message, data.value_or(Bytes()));
    const auto refusal = reasonToRefuse(lli::User::FdlDefined, message.size());
    if (refusal || block.slice.count > 0xFF) {
        co_return std::unexpected(refusal.value_or(Refusal::TooLong));
    }
    Pending<Outcome<Bytes>> answer;
    job_ = Job{header, answer.resolver()};
    auto cycle = channel_.send(message, lli::Priority::Low);
    const fdl::Confirmation confirmation = co_await cycle;
    if (confirmation.status != fdl::Status::OK && !answer.done()) {
        finish(std::unexpected(refusalFor(confirmation.status)));
    }
    co_return co_await answer;
}

void FdlUser::finish(const Outcome<Bytes>& outcome) {
    if (const auto job = std::exchange(job_, std::nullopt)) {
        job->resolve(outcome);
    }
}

void FdlUser::tick() {
    if (const int limit = lli::ticksOf(channel_.entry().jobTimerMs); job_ && limit > 0) {
        ++job_->ticksWaited;
        if (job_->ticksWaited > limit) {
            finish(std::unexpected(JobTimeout{}));
        }
    }
}

void FdlUser::receive(lli::Endpoint from, ByteView message) {
    if (vfd_.disabled) {
        return;
    }
    Indication indication{.kind = Indication::Kind::Data, .data = toBytes(message)};
    if (channel_.entry().user == lli::User::FdlDefined) {
        if (message.size() < HeaderLength || (message[Service] & kResponse) != 0) {
            onResponse(message);
            return;
        }
        const auto served = serve(message, indication);
        Bytes response = toBytes(message.first(HeaderLength));
        response[Service] |= kResponse;
        if (served) {
            append(response, *served);
        } else {
            indication.failure = served.error();
            response[Type] = kErrorType;
            appendNumber(response, served.error().errorClass << 24 | served.error().code << 16, kErrorLength);
        }
        static_cast<void>(channel_.send(response, lli::Priority::Low, from)); // if it is lost, the job timer tells
    }
    indication.cref = channel_.entry().cref;
    indication.partner = from.address;
    vfd_.listener(indication);
}

void FdlUser::onResponse(ByteView message) {
    if (!job_) {
        return;
    }
    if (message.size() < HeaderLength) {
        finish(std::unexpected(Refusal::FdlDefinedShortReply));
        return;
    }
    const ByteView asked = job_->header;
    const ByteView data = message.subspan(HeaderLength);
    const bool failed = message[Type] == kErrorType;
    const std::size_t read = asked[Service] == kRead ? asked[Count] * unitOf(static_cast<DataType>(asked[Type])) : 0;
    if (!std::ranges::equal(message.subspan(IndexLow, 3), asked.subspan(IndexLow, 3)) ||
        message[Service] != (asked[Service] | kResponse)) {
        finish(std::unexpected(Refusal::FdlDefinedReply));
    } else if (data.size() < (failed ? kErrorLength : read)) {
        finish(std::unexpected(Refusal::FdlDefinedShortReply));
    } else if (failed) {
        const int detail = wordAt(data, 2);
        finish(std::unexpected(ServiceError{data[0], data[1], detail == 0 ? std::nullopt : std::optional(detail)}));
    } else {
        finish(toBytes(data.first(read)));
    }
}

Directory::Answer<Bytes> FdlUser::serve(ByteView message, Indication& indication) {
    const int index = message[IndexHigh] << 8 | message[IndexLow];
    const bool writes = message[Service] == kWrite;
    const ByteView data = message.subspan(HeaderLength);
    indication = {.kind = writes ? Indication::Kind::Write : Indication::Kind::Read,
                  .variable = {index, message[First] == 0 ? 0 : message[First] + 1},
                  .data = toBytes(data)};
    if ((!writes && message[Service] != kRead) || message[Type] == 0 || message[Type] >= kFirstFreeIndex) {
        return std::unexpected(ServiceError::illegalParameter());
    }
    const Directory::Item* item = vfd_.directoryOf(channel_.entry()).find(index);
    if (!item) {
        return std::unexpected(ServiceError::nonExistent());
    }
    const Layout layout = item->object.layout();
    const auto type = static_cast<DataType>(message[Type]);
    const auto slice = elementsIn(layout, message[First], message[Count], type);
    if (!slice) {
        const bool wrongType = message[First] < layout.size() && layout[message[First]].type != type;
        return std::unexpected(wrongType ? ServiceError::typeConflict() : ServiceError::attributeInconsistent());
    }
    const Credentials anybody; // the header has no place for a password
    if (writes) {
        const auto written = vfd_.directoryOf(channel_.entry()).write(index, *slice, data, &anybody);
        return written ? Directory::Answer<Bytes>() : std::unexpected(written.error());
    }
    auto read = vfd_.directoryOf(channel_.entry()).read(index, *slice, &anybody);
    indication.data = read.value_or(Bytes());
    const bool fits = HeaderLength + std::ssize(indication.data) <= channel_.entry().pduSend;
    return fits ? read : std::unexpected(ServiceError::pduSize());
}

} // namespace bw::fms
