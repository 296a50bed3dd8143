#include "core/devices/gsd_analysis.h"

#include "core/base/text.h"
#include "core/devices/gsd_check.h"
#include "gsd/grammar.h"

#include <algorithm>
#include <utility>

namespace bw::core {
namespace {

using Entries = std::vector<std::pair<QString, gsd::Span>>;

bool covers(gsd::Span span, std::uint32_t offset) {
    return span.length > 0 && offset >= span.offset && offset <= span.end();
}

std::optional<gsd::Span> parameterAt(const gsd::Device& device, const gsd::Unit& unit, std::uint32_t offset) {
    for (const gsd::ParameterBlock* block : {&unit.prm, &unit.safetyPrm, &unit.extendedPrm}) {
        for (const gsd::Write& write : block->writes) {
            if (covers(write.span, offset) && write.parameter && device.parameter(*write.parameter)) {
                return device.parameter(*write.parameter)->span;
            }
        }
    }
    return std::nullopt;
}

void addDiagnosis(Entries& entries, const gsd::DiagnosisTexts& texts, const QString& prefix) {
    if (!texts.whenSet.empty()) {
        entries.emplace_back(prefix + counted(std::ssize(texts.whenSet), tr("%1 bit"), tr("%1 bits")),
                             texts.whenSet.begin()->second.span);
    }
    for (const auto& area : texts.areas) {
        entries.emplace_back(prefix + compose(tr("Bits %1 to %2"), area.firstBit, area.lastBit), area.span);
    }
}

} // namespace

GsdAnalysis::GsdAnalysis(const QString& text)
    : text_(text.toStdString()), lines_(text_), validated_(gsd::validate(text_, lines_, gsd::Notes::All)) {
    for (const gsd::Finding& found : validated_.findings) {
        const Finding& finding = findings_.emplace_back(findingOf(found, lines_));
        if (finding.severity != Severity::Note) {
            marks_.push_back({finding.severity,
                              {*finding.line, *finding.column},
                              lines_.positionOf(found.span.end()),
                              finding.message});
        }
    }
    makeOutline();
}

void GsdAnalysis::addSection(const QString& title, const Entries& entries) {
    if (!entries.empty()) {
        Section& section = outline_.emplace_back(title);
        for (const auto& [text, span] : entries) {
            section.entries.push_back({text, lines_.lineOf(span.offset)});
        }
    }
}

void GsdAnalysis::makeOutline() {
    Entries entries;
    for (const gsd::Setting& setting : device().settings.all()) {
        entries.emplace_back(toText(setting.keyword->name), setting.span);
    }
    addSection(tr("Device"), std::exchange(entries, {}));
    for (const auto& [number, labels] : device().labels) {
        entries.emplace_back(compose("%1  %2", number, labels.texts.empty() ? "" : labels.texts.begin()->second),
                             labels.span);
    }
    addSection(tr("Labels"), std::exchange(entries, {}));
    for (const auto& [number, parameter] : device().parameters) {
        entries.emplace_back(compose("%1  %2", number, parameter.name), parameter.span);
    }
    addSection(tr("Parameters"), std::exchange(entries, {}));
    for (const gsd::Module& module : device().modules) {
        entries.emplace_back(toText(module.name), module.span);
    }
    addSection(tr("Modules"), std::exchange(entries, {}));
    for (const gsd::Slot& slot : device().slotRules) {
        entries.emplace_back(compose("%1  %2", slot.number, slot.name), slot.span);
    }
    addSection(tr("Slots"), std::exchange(entries, {}));
    addDiagnosis(entries, device().diagnosis, {});
    for (const auto& [type, texts] : device().typedDiagnosis) {
        addDiagnosis(entries, texts, compose(tr("Type %1: "), type));
    }
    addSection(tr("Diagnosis"), entries);
}

std::optional<gsd::Span> GsdAnalysis::slotModuleAt(std::uint32_t offset) const {
    const auto slot =
        std::ranges::find_if(device().slotRules, [&](const gsd::Slot& rule) { return covers(rule.span, offset); });
    if (slot == device().slotRules.end()) {
        return std::nullopt;
    }
    gsd::Statement statement;
    std::size_t start = slot->span.offset;
    gsd::readStatement(text_, start, statement);
    const auto value = std::ranges::find_if(
        statement.values, [&](const gsd::Value& each) { return !each.isText() && covers(each.span, offset); });
    const gsd::Module* module = device().moduleByReference(
        value == statement.values.end() ? slot->defaultModule : static_cast<int>(value->number()));
    return module ? std::optional(module->span) : std::nullopt;
}

std::optional<int> GsdAnalysis::definitionAt(gsd::Position position) const {
    const std::uint32_t offset = lines_.offsetOf(position);
    std::optional<gsd::Span> target = parameterAt(device(), device(), offset);
    for (auto module = device().modules.begin(); !target && module != device().modules.end(); ++module) {
        target = parameterAt(device(), *module, offset);
    }
    for (const auto& [number, parameter] : device().parameters) {
        if (covers(parameter.labelsSpan, offset) && parameter.labels && device().labels.contains(*parameter.labels)) {
            target = device().labels.at(*parameter.labels).span;
        }
    }
    target = target ? target : slotModuleAt(offset);
    return target ? std::optional(lines_.lineOf(target->offset)) : std::nullopt;
}

} // namespace bw::core
