#pragma once

#include "protocol/pa/cyclic.h"
#include "protocol/pa/directory.h"
#include "protocol/sim/application.h"

namespace bw::sim {

/// A PA instrument with a directory, a physical block, a transducer block, and a function block for each one that its
/// identifiers name.
class Instrument final : public Application {
public:
    struct Plate {
        std::string tag;
        std::string device;
        std::string serialNumber;
    };

    Instrument(const Plate& plate, std::vector<pa::Cyclic> functions);

    /// Sets what its inputs and totalizers measure, in their order. False if it has fewer.
    bool measure(const std::vector<float>& values);

    void run(Seconds time, ByteView outputs, Bytes& inputs) override;
    std::optional<Answer> serve(const dpv1::Record& request) override;
    std::uint16_t ident(std::uint16_t ofVendor) const override;

private:
    struct Block {
        pa::Entry entry;
        std::map<std::string_view, Bytes> values{}; ///< by the parameter's name
        float measured = 0;

        bool isIn(pa::Mode mode) const { return values.at("TARGET_MODE")[0] == mode; }
    };

    void addBlock(pa::Block kind, dpv1::Place start);
    static void calculate(Block& block);
    Answer write(Block& block, const pa::Parameter& parameter, const Bytes& data);

    std::vector<pa::Cyclic> functions_;
    std::vector<Block> blocks_; ///< The physical block, the transducer block, and one for each of `functions_`.
    std::map<dpv1::Place, Bytes> directory_;
};

} // namespace bw::sim
