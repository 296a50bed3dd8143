#include "ui/diagram/bus_diagram.h"

#include "core/compile/fms_pairing.h"
#include "core/model/fms_fields.h"
#include "ui/common/mime_types.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/diagram/diagram_view.h"
#include "ui/diagram/station_card.h"
#include "ui/diagram/station_rows.h"
#include "ui/online/history_pane.h"
#include "ui/online/online_controller.h"

#include <QCheckBox>
#include <QDropEvent>
#include <QMimeData>
#include <QSplitter>
#include <QVBoxLayout>

namespace bw::ui {

BusDiagram::BusDiagram(Document& document, OnlineController& online, const QList<QAction*>& stationActions)
    : document_(document),
      online_(online),
      model_(new RowModel({QString()}, this)),
      view_(new DiagramView),
      showLinks_(new QCheckBox(tr("Show FMS connections"))),
      hint_(mutedLabel(
          tr("To add a slave, drag it here from the catalogue, drop its GSD file here, or choose \"Add slave\"."))) {
    setWindowTitle(tr("Bus"));
    setWindowIcon(icon("bus"));
    setAcceptDrops(true);
    setFocusProxy(view_);

    view_->setObjectName("diagram");
    view_->setAccessibleName(tr("Bus diagram"));
    view_->setModel(model_);
    view_->setContextMenuPolicy(Qt::ActionsContextMenu);
    view_->addActions(stationActions);
    hint_->setAlignment(Qt::AlignCenter);
    hint_->setMargin(12);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    auto* history = new HistoryPane(online);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(view_);
    splitter->addWidget(history);
    splitter->setSizes({300, 110});
    history->hide();
    connect(&online_, &OnlineController::diagnosisChanged, history, &QWidget::show);
    layout->addWidget(splitter, 1);
    layout->addWidget(hint_);
    auto* options = new QHBoxLayout;
    options->addSpacing(8);
    options->addWidget(showLinks_);
    layout->addLayout(options);
    showLinks_->setObjectName("showConnections");
    showLinks_->setChecked(true);
    connect(showLinks_, &QCheckBox::toggled, this, &BusDiagram::refresh);

    connect(view_, &QListView::activated, this, &BusDiagram::activated);
    connect(&document_, &Document::changed, this, &BusDiagram::refresh);
    connect(&online_, &OnlineController::liveListChanged, this, &BusDiagram::refresh);
    shareSelection(*view_, document_);
    refresh();
}

void BusDiagram::refresh() {
    std::vector<Row> rows;
    const auto stations = document_.project().alongCable();
    for (const core::Station* station : stations) {
        core::Station unnamed{.kind = station->kind, .gsd = station->gsd};
        QString subtitle = unnamed.title();
        if (station->name.isEmpty()) {
            subtitle = station->gsd ? core::toText(station->gsd->device.vendor()) : QString();
        }
        const StationCard card{station->address,
                               station->title(),
                               subtitle,
                               iconOf(*station),
                               station->gsd ? pictureOf(station->gsd->bitmap) : QPixmap(),
                               stateOf(*station, document_, online_)};
        const QString text = QStringList{station->label(), card.subtitle, card.state.text}.join('\n').trimmed();
        rows.push_back({rowKeyOf(station->id), {text}, {}, text, QVariant::fromValue(card)});
    }
    model_->setRows(rows);
    hint_->setVisible(std::ranges::all_of(stations, &core::Station::isMaster));

    const auto rowOf = [&](core::End end) {
        return static_cast<int>(std::ranges::find(stations, end.station) - stations.begin());
    };
    std::vector<DiagramView::Link> links;
    for (const auto& [from, to, exact] : pairingsOf(document_.project())) {
        const bool faulty = std::ranges::any_of(document_.compiled().findings, [&](const core::Finding& finding) {
            const auto isAt = [&](core::End end) {
                return finding.stationId == end.station->id && finding.cref == end->cref;
            };
            return finding.severity == core::Severity::Error && (isAt(from) || isAt(to));
        });
        const QString kind = from->user == lli::User::Fms ? core::nameOf(from->type) : core::nameOf(from->user);
        links.push_back({rowOf(from), rowOf(to), faulty ? core::compose(tr("%1: error"), kind) : kind, faulty});
    }
    showLinks_->setVisible(!links.empty());
    view_->setLinks(showLinks_->isChecked() ? links : std::vector<DiagramView::Link>());
}

void BusDiagram::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->hasFormat(kCatalogFileMime) || !localFilesIn(*event->mimeData()).isEmpty()) {
        acceptAsCopy(*event);
    }
}

void BusDiagram::dropEvent(QDropEvent* event) {
    acceptAsCopy(*event);
    if (event->mimeData()->hasFormat(kCatalogFileMime)) {
        emit catalogFileDropped(event->mimeData()->data(kCatalogFileMime).toLongLong());
    } else {
        emit filesDropped(localFilesIn(*event->mimeData()));
    }
}

} // namespace bw::ui
