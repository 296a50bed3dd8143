#pragma once

#include "protocol/fms/pdu.h"
#include "protocol/lli/crl.h"

/// The bodies of the FMS services, and their codecs. A decoder returns nothing for a malformed body.
namespace bw::fms {

/// The engine's numbers for the bits of "features supported" that are not confirmed.
enum FeatureBit : std::uint8_t {
    // clang-format off
    ReadWithType = 12, WriteWithType, PhysRead, PhysWrite, Reports, ReportsWithType, VariableLists,
    EventsWithType = 20, AcknowledgeEvent, AlterEventMonitoring, ByName,
    // clang-format on
};

/// The features that this stack acts on. Status, Identify and short GetOD need none.
enum Feature : lli::Services {
    LongGetOd = 1 << 0,
    Reading = 1 << 10,
    Writing = 1 << 11,
    Reporting = 1 << Reports,
    Notifying = 1 << 19,
    Naming = 1 << ByName,
};

constexpr std::size_t kFeatureOctets = 6;

/// Encodes the six octets of "features supported": 24 client bits and then 24 server bits. Bit 0 is the highest bit of
/// the first octet.
Bytes encodeFeatures(lli::Services client, lli::Services server);
std::pair<lli::Services, lli::Services> decodeFeatures(ByteView octets);

/// The PDU sizes and services that one end offers in Initiate.
struct Context {
    int sendHigh = 0;
    int send = 0;
    int receiveHigh = 0;
    int receive = 0;
    lli::Services client = 0;
    lli::Services server = 0;

    static Context of(const lli::Entry& entry);
    bool sizesFit(const Context& other) const;
    bool servicesFit(const Context& other) const {
        return (client & ~other.server) == 0 && (other.client & ~server) == 0;
    }

    bool operator==(const Context&) const = default;
};

/// How one end identifies itself in Initiate. The positive answer to Initiate holds nothing else.
struct Credentials {
    int odVersion = 0;
    int profile = 0;
    bool protection = false;
    int password = 0;
    int groups = 0;

    bool operator==(const Credentials&) const = default;
};

struct InitiateRequest {
    Credentials credentials;
    Context context;
};

struct InitiateError {
    enum Code : std::uint8_t { Other, PduSize, Feature, OdVersion, Denied, Password, Profile };

    int code = Other;
    Context context{}; ///< The context of the end that refused.
    bool ours = false; ///< Whether it was this end that refused.

    bool operator==(const InitiateError&) const = default;
};

/// The negative answer to a confirmed service.
struct ServiceError {
    int errorClass = 0;
    int code = 0;
    std::optional<int> additionalCode{};
    std::string text{};

    bool operator==(const ServiceError&) const = default;

    static ServiceError vfdState() { return {1, 0}; }
    static ServiceError pduSize() { return {5, 2}; }
    static ServiceError illegalParameter() { return {5, 5}; }
    static ServiceError denied() { return {6, 3}; }
    static ServiceError attributeInconsistent() { return {6, 5}; }
    static ServiceError unsupported() { return {6, 6}; }
    static ServiceError nonExistent() { return {6, 7}; }
    static ServiceError typeConflict() { return {6, 8}; }
    static ServiceError namesUnsupported() { return {6, 9}; }
};

struct Reject {
    enum Code : std::uint8_t { Other = 0, PduSize = 5 };

    std::uint8_t invokeId = 0;
    int pduType = 0;
    int code = Other;
};

struct Status {
    static constexpr int kLimitedServices = 2;

    int logical = 0;
    int physical = 0;
    Bytes detail{};

    bool operator==(const Status&) const = default;
};

struct Identity {
    std::string vendor{};
    std::string model{};
    std::string revision{};

    bool operator==(const Identity&) const = default;
};

/// An object, or with a subindex from 1 one of its elements.
struct Variable {
    int index = 0;
    int subindex = 0;
    std::string name{}; ///< If it has one, it is addressed by that, and not by its index.

    auto operator<=>(const Variable&) const = default;
};

/// The features that a service on this variable takes.
inline lli::Services featuresFor(const Variable& variable, Feature service) {
    return service | (variable.name.empty() ? lli::Services{0} : Naming);
}

/// The body of Read, Write, InformationReport and EventNotification.
struct Access {
    Variable variable{};
    std::optional<int> eventNumber{};
    std::optional<Bytes> data{};
};

struct OdRequest {
    int index = 0;
    bool longForm = false;
    bool following = false; ///< all from `index` on, as many as fit
};

struct OdResponse {
    std::vector<Bytes> descriptions{};
    bool moreFollows = false;
};

Element encode(const InitiateRequest& request);
Element encode(const Credentials& response);
Element encode(const InitiateError& error);
Element encode(int service, const ServiceError& error);
Element encode(const Reject& reject);
Element encode(const Status& status);
Element encode(const Identity& identity);
Element encode(int service, const Access& access);
Element encode(const OdRequest& request);
Element encode(const OdResponse& response);

std::optional<InitiateRequest> decodeInitiateRequest(const Element& body);
std::optional<Credentials> decodeInitiateResponse(const Element& body);
std::optional<InitiateError> decodeInitiateError(const Element& body);
std::optional<ServiceError> decodeServiceError(const Element& body);
std::optional<Reject> decodeReject(const Element& body);
std::optional<Status> decodeStatus(const Element& body);
std::optional<Identity> decodeIdentity(const Element& body);
std::optional<Access> decodeAccess(const Element& body);
std::optional<OdRequest> decodeOdRequest(const Element& body);
std::optional<OdResponse> decodeOdResponse(const Element& body);

} // namespace bw::fms
