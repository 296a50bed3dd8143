#include "protocol/dp/master_requester.h"

#include "protocol/base/try.h"
#include "protocol/dp/parameter_sets.h"

#include <algorithm>

namespace bw::dp {
namespace {

using namespace std::chrono_literals;

/// This timeout is short, because an interrupted sequence locks out every other class-2 master for this long.
constexpr auto kSequenceTimeout = 5000ms;

Bytes placeOf(std::uint8_t area, std::size_t offset) {
    Bytes bytes{area};
    appendWord(bytes, offset);
    return bytes;
}

/// Returns the block size for an area. Counters are transferred for whole stations, at most 39 at a time (DIN 19245-3,
/// 11.9).
std::size_t stepFor(std::uint8_t area, std::size_t longest) {
    return area == kStatisticsArea ? std::clamp<std::size_t>(longest / kCounterBytes, 1, 39) * kCounterBytes : longest;
}

} // namespace

Task<MasterOutcome<Bytes>> MasterRequester::call(MasterService service, Bytes arguments, std::size_t header) {
    arguments.insert(arguments.begin(), static_cast<std::uint8_t>(service));
    fdl::ServiceCount& count = partner_.master->counters().services[nameOf(service)];
    ++count.requests;
    fdl::Confirmation answer{fdl::Status::NR};
    if (!awake_) {
        answer = co_await partner_.wake();
    }
    if (answer.status == fdl::Status::NR || answer.status == fdl::Status::DL) {
        answer = co_await partner_.submit(arguments, pollTimeout_);
    }
    awake_ = answer.status == fdl::Status::DL;
    auto outcome = judge(service, ByteView(arguments).first(header), answer);
    count.confirm(outcome.has_value());
    co_return outcome;
}

MasterOutcome<Bytes> MasterRequester::judge(MasterService service, ByteView header,
                                            const fdl::Confirmation& answer) const {
    const ByteView data = answer.data;
    if (answer.status != fdl::Status::DL) {
        return fail(service, statusOf(answer.status));
    }
    if (const auto refusal = data.empty() ? std::nullopt : refusalOf(data[0])) {
        return fail(service, *refusal);
    }
    const bool returnsData = service == MasterService::GetMasterDiag || service == MasterService::StartSeq ||
                             service == MasterService::Upload;
    if (data.size() < header.size() || !std::ranges::equal(data.first(header.size()), header) ||
        returnsData != (data.size() > header.size())) {
        return fail(service, Status::RE);
    }
    return toBytes(data.subspan(header.size()));
}

Task<MasterOutcome<Bytes>> MasterRequester::diagnosis(std::uint8_t identifier) {
    return call(MasterService::GetMasterDiag, {identifier}, 2);
}

Task<MasterOutcome<std::size_t>> MasterRequester::startSequence(std::uint8_t area) {
    auto starting = call(MasterService::StartSeq, placeOf(area, kSequenceTimeout.count()), 4);
    BW_CO_TRY_VALUE(const auto answer, co_await starting);
    if (answer.size() != 1 || answer.front() == 0) {
        co_return fail(MasterService::StartSeq, Status::RE);
    }
    co_return std::min<std::size_t>(answer.front(), longestBlock_);
}

Task<MasterOutcome<Bytes>> MasterRequester::upload(std::uint8_t area, std::size_t offset, std::size_t length) {
    Bytes arguments = placeOf(area, offset);
    arguments.push_back(length);
    auto block = co_await call(MasterService::Upload, std::move(arguments), 4);
    co_return block && block->size() > length ? fail(MasterService::Upload, Status::RE) : block;
}

Task<MasterOutcome<Bytes>> MasterRequester::download(std::uint8_t area, std::size_t offset, ByteView block) {
    Bytes arguments = placeOf(area, offset);
    append(arguments, block);
    return call(MasterService::Download, std::move(arguments), 4);
}

Task<MasterOutcome<Bytes>> MasterRequester::endSequence() {
    return call(MasterService::EndSeq, {}, 1);
}

Task<MasterOutcome<Bytes>> MasterRequester::activate(std::uint8_t area, std::uint8_t value) {
    return call(MasterService::ActParam, {area, value}, 3);
}

Task<MasterOutcome<Bytes>> MasterRequester::activateByBroadcast(std::uint8_t area) {
    constexpr MasterService kService = MasterService::ActParaBrct;
    fdl::ServiceCount& count = partner_.master->counters().services[nameOf(kService)];
    ++count.requests;
    auto sending = partner_.master->request({partner_.address,
                                             fdl::Function::SdnLow,
                                             kMasterToMasterSap,
                                             kMasterToMasterSap,
                                             {static_cast<std::uint8_t>(kService), area}});
    const auto sent = co_await sending;
    count.confirm(sent.status == fdl::Status::OK);
    co_return sent.status == fdl::Status::OK ? MasterOutcome<Bytes>() : fail(kService, statusOf(sent.status));
}

Task<MasterOutcome<Bytes>> MasterRequester::readArea(std::uint8_t area) {
    BW_CO_TRY_VALUE(const auto longest, co_await startSequence(area));
    const bool isCounters = area == kStatisticsArea; // a parameter set starts with its length
    const std::size_t step = stepFor(area, longest);
    MasterOutcome<Bytes> content;
    for (std::size_t length = isCounters ? kStatisticsBytes : 2; content && content->size() < length;) {
        const auto block = co_await upload(area, content->size(), std::min(step, length - content->size()));
        if (block) {
            append(*content, *block);
            length = isCounters || content->size() < 2 ? length : wordAt(*content, 0);
        } else {
            content = block;
        }
    }
    const auto ended = co_await endSequence();
    co_return content && !ended ? ended : content;
}

Task<MasterOutcome<Bytes>> MasterRequester::writeArea(std::uint8_t area, Bytes content) {
    BW_CO_TRY_VALUE(const auto longest, co_await startSequence(area));
    const std::size_t step = stepFor(area, longest);
    MasterOutcome<Bytes> written;
    for (std::size_t offset = 0; written && offset < content.size(); offset += step) {
        written =
            co_await download(area, offset, ByteView(content).subspan(offset, std::min(step, content.size() - offset)));
    }
    const auto ended = co_await endSequence();
    co_return written ? ended : written;
}

void MasterRequester::setLimits(std::chrono::milliseconds pollTimeout, std::size_t longestDataUnit) {
    constexpr std::size_t kBeforeBlock = 4; // the service, the area and the offset
    pollTimeout_ = std::max(pollTimeout_, pollTimeout);
    longestBlock_ =
        longestDataUnit > kBeforeBlock ? std::min(longestDataUnit - kBeforeBlock, kLongestBlock) : kLongestBlock;
}

} // namespace bw::dp
