#include "protocol/dp/master_responder.h"

namespace bw::dp {
namespace {

bool isSlaveArea(std::uint8_t area) {
    return area <= kHighestAssignable.value();
}

/// How much of a request its answer repeats; empty if the request has the wrong length.
std::optional<std::size_t> headerOf(MasterService service, std::size_t length) {
    const auto given = [](bool fits, std::size_t header) { return fits ? std::optional(header) : std::nullopt; };
    switch (service) {
    case MasterService::GetMasterDiag: return given(length == 2, 2);
    case MasterService::StartSeq: return given(length == 4, 4);
    case MasterService::Download: return given(length >= 5, 4);
    case MasterService::Upload: return given(length == 5, 4);
    case MasterService::EndSeq: return given(length == 1, 1);
    case MasterService::ActParam: return given(length == 3, 3);
    case MasterService::ActParaBrct: break;
    }
    return std::nullopt;
}

} // namespace

MasterResponder::MasterResponder(Class1Master& master, std::uint16_t ident) : master_(master), ident_(ident) {
    fdl::Responder& responder = master_.station().responder();
    responder.activate(kMasterToMasterSap, {fdl::Service::Srd, std::bind_front(&MasterResponder::onRequest, this)});
    responder.activate(kMasterToMasterSap, {fdl::Service::Sdn, std::bind_front(&MasterResponder::onBroadcast, this)});
}

MasterResponder::~MasterResponder() {
    master_.station().responder().deactivate(kMasterToMasterSap);
}

void MasterResponder::breakSequence() {
    if (std::exchange(sequence_, std::nullopt)) {
        partial_.clear();
    }
}

void MasterResponder::expire() {
    if (client_ && master_.station().now() >= expiry_) { // POLLTO1, SEQTO1
        client_.reset();
        waiting_.clear();
        breakSequence();
    }
}

fdl::Reply MasterResponder::onRequest(const fdl::Frame& request) {
    const fdl::Master& station = master_.station();
    expire();
    if (master_.mode() == Mode::Offline || client_.value_or(request.source) != request.source) {
        return {fdl::Status::RS};
    }
    if (!waiting_.empty()) {
        if (!request.data.empty()) { // ILL9: the requester has not fetched the last answer.
            breakSequence();
        }
        client_ = sequence_ ? client_ : std::nullopt;
        expiry_ = station.now() + (sequence_ ? sequence_->timeout : 0_bits);
        return fdl::Reply::withData(std::exchange(waiting_, {}));
    }
    if (!request.data.empty()) {
        client_ = request.source;
        waiting_ = answer(request.data);
        expiry_ = station.now() + toBitTime(master_.bus().pollTimeout, station.parameters().rate);
    }
    return {};
}

fdl::Reply MasterResponder::onBroadcast(const fdl::Frame& request) {
    expire();
    const ByteView data = request.data;
    if (data.size() == 2 && masterServiceOf(data[0]) == MasterService::ActParaBrct && data[1] == kBusArea &&
        master_.mode() != Mode::Offline && (!sequence_ || client_ == request.source)) {
        ++master_.station().counters().services[nameOf(MasterService::ActParaBrct)].indications;
        static_cast<void>(activate(kBusArea, kActivateBus)); // A broadcast has no answer that could carry a refusal.
    }
    return {};
}

Bytes MasterResponder::answer(ByteView request) {
    const auto service = masterServiceOf(request[0]);
    const auto header = service ? headerOf(*service, request.size()) : std::nullopt;
    if (!header) {
        breakSequence();
        return {static_cast<std::uint8_t>(Refusal::FE)};
    }
    fdl::ServiceCount& count = master_.station().counters().services[nameOf(*service)];
    ++count.indications;
    ++count.responses;
    const Answer served = serve(*service, request);
    if (!served) {
        return {static_cast<std::uint8_t>(served.error())};
    }
    Bytes bytes = toBytes(request.first(*header));
    append(bytes, *served);
    return bytes;
}

MasterResponder::Answer MasterResponder::serve(MasterService service, ByteView request) {
    const bool isTransfer = service == MasterService::Download || service == MasterService::Upload;
    if (isTransfer && sequence_ && sequence_->area != kAnyArea && sequence_->area != request[1]) {
        return std::unexpected(Refusal::SC);
    }
    switch (service) {
    case MasterService::GetMasterDiag: return diagnose(request[1]);
    case MasterService::StartSeq: return startSequence(request[1], std::chrono::milliseconds(wordAt(request, 2)));
    case MasterService::Download: return download(request[1], wordAt(request, 2), request.subspan(4));
    case MasterService::Upload: return upload(request[1], wordAt(request, 2), request[4]);
    case MasterService::EndSeq: return endSequence();
    default: return activate(request[1], request[2]);
    }
}

MasterResponder::Answer MasterResponder::diagnose(std::uint8_t identifier) {
    constexpr std::size_t kRoom = kMaxData - 2;
    switch (identifier) {
    case kSystemDiagnostic: return encode(master_.systemDiagnostic());
    case kMasterStatus: return encode(MasterStatus{master_.mode(), ident_});
    case kDataTransferList: return encode(master_.dataTransferList());
    default: break;
    }
    const SlaveHandler* slave = isSlaveArea(identifier) ? master_.slave(Address(identifier)) : nullptr;
    if (!slave) {
        return std::unexpected(isSlaveArea(identifier) ? Refusal::NE : Refusal::IP);
    }
    Diagnosis diagnosis = slave->diagData();
    if (Diagnosis::kHeader + diagnosis.extended.size() > kRoom) {
        diagnosis.extended.resize(kRoom - Diagnosis::kHeader);
        diagnosis.set(Flag::ExtDiagOverflow);
    }
    return encode(diagnosis);
}

MasterResponder::Answer MasterResponder::startSequence(std::uint8_t area, std::chrono::milliseconds timeout) {
    if (sequence_) { // ILL3
        breakSequence();
        return std::unexpected(Refusal::SE);
    }
    if (!isSlaveArea(area) && area != kBusArea && area != kStatisticsArea && area != kAnyArea) {
        return std::unexpected(Refusal::NE);
    }
    partial_.clear();
    sequence_ = Sequence{area, toBitTime(timeout, master_.station().parameters().rate)};
    return Bytes{kLongestBlock};
}

MasterResponder::Answer MasterResponder::endSequence() {
    const Answer answer = partial_.empty() ? Answer() : std::unexpected(Refusal::DI);
    const bool wasOpen = sequence_.has_value();
    breakSequence();
    return wasOpen ? answer : std::unexpected(Refusal::SE); // ILL1
}

MasterResponder::Answer MasterResponder::contentOf(std::uint8_t area) {
    if (area == kBusArea) {
        return encode(master_.bus());
    }
    if (area == kStatisticsArea) {
        return encodeStatistics(master_.station().counters());
    }
    const SlaveHandler* slave = isSlaveArea(area) ? master_.slave(Address(area)) : nullptr;
    return slave ? Answer(encode(slave->set())) : std::unexpected(Refusal::NE);
}

MasterResponder::Answer MasterResponder::upload(std::uint8_t area, std::size_t offset, std::size_t length) {
    const Answer content = contentOf(area);
    if (!content) {
        return content;
    }
    if (length == 0 || length > kLongestBlock) {
        return std::unexpected(Refusal::LE);
    }
    if (offset >= content->size()) {
        return std::unexpected(Refusal::EA);
    }
    return toBytes(ByteView(*content).subspan(offset, std::min(length, content->size() - offset)));
}

MasterResponder::Answer MasterResponder::download(std::uint8_t area, std::size_t offset, ByteView block) {
    if (area == kStatisticsArea) {
        return deleteCounters(offset, block.size());
    }
    if (!isSlaveArea(area) && area != kBusArea) {
        return std::unexpected(Refusal::NE);
    }
    Bytes set = std::exchange(partial_[area], {});
    partial_.erase(area);
    if (offset > set.size()) {
        return std::unexpected(Refusal::EA);
    }
    set.resize(offset);
    append(set, block);
    if (set.size() >= 2 && set.size() >= wordAt(set, 0)) {
        return takeOver(area, set);
    }
    partial_[area] = std::move(set); // the set in use stays until this one is whole
    return {};
}

MasterResponder::Answer MasterResponder::takeOver(std::uint8_t area, ByteView set) {
    if (area == kBusArea) {
        loadedBus_ = decodeBusSet(set);
        return loadedBus_ ? Answer() : std::unexpected(Refusal::FE);
    }
    if (Address(area) == master_.station().address()) {
        return std::unexpected(Refusal::AD);
    }
    if (wordAt(set, 0) == 0) {
        master_.removeSlave(Address(area));
    } else if (const auto slave = decodeSlaveSet(Address(area), set)) {
        master_.loadSlave(*slave);
    } else {
        return std::unexpected(Refusal::FE);
    }
    return {};
}

MasterResponder::Answer MasterResponder::deleteCounters(std::size_t offset, std::size_t length) {
    if (offset % kCounterBytes != 0 || length % kCounterBytes != 0 || offset + length > kStatisticsBytes) {
        return std::unexpected(Refusal::EA);
    }
    fdl::Counters& counters = master_.station().counters();
    std::ranges::fill(std::span(counters.partners).subspan(offset / kCounterBytes, length / kCounterBytes),
                      fdl::Counters::Partner());
    if (offset + length == kStatisticsBytes) {
        counters.delimiters = counters.delimiterErrors = 0;
    }
    return {};
}

MasterResponder::Answer MasterResponder::activate(std::uint8_t area, std::uint8_t value) {
    if (area == kModeArea) {
        const auto mode = static_cast<Mode>(value);
        if (mode != Mode::Stop && mode != Mode::Clear && mode != Mode::Operate) {
            return std::unexpected(Refusal::IP);
        }
        return master_.setMode(mode) ? Answer() : std::unexpected(Refusal::SC);
    }
    if (area == kBusArea) {
        if (!loadedBus_) {
            return std::unexpected(Refusal::DI);
        }
        const bool loaded = value == kActivateBus && master_.loadBus(*std::exchange(loadedBus_, std::nullopt));
        return loaded ? Answer() : std::unexpected(Refusal::IP);
    }
    SlaveHandler* slave = isSlaveArea(area) ? master_.slave(Address(area)) : nullptr;
    if (!slave || (value != kActivate && value != kDeactivate)) {
        return std::unexpected(slave ? Refusal::IP : Refusal::NE);
    }
    slave->setActive(value == kActivate);
    return {};
}

} // namespace bw::dp
