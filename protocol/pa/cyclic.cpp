#include "protocol/pa/cyclic.h"

#include "protocol/dp/identifiers.h"

#include <algorithm>
#include <array>

namespace bw::pa {
namespace {

/// What a bit of an identifier's mask selects. The data comes in the order of this table.
struct Part {
    Block block;
    std::uint8_t bit;
    std::string_view name;
    bool isOutput = false;
};

constexpr auto kParts = std::to_array<Part>({
    {Block::AnalogInput, 0x01, "OUT"},
    {Block::DiscreteInput, 0x01, "OUT_D"},
    {Block::Totalizer, 0x01, "TOTAL"},
    {Block::Totalizer, 0x02, "SET_TOT", true},
    {Block::Totalizer, 0x04, "MODE_TOT", true},
    {Block::AnalogOutput, 0x02, "SP", true},
    {Block::AnalogOutput, 0x01, "READBACK"},
    {Block::AnalogOutput, 0x04, "RCAS_IN", true},
    {Block::AnalogOutput, 0x08, "RCAS_OUT"},
    {Block::AnalogOutput, 0x20, "POS_D"},
    {Block::AnalogOutput, 0x10, "CHECK_BACK"},
    {Block::DiscreteOutput, 0x02, "SP_D", true},
    {Block::DiscreteOutput, 0x01, "READBACK_D"},
    {Block::DiscreteOutput, 0x04, "RCAS_IN_D", true},
    {Block::DiscreteOutput, 0x08, "RCAS_OUT_D"},
    {Block::DiscreteOutput, 0x10, "CHECK_BACK"},
});

struct Form {
    Bytes start;
    Block block;
    std::uint8_t mask;
};

std::optional<Form> formOf(ByteView cfg) {
    using enum Block;
    static const std::vector<Form> forms{
        {{0x94}, AnalogInput, 0x01},
        {{0x42, 0x84, 0x08, 0x05}, AnalogInput, 0x01},
        {{0x91}, DiscreteInput, 0x01},
        {{0xA1}, DiscreteOutput, 0x02},
        {{0xA4}, AnalogOutput, 0x02},
        {{0x82, 0x84, 0x08, 0x05}, AnalogOutput, 0x02},
        {{0x96, 0xA4}, AnalogOutput, 0x23},
        {{0xC6, 0x84, 0x86}, AnalogOutput, 0x23},
        {{0x92, 0xA4}, AnalogOutput, 0x12},
        {{0xC3, 0x84, 0x82}, AnalogOutput, 0x12},
        {{0x99, 0xA4}, AnalogOutput, 0x33},
        {{0xC7, 0x84, 0x89}, AnalogOutput, 0x33},
        {{0xB4}, AnalogOutput, 0x0C},
        {{0xC4, 0x84, 0x84}, AnalogOutput, 0x0C},
        {{0x97, 0xA4}, AnalogOutput, 0x1C},
        {{0xC5, 0x84, 0x87}, AnalogOutput, 0x1C},
        {{0x9E, 0xA9}, AnalogOutput, 0x3F},
        {{0xCB, 0x89, 0x8E}, AnalogOutput, 0x3F},
        {{0x41, 0x84, 0x85}, Totalizer, 0x01},
        {{0xC1, 0x80, 0x84, 0x85}, Totalizer, 0x03},
        {{0xC1, 0x81, 0x84, 0x85}, Totalizer, 0x07},
    };
    for (const Form& form : forms) {
        if (cfg.size() >= form.start.size() && std::ranges::equal(cfg.first(form.start.size()), form.start)) {
            return form;
        }
    }
    // The others end in a mask. Those of a multi-variable device name their block before it.
    constexpr std::array kByCode{AnalogInput, AnalogOutput, DiscreteInput, DiscreteOutput, Totalizer};
    const ByteView identifier = dp::firstIdentifier(cfg);
    if (identifier.size() < 4 || (identifier.back() & 0x80) == 0) {
        return std::nullopt;
    }
    const std::size_t code = identifier[identifier.size() - 2] - 0x81U;
    if (identifier[0] == 0xC1) {
        return Form{{}, DiscreteOutput, identifier.back()};
    }
    return (identifier[0] & 0x3F) == 2 && code < kByCode.size()
               ? std::optional(Form{{}, kByCode.at(code), identifier.back()})
               : std::nullopt;
}

} // namespace

std::vector<Cyclic> cyclicBlocksIn(ByteView cfg) {
    std::vector<Cyclic> blocks;
    dp::Configuration before;
    for (std::size_t at = 0; at < cfg.size(); before = dp::decodeConfiguration(cfg.first(at))) {
        const ByteView rest = cfg.subspan(at);
        const auto form = formOf(rest);
        const std::size_t length = std::max(dp::firstIdentifier(rest).size(), form ? form->start.size() : 0);
        at += length;
        if (!form) {
            continue;
        }
        Cyclic block{form->block, before.identifiers};
        dp::Configuration end = before;
        for (const Part& part : kParts) {
            if (part.block == form->block && (form->mask & part.bit) != 0) {
                const Parameter* parameter = parameterNamed(part.block, part.name);
                int& offset = part.isOutput ? end.outputBytes : end.inputBytes;
                (part.isOutput ? block.outputs : block.inputs).push_back({parameter, offset});
                offset += static_cast<int>(lengthOf(parameter->type));
            }
        }
        const dp::Configuration stated = dp::decodeConfiguration(cfg.first(at));
        if (stated.complete && stated.inputBytes == end.inputBytes && stated.outputBytes == end.outputBytes) {
            blocks.push_back(std::move(block));
        }
    }
    return blocks;
}

} // namespace bw::pa
