#include "protocol/capture/telegrams.h"

#include "protocol/dp/services.h"
#include "protocol/fdl/framer.h"

#include <utility>

namespace bw::capture {
namespace {

using fdl::Frame;
using fdl::Function;

std::string_view serviceOfRequest(const Frame& request) {
    const Function function = request.control.function();
    const auto service = dp::serviceAt(request.destinationSap);
    if (service && (*service == dp::Service::GlobalControl ? isSdn(function) : isSrd(function))) {
        return dp::nameOf(*service);
    }
    switch (function) {
    case Function::TimeEvent: return "Time_Event";
    case Function::SdaLow:
    case Function::SdaHigh: return "SDA";
    case Function::SdnLow:
    case Function::SdnHigh: return "SDN";
    case Function::SrdMulticast:
    case Function::SrdLow:
    case Function::SrdHigh: return "SRD";
    case Function::FdlStatus: return "FDL_Status";
    case Function::Ident: return "Ident";
    case Function::LsapStatus: return "LSAP_Status";
    }
    return "Unknown";
}

/// What a reply tells of itself when its request was not seen.
std::string_view serviceOfLoneReply(const Frame& reply) {
    const auto service = dp::serviceAt(reply.sourceSap);
    return service && !reply.data.empty() ? dp::nameOf(*service) : "Unknown";
}

class Decoder {
public:
    void feed(const HexLog::Line& line) {
        // A line that starts with a whole checked frame is a fresh start, whatever was left open before it.
        const auto outcome = fdl::decode(line.bytes);
        const auto* decoded = std::get_if<fdl::Decoded>(&outcome);
        if (decoded && !decoded->frame.isShortAck() && !decoded->frame.isToken()) {
            finish();
        }
        line_ = line.number;
        now_ += kSyncTime + wireTime(line.bytes.size());
        framer_.push(line.bytes, now_);
        drain();
    }

    void finish() {
        framer_.giveUp();
        drain();
    }

    std::vector<Telegram> take() { return std::move(telegrams_); }

private:
    struct OpenRequest {
        Address source;
        Address destination;
        std::string_view service;
    };

    void drain() {
        while (const auto piece = framer_.next()) {
            Telegram telegram{.line = line_, .raw = toBytes(piece->raw)};
            if (piece->frame) {
                describe(*piece->frame, telegram);
            } else {
                telegram.defect = piece->frame.error();
            }
            telegrams_.push_back(std::move(telegram));
        }
    }

    void describe(const Frame& frame, Telegram& telegram) {
        const auto request = std::exchange(open_, std::nullopt);
        telegram.isReply = frame.isReply();
        if (frame.isShortAck()) {
            telegram.service = request ? request->service : "Unknown";
            if (request) {
                telegram.source = request->destination;
                telegram.destination = request->source;
            }
            return;
        }
        telegram.source = frame.source;
        telegram.destination = frame.destination;
        telegram.data = toBytes(frame.data);
        if (frame.isReply()) {
            const bool paired = request && request->source == frame.destination && request->destination == frame.source;
            telegram.service = paired ? request->service : serviceOfLoneReply(frame);
            telegram.status = frame.control.status();
            return;
        }
        telegram.service = frame.isToken() ? "Token" : serviceOfRequest(frame);
        if (frame.expectsReply()) {
            open_ = OpenRequest{frame.source, frame.destination, telegram.service};
        }
    }

    fdl::Framer framer_{kNever};
    BitTime now_;
    int line_ = 0;
    std::optional<OpenRequest> open_;
    std::vector<Telegram> telegrams_;
};

} // namespace

std::vector<Telegram> decodeTelegrams(const HexLog& log) {
    Decoder decoder;
    for (const auto& line : log.lines) {
        decoder.feed(line);
    }
    decoder.finish();
    return decoder.take();
}

} // namespace bw::capture
