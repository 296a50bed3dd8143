#pragma once

#include "protocol/fma7/crl_codec.h"
#include "protocol/fma7/pdu.h"

#include <map>

namespace bw::fma7 {

constexpr int kMostEntries = 513; ///< Includes the default management connection.

/// A station's stored CRL, with the state machines that read and load it (EN 50170-7-2, 4.5.1.4 and 4.5.1.5).
///
/// As in a device with room for one list, a load overwrites the old one from the header on. If it fails, the station
/// has only its management connection until another load succeeds.
class CrlManager {
public:
    /// The station that works by the CRL.
    class Host {
    public:
        Host() = default;
        Host(const Host&) = delete;
        Host& operator=(const Host&) = delete;
        virtual ~Host() = default;

        /// Releases and locks every relationship but the default management connection.
        virtual void disable() = 0;
        virtual void enable(const lli::Crl& crl) = 0;
        virtual bool isManagementOpen() const = 0;
        virtual Dynamic dynamicOf(const lli::Entry& entry) const = 0;
    };

    CrlManager(Host& host, bool onMaster) : host_(host), onMaster_(onMaster) {}

    /// Sets the CRL that the station has when it is switched on.
    void preset(const lli::Crl& crl, const lli::Wire& wire = {});
    const lli::Crl& crl() const { return crl_; }

    /// Returns a packed entry, or the header for CREF 0. The dynamic part is left out if the result would exceed `room`
    /// octets.
    Checked<Bytes> read(int cref, int room);
    Checked<> initiateLoad();
    Checked<> load(ByteView packed, Origin origin);
    Checked<> terminateLoad();

    /// Returns the numbers of the state machine transitions that the last service took.
    const std::vector<int>& lastTransitions() const { return trail_; }

private:
    void take(int transition) { trail_.push_back(transition); }
    /// Takes a transition that ends the load.
    std::unexpected<Error> giveUp(int transition, Error error);

    Checked<> loadHeader(ByteView packed);
    Checked<> loadEntry(ByteView packed, int cref, Origin origin);
    Checked<> objectionOfLli(const lli::Entry& entry, Origin origin) const;
    Checked<> enableFms() const;
    Checked<> enableLli() const;

    Host& host_;
    bool onMaster_;
    lli::Wire wire_;
    bool loading_ = false; ///< CRL-LOADER-ACTIVE; the other states pass within a call
    std::optional<int> lastLoaded_;
    int announced_ = 0; ///< the header's number of entries
    lli::Crl crl_;
    std::map<int, lli::User> known_; ///< the CREFs that FMS or FMA7 has, which LLI may have refused
    /// The job timer of each CREF. FMA7 does not transfer them, so they are kept across a load.
    std::map<int, int> jobTimers_;
    std::vector<int> trail_;
};

} // namespace bw::fma7
