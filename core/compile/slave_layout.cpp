#include "core/compile/slave_layout.h"

#include "core/base/text.h"
#include "core/compile/field_values.h"
#include "core/compile/station_findings.h"
#include "core/compile/status_bytes.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <ranges>

namespace bw::core {
namespace {

using gsd::Key;
using gsd::Part;

QString unknownModuleText(const PluggedModule& plugged, const GsdFile& file, bool withHint) {
    if (plugged.reference) {
        return compose(tr("%1 has no module with the reference %2."), file.name, *plugged.reference);
    }
    QStringList names;
    constexpr std::size_t kMostCandidates = 2000;
    for (const gsd::Module& module : file.device.modules | std::views::take(withHint ? kMostCandidates : 0)) {
        names << toText(module.name);
    }
    return compose(tr("%1 has no module \"%2\"."), file.name, plugged.name) + suggestion(plugged.name, names);
}

/// Returns the values of the fields of the module that is the last of `layout` so far.
gsd::FieldValues moduleValues(const Station& slave, const SlaveLayout& layout, const StationFindings& findings) {
    const gsd::Device& device = slave.gsd->device;
    const SlaveLayout::Slot& slot = layout.modules.back();
    const auto fields = gsd::fieldsOf(device, *slot.module);
    auto values = resolveValues(device, fields, slave.dp.modules[layout.modules.size() - 1].parameters, findings);
    for (const gsd::Field& field : fields) {
        if (field.parameter->isSlotNumber()) {
            // Some files leave Modul_Offset at 0, and show by the parameter's range that they count from 1.
            values[field.key] =
                device.slotNumber(slot.identifier) + (field.parameter->accepts(device.slotNumber(0)) ? 0 : 1);
        }
    }
    return values;
}

void addSlot(SlaveLayout& layout, int number, const gsd::Module* module, ByteView cfg) {
    const SlaveLayout::Slot* last = layout.modules.empty() ? nullptr : &layout.modules.back();
    const int identifier = last ? last->identifier + dp::decodeConfiguration(last->cfg).identifiers : 0;
    layout.modules.push_back({number, module, toBytes(cfg), identifier});
    bw::append(layout.cfg, cfg);
}

/// Lays the parameter bytes of a device and its modules end to end.
class Assembler {
public:
    Assembler(const gsd::Device& device, SlaveLayout& layout) : device_(device), layout_(layout) {}

    void add(std::optional<std::size_t> position, const gsd::Unit& unit, Part part, ByteView bytes) {
        Bytes& telegram = telegramOf(part);
        if (!bytes.empty() && (part != Part::Extended || device_.settings.flag(Key::ExtPrmSap))) {
            layout_.pieces.push_back({position, &unit, part, telegram.size(), bytes.size()});
            bw::append(telegram, bytes);
        }
    }

    void addModules(const std::vector<gsd::FieldValues>& values, std::initializer_list<Part> parts) {
        for (std::size_t position = 0; position < values.size(); ++position) {
            SlaveLayout::Slot& slot = layout_.modules[position];
            for (const Part part : slot.module ? parts : std::initializer_list<Part>()) {
                Bytes bytes = gsd::buildBytes(device_, *slot.module, part, values[position]);
                if (part == Part::Safety) {
                    profisafe::seal(bytes);
                    slot.safety = profisafe::decode(bytes);
                }
                add(position, *slot.module, part, bytes);
            }
        }
    }

    /// The joker block that is to follow the device's own blocks, unless those already have one.
    const gsd::Jokerblock* jokerFor(Part part) {
        using enum gsd::Jokerblock::Location;
        const bool isExtended = part == Part::Extended;
        const auto joker = std::ranges::find_if(device_.jokerblocks, [&](const gsd::Jokerblock& block) {
            return (block.location == SecondTelegram) == isExtended;
        });
        const auto blocks = dp::blocksIn(telegramOf(part), isExtended ? 0 : dp::kDpv1StatusBytes);
        const bool isOpen = blocks && (blocks->empty() || !blocks->back().isJoker());
        const bool isSent = !isExtended || device_.settings.flag(Key::ExtPrmSap);
        return device_.settings.flag(Key::Jokerblock) && joker != device_.jokerblocks.end() && isOpen && isSent
                   ? &*joker
                   : nullptr;
    }

    void addHeader(const gsd::Jokerblock* joker, Part part) {
        if (joker) {
            bw::append(telegramOf(part), Bytes{dp::PrmBlock::kJoker, joker->type, joker->slot, 0});
        }
    }

private:
    Bytes& telegramOf(Part part) { return part == Part::Extended ? layout_.extPrm : layout_.userPrm; }

    const gsd::Device& device_;
    SlaveLayout& layout_;
};

void layOutFromGsd(const Station& slave, SlaveLayout& layout) {
    const gsd::Device& device = slave.gsd->device;
    const StationFindings findings(slave, layout.findings);
    const auto ownValues = resolveValues(device, gsd::fieldsOf(device, device), slave.dp.parameters, findings);
    std::vector<gsd::FieldValues> values;
    for (const PluggedModule& plugged : slave.dp.modules) {
        const StationFindings inSlot = findings.inSlot(values.size());
        const gsd::Module* module = plugged.findIn(device);
        addSlot(layout, slave.slotNumber(values.size()), module, module ? ByteView(module->cfg) : ByteView());
        values.push_back(module ? moduleValues(slave, layout, inSlot) : gsd::FieldValues());
        if (!module) {
            inSlot.error(Rule::ModuleUnknown, "modules", unknownModuleText(plugged, *slave.gsd, inSlot.wantsHints()));
        }
    }
    Bytes own = gsd::buildDeviceBytes(device, ownValues);
    applyStatusBits(slave, layout, own);

    Assembler assembler(device, layout);
    assembler.add({}, device, Part::Plain, own);
    if (const gsd::Jokerblock* joker = assembler.jokerFor(Part::Plain)) {
        assembler.addModules(values, {Part::Safety}); // a joker block may not hold F-parameters
        assembler.addHeader(joker, Part::Plain);
        assembler.addModules(values, {Part::Plain});
    } else {
        assembler.addModules(values, {Part::Plain, Part::Safety}); // unconfirmed: this order within a module
    }
    assembler.add({}, device, Part::Extended, gsd::buildBytes(device, device, Part::Extended, ownValues));
    assembler.addHeader(assembler.jokerFor(Part::Extended), Part::Extended);
    assembler.addModules(values, {Part::Extended});

    const std::uint8_t status = own.size() < dp::kDpv1StatusBytes ? 0 : own[0];
    layout.hasDpv1On = device.settings.flag(Key::Dpv1Slave) && (status & dp::kDpv1Enable) != 0;
    layout.isFailSafe =
        slave.dp.failSafe.value_or(anyUnitSets(device, layout, Key::FailSafeRequired) ||
                                   (device.settings.flag(Key::FailSafe) && (status & dp::kDpv1FailSafe) != 0));
}

void layOutRawBytes(const Station& slave, SlaveLayout& layout) {
    layout.userPrm = slave.dp.userPrm;
    layout.extPrm = slave.dp.extPrm;
    if (slave.dp.watchdogBase1Ms == true && !layout.userPrm.empty()) {
        layout.userPrm[0] |= dp::kDpv1WatchdogBase1Ms;
    }
    for (ByteView rest = slave.dp.cfg; !rest.empty(); rest = rest.subspan(layout.modules.back().cfg.size())) {
        addSlot(layout, slave.slotNumber(layout.modules.size()), nullptr, dp::firstIdentifier(rest));
    }
    for (const dp::PrmBlock& block : profisafe::blocksAmong(layout.userPrm)) {
        if (const auto safety = profisafe::decode(block.bytes);
            safety->slot >= 1 && safety->slot <= std::ssize(layout.modules)) {
            layout.modules[safety->slot - 1].safety = safety;
        }
    }
    layout.hasDpv1On = dp::looksLikeDpv1(layout.userPrm);
    layout.isFailSafe = slave.dp.failSafe.value_or(layout.hasDpv1On && (layout.userPrm[0] & dp::kDpv1FailSafe) != 0);
}

} // namespace

ByteView SlaveLayout::Piece::in(ByteView userData, ByteView extData) const {
    const ByteView telegram = part == Part::Extended ? extData : userData;
    return offset + length <= telegram.size() ? telegram.subspan(offset, length) : ByteView();
}

ByteView SlaveLayout::bytesOf(std::optional<std::size_t> position, Part part) const {
    const auto piece = std::ranges::find_if(
        pieces, [&](const Piece& known) { return known.position == position && known.part == part; });
    return piece == pieces.end() ? ByteView() : piece->in(userPrm, extPrm);
}

const SlaveLayout::Slot* SlaveLayout::slotOfIdentifier(int identifier) const {
    for (const Slot& slot : modules) {
        identifier -= dp::decodeConfiguration(slot.cfg).identifiers;
        if (identifier < 0) {
            return &slot;
        }
    }
    return nullptr;
}

SlaveLayout layOut(const Station& slave) {
    SlaveLayout layout;
    if (slave.gsd) {
        layOutFromGsd(slave, layout);
    } else {
        layOutRawBytes(slave, layout);
    }
    layout.lengths = dp::decodeConfiguration(layout.cfg);
    return layout;
}

bool anyUnitSets(const gsd::Device& device, const SlaveLayout& layout, Key flag) {
    return device.settings.flag(flag) || std::ranges::any_of(layout.modules, [&](const SlaveLayout::Slot& slot) {
               return slot.module && slot.module->settings.flag(flag);
           });
}

} // namespace bw::core
