#include "protocol/fma7/variables.h"

#include "protocol/base/try.h"

#include <algorithm>

namespace bw::fma7 {
namespace {

using enum Variable;
using enum VariableInfo::Form;
using enum VariableInfo::Settable;

// EN 50170-7-2, table 25 gives TRR no type, so it has that of TTR. A counter can only be cleared.
// clang-format off
constexpr auto kVariables = std::to_array<VariableInfo>({
    {Ts,               "TS",                     Number,  1, Locally,  0, 126},
    {Rate,             "Baud_rate",              Number,  1, Locally,  0, 11},
    {MediumRedundancy, "Medium_red",             Number,  1, Remotely, 0, 2},
    {HardwareRelease,  "HW-Release",             Text,    0, Locally},
    {SoftwareRelease,  "SW-Release",             Text,    0, Locally},
    {Tsl,              "TSL",                    Number,  2, Remotely, 37, 0xFFFF},
    {MinTsdr,          "MIN_TSDR",               Number,  2, Remotely, 11, 0xFFFF},
    {MaxTsdr,          "MAX_TSDR",               Number,  2, Remotely, 12, 0xFFFF},
    {Tqui,             "TQUI",                   Number,  1, Remotely, 0, 255},
    {Tset,             "TSET",                   Number,  1, Remotely, 1, 255},
    {Ttr,              "TTR",                    Number,  4, Remotely, 256, 0xFF'FFFF},
    {GapFactor,        "G",                      Number,  1, Remotely, 1, 100},
    {InRingDesired,    "In_ring_desired",        Boolean, 1, Remotely, 0, 1},
    {Hsa,              "HSA",                    Number,  1, Remotely, 1, 126},
    {Retries,          "max_retry_limit",        Number,  1, Remotely, 1, 15},
    {Trr,              "TRR",                    Number,  4, Never},
    {Las,              "LAS",                    List,    0, Never},
    {Gapl,             "GAPL",                   List,    0, Never},
    {FramesSent,       "Frame_sent_count",       Number,  4, Remotely},
    {RetryCount,       "Retry_count",            Number,  2, Remotely},
    {DelimiterCount,   "SD_count",               Number,  4, Remotely},
    {DelimiterErrors,  "SD_error_count",         Number,  2, Remotely},
    {Transmitter,      "Transmitter_output",     Boolean, 1, Locally,  0, 1},
    {SignalSource,     "Received_signal_source", Number,  1, Locally,  0, 2},
    {Loop,             "Loop",                   Boolean, 1, Locally,  0, 1},
});
// clang-format on

constexpr int kNobody = 4;
constexpr std::size_t kLongestRelease = 49; // as in layer 2's Ident

std::int64_t* counterIn(fdl::Counters& counters, Variable variable) {
    switch (variable) {
    case FramesSent: return &counters.framesSent;
    case RetryCount: return &counters.retries;
    case DelimiterCount: return &counters.delimiters;
    case DelimiterErrors: return &counters.delimiterErrors;
    default: return nullptr;
    }
}

bool isForMasters(Variable variable) {
    return variable >= Tsl && variable <= RetryCount && variable != MinTsdr;
}

Bytes withLength(Bytes list) {
    list.insert(list.begin(), static_cast<std::uint8_t>(list.size()));
    return list;
}

} // namespace

std::span<const VariableInfo> variableTable() {
    return kVariables;
}

const VariableInfo* infoOf(Variable variable) {
    const auto found = std::ranges::find(kVariables, variable, &VariableInfo::variable);
    return found == kVariables.end() ? nullptr : found;
}

int codeOf(BaudRate rate) {
    constexpr std::array kCodes{0, 1, 5, 11, 2, 3, 4, 6, 7, 8, 9};
    return kCodes.at(std::ranges::find(kBaudRates, rate) - kBaudRates.begin());
}

std::optional<std::int64_t> parameterOf(Variable variable, const fdl::Parameters& parameters) {
    switch (variable) {
    case Rate: return codeOf(parameters.rate);
    case Tsl: return parameters.slotTime.bits;
    case MinTsdr: return parameters.minTsdr.bits;
    case MaxTsdr: return parameters.maxTsdr.bits;
    case Tqui: return parameters.quietTime.bits;
    case Tset: return parameters.setupTime.bits;
    case Ttr: return parameters.targetRotation.bits;
    case GapFactor: return parameters.gapFactor;
    case Hsa: return parameters.highestStation.value();
    case Retries: return parameters.retries;
    default: return std::nullopt;
    }
}

std::optional<std::vector<int>> decodeLas(ByteView value) {
    if (value.empty() || value[0] != value.size() - 1) {
        return std::nullopt;
    }
    return std::vector<int>(value.begin() + 1, value.end());
}

std::optional<std::vector<GapEntry>> decodeGapl(ByteView value) {
    if (value.size() < 3 || value[0] != value.size() - 1 ||
        std::ranges::any_of(value.subspan(3), [](int status) { return status > kNobody; })) {
        return std::nullopt;
    }
    std::vector<GapEntry> gap;
    int address = value[1];
    for (const int status : value.subspan(3)) {
        gap.push_back(
            {address, status == kNobody ? std::nullopt : std::optional(static_cast<fdl::StationType>(status))});
        address = address >= value[2] ? 0 : address + 1;
    }
    return gap;
}

Variables::Variables(fdl::Master& master)
    : master_(&master), initial_(master.parameters()), initialIdentity_(responder().identity()) {}

Variables::Variables(fdl::Slave& slave, BaudRate rate)
    : slave_(&slave), initial_{.rate = rate, .minTsdr = slave.minTsdr()}, initialIdentity_(responder().identity()) {}

fdl::Parameters Variables::parameters() const {
    return master_ ? master_->parameters() : fdl::Parameters{.rate = initial_.rate, .minTsdr = slave_->minTsdr()};
}

Checked<Bytes> Variables::read(Variable variable) const {
    const VariableInfo* info = infoOf(variable);
    if (!info || (!master_ && isForMasters(variable))) {
        return refuse(info ? Fault::NonExistent : Fault::IllegalParameter);
    }
    Bytes value;
    if (info->form == Text) {
        const fdl::Identity identity = responder().identity();
        const std::string& text = variable == HardwareRelease ? identity.hardware : identity.software;
        value.assign(text.begin(), text.end());
    } else if (variable == Las) {
        std::ranges::transform(master_->ring().masters(), std::back_inserter(value), &Address::value);
        value = withLength(value);
    } else if (variable == Gapl) {
        value = gapList();
    } else {
        // A value that is too large for its type, such as a counter or a USB adapter's slot time, is reported as the
        // maximum.
        const std::int64_t largest = (std::int64_t{1} << 8 * info->length) - 1;
        const std::int64_t now = number(variable).value_or(0);
        appendNumber(value, info->form == Boolean ? now * largest : std::min(now, largest), info->length);
    }
    return value;
}

std::optional<std::int64_t> Variables::number(Variable variable) const {
    if (const std::int64_t* counter = counterIn(counters(), variable)) {
        return *counter;
    }
    switch (variable) {
    case Ts: return (master_ ? master_->address() : slave_->address()).value();
    case InRingDesired: return inRingDesired_;
    case Transmitter: return transmitter_;
    case Trr: return master_->rotationTime().value_or(0_bits).bits;
    default: return parameterOf(variable, parameters());
    }
}

Bytes Variables::gapList() const {
    const Address highest = master_->parameters().highestStation;
    const fdl::Ring& ring = master_->ring();
    const auto first = ring.nextInGap(master_->address(), highest);
    Bytes list{first.value_or(Address()).value(), highest.value()};
    for (auto address = first; address; address = ring.nextInGap(*address, highest)) {
        const auto& heard = master_->survey().heard(*address);
        const bool isThere = heard && master_->survey().unanswered(*address) == 0;
        list.push_back(static_cast<std::uint8_t>(isThere ? static_cast<int>(heard->type) : kNobody));
    }
    return withLength(list);
}

Checked<> Variables::set(Variable variable, ByteView value, Origin origin) {
    BW_TRY(read(variable));
    const VariableInfo& info = *infoOf(variable);
    if (!info.maySet(origin)) {
        return refuse(info.settable == Never ? Fault::AccessUnsupported : Fault::AccessDenied);
    }
    if (info.form == Text ? value.size() > kLongestRelease : std::ssize(value) != info.length) {
        return refuse(Fault::TypeConflict);
    }
    if (info.form == Text) {
        fdl::Identity identity = responder().identity();
        (variable == HardwareRelease ? identity.hardware : identity.software).assign(value.begin(), value.end());
        responder().setIdentity(identity);
        return {};
    }
    const auto wanted = static_cast<std::int64_t>(info.form == Boolean ? value[0] != 0 : numberOf(value));
    if (wanted < info.min || wanted > info.max) {
        return refuse(Fault::IllegalParameter);
    }
    return wanted == number(variable).value_or(0) ? Checked<>() : setNumber(variable, wanted);
}

Checked<> Variables::setNumber(Variable variable, std::int64_t value) {
    if (std::int64_t* counter = counterIn(counters(), variable)) {
        *counter = value;
    } else if (variable == Ts || variable == Rate) {
        return refuse(Fault::ConstraintConflict, "it is chosen when the line is opened");
    } else if (master_ && (variable == InRingDesired || variable == Transmitter)) {
        (variable == Transmitter ? transmitter_ : inRingDesired_) = value != 0;
        master_->setInRingDesired(inRingDesired_ && transmitter_);
    } else if (parameterOf(variable, initial_)) {
        return setParameter(variable, static_cast<int>(value));
    } else {
        return refuse(Fault::AccessUnsupported, "there is no hardware for it");
    }
    return {};
}

Checked<> Variables::setParameter(Variable variable, int value) {
    if (!master_) {
        slave_->setMinTsdr({value});
        return {};
    }
    fdl::Parameters changed = master_->parameters();
    switch (variable) {
    case Tsl: changed.slotTime = {value}; break;
    case MinTsdr: changed.minTsdr = {value}; break;
    case MaxTsdr: changed.maxTsdr = {value}; break;
    case Tqui: changed.quietTime = {value}; break;
    case Tset: changed.setupTime = {value}; break;
    case Ttr: changed.targetRotation = {value}; break;
    case GapFactor: changed.gapFactor = value; break;
    case Hsa: changed.highestStation = Address(value); break;
    default: changed.retries = value; break;
    }
    if (variable == Hsa && changed.highestStation < master_->address()) {
        return refuse(Fault::IllegalParameter, "below the station's own address");
    }
    master_->setParameters(changed);
    return {};
}

void Variables::reset() {
    counters() = {};
    responder().setIdentity(initialIdentity_);
    responder().restart();
    inRingDesired_ = transmitter_ = true;
    if (master_) {
        master_->setParameters(initial_);
        master_->setInRingDesired(true);
    } else {
        slave_->setMinTsdr(initial_.minTsdr);
    }
}

} // namespace bw::fma7
