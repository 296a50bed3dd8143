#pragma once

#include "protocol/fdl/frame.h"

#include <array>
#include <string>

/// The data of the Ident and LSAP status replies.
///
/// Unconfirmed: the order of the fields in both. It is known from host interfaces, not from the wire, and one of those
/// lists Ident as hardware, controller, vendor, software. Each order stands once, in management.cpp.
namespace bw::fdl {

struct Identity {
    std::string vendor;
    std::string controller;
    std::string hardware;
    std::string software;

    bool operator==(const Identity&) const = default;
};

Bytes encode(const Identity& identity);
std::optional<Identity> decodeIdentity(ByteView data);

enum class Service : std::uint8_t { Sda = 0, Sdn = 1, Srd = 3, Csrd = 5 };
enum class Role : std::uint8_t { Initiator, Responder, Both, Off };

inline constexpr std::array kServices{Service::Sda, Service::Sdn, Service::Srd, Service::Csrd};

struct LsapStatus {
    Address access = kBroadcast; ///< the one station that may use the SAP, or all
    std::array<Role, kServices.size()> roles{Role::Off, Role::Off, Role::Off, Role::Off}; ///< in the order of kServices

    bool operator==(const LsapStatus&) const = default;
};

Bytes encode(const LsapStatus& status);
std::optional<LsapStatus> decodeLsapStatus(ByteView data);

} // namespace bw::fdl
