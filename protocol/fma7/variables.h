#pragma once

#include "protocol/fdl/live_list.h"
#include "protocol/fdl/slave.h"
#include "protocol/fma7/pdu.h"

/// The variables and counters of layers 1 and 2 (EN 50170-7-2, 4.5.3).
namespace bw::fma7 {

enum class Variable : std::uint8_t {
    Ts = 1,
    Rate,
    MediumRedundancy,
    HardwareRelease,
    SoftwareRelease,
    Tsl,
    MinTsdr,
    MaxTsdr,
    Tqui,
    Tset,
    Ttr,
    GapFactor,
    InRingDesired,
    Hsa,
    Retries,
    Trr,
    Las,
    Gapl,
    FramesSent = 20,
    RetryCount,
    DelimiterCount,
    DelimiterErrors,
    Transmitter = 30,
    SignalSource,
    Loop,
};

struct VariableInfo {
    enum class Form : std::uint8_t { Number, Boolean, Text, List };
    enum class Settable : std::uint8_t { Never, Locally, Remotely };

    Variable variable;
    const char* name; ///< The name in EN 50170-7-2.
    Form form;
    int length; ///< The size of a number or a boolean, in octets.
    Settable settable;
    std::int64_t min = 0; ///< `min` and `max` limit the values that can be set.
    std::int64_t max = 0;

    bool maySet(Origin origin) const {
        return settable == Settable::Remotely || (settable == Settable::Locally && origin == Origin::Local);
    }
};

std::span<const VariableInfo> variableTable();
/// Returns null for a number that is not a known variable.
const VariableInfo* infoOf(Variable variable);

/// Returns the FMA7 code of a baud rate. FMA7 ends at 1.5 Mbit/s, so the rates that it lacks get their DP codes.
int codeOf(BaudRate rate);

/// The bus parameter that a variable stands for, as a number on the wire.
std::optional<std::int64_t> parameterOf(Variable variable, const fdl::Parameters& parameters);

std::optional<std::vector<int>> decodeLas(ByteView value);

struct GapEntry {
    int address = 0;
    std::optional<fdl::StationType> type{}; ///< empty: nobody is there

    bool operator==(const GapEntry&) const = default;
};
std::optional<std::vector<GapEntry>> decodeGapl(ByteView value);

/// Reads and sets the variables of one station. A passive station has only the few that apply to it.
class Variables {
public:
    explicit Variables(fdl::Master& master);
    Variables(fdl::Slave& slave, BaudRate rate);

    Checked<Bytes> read(Variable variable) const;
    Checked<> set(Variable variable, ByteView value, Origin origin);
    /// Restores the values that the variables had when the station was switched on.
    void reset();

private:
    fdl::Responder& responder() const { return master_ ? master_->responder() : slave_->responder(); }
    fdl::Counters& counters() const { return master_ ? master_->counters() : slave_->counters(); }
    fdl::Parameters parameters() const;
    std::optional<std::int64_t> number(Variable variable) const;
    Checked<> setNumber(Variable variable, std::int64_t value);
    Checked<> setParameter(Variable variable, int value);
    Bytes gapList() const;

    fdl::Master* master_ = nullptr;
    fdl::Slave* slave_ = nullptr;
    fdl::Parameters initial_;
    fdl::Identity initialIdentity_;
    bool inRingDesired_ = true;
    bool transmitter_ = true;
};

} // namespace bw::fma7
