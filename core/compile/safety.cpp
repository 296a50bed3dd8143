#include "core/compile/safety.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"
#include "gsd/profisafe.h"

#include <algorithm>

namespace bw::core {

Findings checkSafety(const Project& project, std::span<const CompiledSlave> slaves) {
    Findings all;
    std::map<int, QString> owners; // by F_Dest_Add
    for (const CompiledSlave& slave : slaves) {
        for (std::size_t position = 0; position < slave.layout.modules.size(); ++position) {
            const SlaveLayout::Slot& slot = slave.layout.modules[position];
            if (!slot.safety) {
                continue;
            }
            const Station& station = *project.find(slave.id);
            const StationFindings findings = StationFindings(station, all).inSlot(position);
            findings.add(Severity::Note, Rule::ModuleProfisafe, "modules",
                         tr("this is a PROFIsafe module. Buswright is no F-host, so with Buswright as master it stays "
                            "passivated."));
            if (slot.module && !hasFittingDefaultCrc(station.gsd->device, *slot.module)) {
                findings.warning(Rule::FCrcDoubtful, "parameters",
                                 tr("the F_Par_CRC in its GSD file does not follow the rule that Buswright knows, so "
                                    "the module may refuse ours."));
            }
            const auto [owner, isFirst] = owners.emplace(
                slot.safety->destination, compose(tr("station %1, slot %2"), station.address, slot.number));
            if (!isFirst) {
                findings.error(Rule::FAddressDoubled, "parameters",
                               compose(tr("its F_Dest_Add, %1, is also that of %2. Give each F-module the address of "
                                          "its own switches."),
                                       owner->first, owner->second));
            }
        }
    }
    return all;
}

std::vector<std::size_t> safetyStatusBytes(const SlaveLayout& layout) {
    std::vector<std::size_t> places;
    std::size_t end = 0;
    for (const SlaveLayout::Slot& slot : layout.modules) {
        const int length = dp::decodeConfiguration(slot.cfg).inputBytes;
        end += length;
        if (slot.safety && length >= slot.safety->trailerLength()) {
            places.push_back(end - slot.safety->trailerLength());
        }
    }
    return places;
}

Result<> checkNoSafetyOutputs(const Station& slave, ByteView outputs) {
    for (const SlaveLayout::Slot& slot : layOut(slave).modules) {
        const std::size_t length = std::min<std::size_t>(dp::decodeConfiguration(slot.cfg).outputBytes, outputs.size());
        if (slot.safety && std::ranges::any_of(outputs.first(length), [](std::uint8_t byte) { return byte != 0; })) {
            return failure(compose(
                tr("%1 has a PROFIsafe module in slot %2. Buswright is no F-host, and keeps its outputs at zero."),
                slave.label(), slot.number));
        }
        outputs = outputs.subspan(length);
    }
    return {};
}

} // namespace bw::core
