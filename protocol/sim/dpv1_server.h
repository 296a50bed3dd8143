#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/dpv1/identification.h"
#include "protocol/fdl/slave.h"
#include "protocol/sim/application.h"

namespace bw::sim {

/// Which records a simulated slave offers, and how long they take.
struct RecordProfile {
    bool takesDpv1Status = true; ///< its first user bytes can switch MS1 and the alarms on
    std::optional<dpv1::Limits> class1 = dpv1::Limits();
    std::optional<dpv1::Limits> class2 = dpv1::Limits();
    int connections = 3;
    /// An Initiate with a timeout below the response time is aborted, as some stacks do. Others abort only a late job.
    bool insistsOnTimeout = false;
};

/// The DP-V1 part of a simulated slave. A GSD file says nothing about records, so each slot keeps whatever is written
/// to it, and has its I&M data.
class Dpv1Server {
public:
    /// The keys of `devices` are the slave's slot numbers.
    Dpv1Server(fdl::Slave& link, BaudRate rate, std::map<std::uint8_t, dpv1::Identification> devices,
               const RecordProfile& profile);
    Dpv1Server(const Dpv1Server&) = delete;
    Dpv1Server& operator=(const Dpv1Server&) = delete;

    /// Opens MS1 to `owner`, or closes MS1 if `owner` is empty.
    void setOwner(std::optional<Address> owner);
    /// Ends every connection, as after a loss of power.
    void restart();
    void setDevices(std::map<std::uint8_t, dpv1::Identification> devices) { devices_ = std::move(devices); }
    /// A record takes a hundredth of the response time, and nine tenths of it on a slow slave.
    void setSlow(bool isSlow) { isSlow_ = isSlow; }
    bool setRecord(dpv1::Place place, Bytes data);

    /// Is asked first for every record that `setRecord` has not set.
    std::function<std::optional<Application::Answer>(const dpv1::Record&)> onRecord;
    /// Called with the data when a master writes a record.
    std::function<void(ByteView)> onWrite = [](ByteView) {};
    /// Called when a master acknowledges an alarm. Returns whether the slave had raised that alarm; if not, it has
    /// closed MS1.
    std::function<bool(dpv1::AlarmAck)> onAlarmAck;

private:
    struct Connection {
        Address master;
        BitTime timeout = kNever;
        BitTime lastHeard{};
        Bytes answer{};
        BitTime answerReady{};
        std::optional<int> chosenIdentification{};
    };

    fdl::Reply onInitiate(const fdl::Frame& request);
    fdl::Reply onRequest(Sap sap, const fdl::Frame& request);
    void takeRequest(Sap sap, const dpv1::Pdu& pdu);
    void takeJob(Connection& connection, const dpv1::Record& request, const std::optional<dpv1::Limits>& limits);
    void close(Sap sap);
    void open(Sap sap, Connection connection);
    bool hasExpired(const Connection& connection) const {
        return link_.now() > connection.lastHeard + connection.timeout;
    }
    dpv1::Pdu serve(Connection& connection, const dpv1::Record& request);
    dpv1::Pdu serveIdentification(Connection& connection, const dpv1::Record& request);

    fdl::Slave& link_;
    BaudRate rate_;
    RecordProfile profile_;
    bool isSlow_ = false;
    std::map<std::uint8_t, dpv1::Identification> devices_;
    std::map<dpv1::Place, Bytes> records_;
    std::map<Sap, Connection> connections_; ///< The MS2 connections and the MS1 channel.
};

} // namespace bw::sim
