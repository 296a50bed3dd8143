#pragma once

#include "core/compile/compile.h"
#include "protocol/fms/client.h"
#include "protocol/sim/dp_master.h"
#include "protocol/sim/harm_referee.h"
#include "tests/support/behind_adapter.h"
#include "tests/support/rig.h"

#include <set>

namespace bw::test {

/// A slave whose answers now and then get lost, come late, or come twice.
class Unreliable final : public Station {
public:
    Unreliable(Station& station, std::mt19937& random, const int& perMille, BitTime slotTime)
        : station_(station), random_(random), perMille_(perMille), slotTime_(slotTime) {}

    void receive(ByteView bytes, BitTime now) override { station_.receive(bytes, now); }
    Bytes poll(BitTime now) override;
    BitTime deadline() const override { return std::min(station_.deadline(), heldUntil_); }

private:
    Station& station_;
    std::mt19937& random_;
    const int& perMille_;
    BitTime slotTime_;
    Bytes held_;
    BitTime heldUntil_ = kNever;
};

/// Three masters with real habits, 120 slaves and FMS connections, under seeded faults. Buswright is their guest behind
/// an adapter, and writes DP-V1 records. The soak watches what must hold throughout, and a referee that we do no harm.
class Soak {
public:
    explicit Soak(std::uint32_t seed);

    /// With a new fault every quarter of a second.
    void suffer(std::chrono::seconds time);
    /// Ends every fault. False unless all slaves then exchange data, and FMS and DP-V1 work, within half a minute.
    bool recover();

    QStringList violations;
    std::map<QString, std::int64_t> counts; ///< of faults, and of what has worked

private:
    void addSlave(const core::Station& station, const core::Compiled& compiled);
    void addFms(const core::Station& station, auto&... link);
    void addGuest(const core::Project& project);
    void injectFault();
    void mend();
    void pass(std::chrono::milliseconds time);
    void watchTokens();
    void watchOutputs();
    void watchInputs(const dp::Class1Master& master);
    void noteWrite(const QString& service, int station, ByteView data);
    Bytes nextWrite(int station);
    Task<> keepWritingFms(int client, int cref, int server);
    Task<> keepWritingRecords(fdl::Master& master);
    bool isWhole();
    void violate(const QString& what);
    BitTime bitsOf(std::chrono::milliseconds time) const { return toBitTime(time, parameters_.rate); }

    std::mt19937 random_;
    fdl::Parameters parameters_;
    BitTime watchdog_;
    int replyFaultsPerMille_ = 0;
    sim::Bus bus_;
    std::optional<sim::HarmReferee> referee_;
    std::list<sim::DpMaster> masters_;
    std::optional<fdl::Master> guest_;
    std::optional<BehindAdapter> computer_;
    std::map<int, sim::DpSlave> slaves_;
    std::list<Unreliable> taps_;
    std::optional<sim::DpSlave> twin_;
    std::map<int, fms::Stack> stacks_;
    std::list<Task<>> users_;

    std::set<const Station*> unplugged_;
    std::map<Address, BitTime> inClearSince_;
    BitTime oneTokenAt_;
    std::uint32_t writes_ = 0;
    std::set<Bytes> applied_;
};

} // namespace bw::test
