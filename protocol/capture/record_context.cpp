#include "protocol/capture/record_context.h"

#include "protocol/profidrive/parameters.h"

namespace bw::capture {

ByteView RecordContext::note(const Telegram& telegram) {
    const bool isReply = telegram.has(Summary::Reply);
    const auto pdu = dpv1::decode(telegram.data(), isReply ? dpv1::From::Slave : dpv1::From::Master);
    const auto* record = pdu ? std::get_if<dpv1::Record>(&*pdu) : nullptr;
    if (!record) {
        return {};
    }
    const bool isReading = isReply && record->function == dpv1::Function::Read;
    if (isReading) {
        directory_.note(record->place, record->data);
    }
    if (const auto position = directory_.find(record->place)) {
        position_ = {static_cast<std::uint8_t>(position->block),
                     static_cast<std::uint8_t>(std::min(position->index, 0xFF))};
        return position_;
    }
    if (record->place.index != profidrive::kParameterRecord || record->data.empty()) {
        return {};
    }
    if (!isReply) {
        driveRequest_ = profidrive::decodeRequest(record->data) ? record->data : Bytes();
    }
    return isReading && !driveRequest_.empty() && driveRequest_[0] == record->data[0] ? ByteView(driveRequest_)
                                                                                      : ByteView();
}

ByteView RecordContext::driveRequestIn(ByteView context) {
    return context.size() > 2 ? context : ByteView();
}

std::optional<pa::Directory::Position> RecordContext::paPositionIn(ByteView context) {
    return context.size() == 2 ? std::optional(pa::Directory::Position{static_cast<pa::Block>(context[0]), context[1]})
                               : std::nullopt;
}

} // namespace bw::capture
