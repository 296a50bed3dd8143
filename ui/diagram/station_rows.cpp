#include "ui/diagram/station_rows.h"

#include "core/base/text.h"
#include "ui/common/document.h"
#include "ui/common/row_model.h"
#include "ui/online/online_controller.h"

#include <QAbstractItemView>
#include <QCoreApplication>

namespace bw::ui {
namespace {

constexpr QLatin1StringView kStationKey("station:");

Document::Subject stationAt(QModelIndex index) {
    for (; index.isValid(); index = index.parent()) {
        if (const QString key = index.siblingAtColumn(0).data(RowModel::kKeyRole).toString();
            key.startsWith(kStationKey)) {
            return static_cast<core::StationId>(key.mid(kStationKey.size()).toInt());
        }
    }
    return std::nullopt;
}

} // namespace

QString rowKeyOf(core::StationId station) {
    return kStationKey + QString::number(static_cast<int>(station));
}

StandingLook stateOf(const core::Station& station, const Document& document, const OnlineController& online) {
    const auto& plant = online.plant();
    if (const core::SlaveView* live = plant ? plant->at(station.address) : nullptr) {
        return lookOf(*live);
    }
    if (plant && plant->mode && station.address == online.connection().address.value()) {
        return {"own", Tone::Accent, core::textOf(*plant->mode)};
    }
    if (const auto& list = online.liveList()) {
        return lookAt(station.address, *list, document.project());
    }
    core::Findings own = document.compiled().findings;
    std::erase_if(own, [&](const core::Finding& finding) {
        return finding.stationId != station.id || finding.severity == core::Severity::Note;
    });
    if (!own.empty()) {
        return {nameOf(own.front().severity), toneOf(own.front().severity), summaryOf(own)};
    }
    const core::CompiledSlave* slave = document.compiled().find(station.id);
    const auto count = std::ssize(station.fms.crl.entries);
    const QString entries =
        count == 0 ? QString() : core::compose(QCoreApplication::translate("bw::ui", "CRL entries: %1"), count);
    return {{},
            Tone::Muted,
            slave ? core::compose(QCoreApplication::translate("bw::ui", "Bytes in: %1, out: %2"),
                                  slave->layout.lengths.inputBytes, slave->layout.lengths.outputBytes)
                  : entries};
}

void shareSelection(QAbstractItemView& view, RowModel& model, Document& document) {
    QObject::connect(view.selectionModel(), &QItemSelectionModel::currentChanged, &view,
                     [&](const QModelIndex& current) {
                         if (view.hasFocus()) { // otherwise the change comes from a removed row
                             document.select(stationAt(current));
                         }
                     });
    QObject::connect(&view, &QAbstractItemView::pressed, &view,
                     [&](const QModelIndex& index) { document.select(stationAt(index)); });
    const auto follow = [&] {
        if (stationAt(view.currentIndex()) != document.selection()) {
            view.setCurrentIndex(document.selection() ? model.indexOf(rowKeyOf(*document.selection())) : QModelIndex());
        }
    };
    QObject::connect(&document, &Document::selectionChanged, &view, follow);
    QObject::connect(&document, &Document::changed, &view, follow, Qt::QueuedConnection);
}

} // namespace bw::ui
