#pragma once

#include "protocol/dpv1/pdu.h"

#include <expected>

namespace bw::sim {

/// What a simulated device does behind its bus interface.
class Application {
public:
    using Seconds = std::chrono::duration<double>;
    /// A record's content, or the code of a dpv1::Refusal.
    using Answer = std::expected<Bytes, std::uint8_t>;

    Application() = default;
    Application(const Application&) = delete;
    Application& operator=(const Application&) = delete;
    virtual ~Application() = default;

    /// Lets time pass with these outputs, and writes the inputs.
    virtual void run(Seconds time, ByteView outputs, Bytes& inputs) = 0;
    /// Empty for a record that is not the application's.
    virtual std::optional<Answer> serve(const dpv1::Record& request) = 0;
    /// The ident number with which the device starts.
    virtual std::uint16_t ident(std::uint16_t ofVendor) const { return ofVendor; }
};

} // namespace bw::sim
