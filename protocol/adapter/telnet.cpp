#include "protocol/adapter/telnet.h"

namespace bw::adapter {
namespace {

constexpr std::uint8_t kEndOfParameters = 240;
constexpr std::uint8_t kParameters = 250;
constexpr std::uint8_t kWill = 251;
constexpr std::uint8_t kWont = 252;
constexpr std::uint8_t kDo = 253;
constexpr std::uint8_t kDont = 254;
constexpr std::uint8_t kIac = 255;

constexpr std::uint8_t kBinary = 0;
constexpr std::uint8_t kEcho = 1;
constexpr std::uint8_t kSuppressGoAhead = 3;
constexpr std::uint8_t kComPort = 44;

constexpr std::uint8_t kSetRate = 1;
constexpr std::uint8_t kSetDataBits = 2;
constexpr std::uint8_t kSetParity = 3;
constexpr std::uint8_t kSetStopBits = 4;
constexpr std::uint8_t kSetControl = 5;
constexpr std::uint8_t kAnswer = 100; // added to a setting's number
constexpr std::uint8_t kEvenParity = 3;
constexpr std::uint8_t kNoFlowControl = 1;

bool isVerb(std::uint8_t byte) {
    return byte >= kWill && byte <= kDont;
}

bool isWanted(std::uint8_t option) {
    return option == kBinary || option == kSuppressGoAhead || option == kComPort;
}

} // namespace

bool Telnet::isGreeting(ByteView first) {
    constexpr std::size_t kOffer = 3;
    const auto isOfferAt = [&](std::size_t at) {
        return first.size() >= at + kOffer && first[at] == kIac && isVerb(first[at + 1]);
    };
    return isOfferAt(0) && (isWanted(first[2]) || first[2] == kEcho) && (first.size() == kOffer || isOfferAt(kOffer));
}

Bytes Telnet::escape(ByteView data) {
    Bytes escaped;
    for (const std::uint8_t byte : data) {
        escaped.insert(escaped.end(), byte == kIac ? 2 : 1, byte);
    }
    return escaped;
}

Telnet::Telnet(std::int32_t rate) : rate_(rate) {
    send(kWill, kBinary);
    send(kDo, kBinary);
    send(kWill, kComPort);
}

void Telnet::setRate(std::int32_t rate) {
    rate_ = rate;
    if (!isAccepted_) {
        return;
    }
    serverRate_.reset();
    hasEvenParity_.reset();
    Bytes value;
    appendWord(value, static_cast<std::uint16_t>(rate >> 16));
    appendWord(value, static_cast<std::uint16_t>(rate));
    sendSetting(kSetRate, value);
    sendSetting(kSetDataBits, {8});
    sendSetting(kSetParity, {kEvenParity});
    sendSetting(kSetStopBits, {1});
    sendSetting(kSetControl, {kNoFlowControl});
}

Bytes Telnet::receive(ByteView bytes) {
    constexpr std::size_t kLongestParameters = 64;
    Bytes data;
    for (const std::uint8_t byte : bytes) {
        switch (std::exchange(state_, State::Data)) {
        case State::Data:
            if (byte == kIac) {
                state_ = State::Command;
            } else {
                data.push_back(byte);
            }
            break;
        case State::Command:
            if (byte == kIac) {
                data.push_back(byte);
            } else if (isVerb(byte)) {
                verb_ = byte;
                state_ = State::Option;
            } else if (byte == kParameters) {
                parameters_.clear();
                state_ = State::Parameters;
            }
            break;
        case State::Option: negotiate(verb_, byte); break;
        case State::Parameters:
            state_ = byte == kIac ? State::ParametersCommand : State::Parameters;
            if (byte != kIac && parameters_.size() < kLongestParameters) {
                parameters_.push_back(byte);
            }
            break;
        case State::ParametersCommand:
            if (byte == kEndOfParameters) {
                noteSetting();
            } else if (parameters_.size() < kLongestParameters) {
                parameters_.push_back(byte);
                state_ = State::Parameters;
            }
            break;
        }
    }
    return data;
}

void Telnet::negotiate(std::uint8_t verb, std::uint8_t option) {
    hasHeardServer_ = true;
    if (verb == kDo) {
        send(isWanted(option) ? kWill : kWont, option);
    } else if (verb == kWill) {
        send(isWanted(option) ? kDo : kDont, option);
    }
    if (option == kComPort && verb == kDo && !std::exchange(isAccepted_, true)) {
        setRate(rate_);
    }
    isRefused_ = isRefused_ || (option == kComPort && verb == kDont);
}

void Telnet::send(std::uint8_t verb, std::uint8_t option) {
    auto& told = verb == kWill || verb == kWont ? toldOfOurs_ : toldOfTheirs_;
    if (!told.test(option)) {
        told.set(option);
        append(commands_, Bytes{kIac, verb, option});
    }
}

void Telnet::sendSetting(std::uint8_t setting, const Bytes& value) {
    append(commands_, Bytes{kIac, kParameters, kComPort, setting});
    append(commands_, escape(value));
    append(commands_, Bytes{kIac, kEndOfParameters});
}

void Telnet::noteSetting() {
    if (parameters_.size() < 3 || parameters_[0] != kComPort) {
        return;
    }
    if (parameters_[1] == kSetRate + kAnswer && parameters_.size() == 6) {
        serverRate_ = std::int64_t{wordAt(parameters_, 2)} << 16 | wordAt(parameters_, 4);
    } else if (parameters_[1] == kSetParity + kAnswer) {
        hasEvenParity_ = parameters_[2] == kEvenParity;
    }
}

} // namespace bw::adapter
