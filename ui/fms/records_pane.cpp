#include "ui/fms/records_pane.h"

#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/fms/fix_list.h"

#include <QBoxLayout>
#include <QSplitter>
#include <QToolBar>
#include <QTreeView>

namespace bw::ui {

using core::compose;

RecordsPane::RecordsPane(const StationBinding& binding, std::unique_ptr<RecordList> list)
    : binding_(binding),
      list_(std::move(list)),
      tools_(new QToolBar),
      model_(new RowModel(list_->headers, this)),
      table_(new QTreeView),
      findings_(new FixList(binding.document())),
      outcome_(new MessageList),
      form_(new FieldForm(list_->name + '.', list_->columns, list_->states(*binding.station(), -1),
                          [this](const core::FieldInfo& field, const QString& text) { return assign(field, text); })) {
    setUpList(*table_, model_, list_->title);
    table_->setObjectName(list_->name);
    table_->setMinimumHeight(fontMetrics().height() * 5);
    makeTools();

    auto* details = new QWidget;
    auto* parts = new QVBoxLayout(details);
    parts->setContentsMargins({});
    for (QWidget* part : std::initializer_list<QWidget*>{outcome_, findings_, form_}) {
        parts->addWidget(part, part == form_ ? 1 : 0);
    }
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(table_);
    splitter->addWidget(scrolling(details));
    splitter->setStretchFactor(0, 1);
    splitter->setSizes({0, form_->sizeHint().height() + 4 * fontMetrics().height()});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 0, 6, 4);
    layout->setSpacing(0);
    layout->addWidget(tools_);
    layout->addWidget(splitter);

    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this, &RecordsPane::showCurrent);
    binding_.watch(this, [this](const core::Station& station) { refresh(station); });
}

void RecordsPane::makeTools() {
    const auto append = [this](std::optional<int> original) {
        binding_.edit(compose(tr("Add to the %1"), list_->title),
                      [&](core::Station& station) { list_->add(station, original); });
    };
    const auto action = [this](const char* name, const QString& text, const char* iconName, std::function<void()> act) {
        QAction* made = makeAction(this, qPrintable(list_->name + name), text, iconName, {}, std::move(act));
        tools_->addAction(made);
        return made;
    };
    const QString filter = tr("CSV files (*.csv *.CSV *.txt);;All files (*)");
    add_ = action("Add", tr("Add"), "add", [=] { append(std::nullopt); });
    duplicate_ = action("Duplicate", tr("Duplicate"), nullptr, [=, this] { append(position()); });
    remove_ = action("Remove", tr("Remove"), "remove", [this] {
        binding_.edit(compose(tr("Remove from the %1"), list_->title),
                      [this](core::Station& station) { list_->remove(station, position()); });
    });
    tools_->addSeparator();
    action("Import", tr("Import CSV…"), "open", [=, this] {
        chooseFiles(this,
                    {FileRequest::Mode::Open, compose(tr("Replace the %1 with a CSV file"), list_->title), filter},
                    [this](const QStringList& paths) { importSheet(paths.front()); });
    });
    action("Export", tr("Export CSV…"), "save", [=, this] {
        chooseFiles(this,
                    {FileRequest::Mode::Save, compose(tr("Export the %1"), list_->title), filter,
                     compose("station-%1-%2.csv", binding_.station()->address, list_->name)},
                    [this](const QStringList& paths) { exportSheet(paths.front()); });
    });
    tools_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    tools_->setIconSize({16, 16});
    remove_->setShortcut(QKeySequence::Delete);
    remove_->setShortcutContext(Qt::WidgetShortcut);
    table_->addActions({add_, duplicate_, remove_});
    table_->setContextMenuPolicy(Qt::ActionsContextMenu);
}

int RecordsPane::position() const {
    const core::Station* station = binding_.station();
    return station && table_->currentIndex().row() < list_->size(*station) ? table_->currentIndex().row() : -1;
}

void RecordsPane::select(int position) {
    table_->setCurrentIndex(model_->index(position, 0));
}

void RecordsPane::showRecord(int number) {
    // Select the last match: of two records with the same number, the later one is reported as wrong.
    for (int at = 0; at < list_->size(*binding_.station()); ++at) {
        if (list_->number(*binding_.station(), at) == number) {
            select(at);
        }
    }
}

core::Findings RecordsPane::findingsAt(const core::Station& station, int position) const {
    const int number = list_->number(station, position);
    core::Findings found;
    std::ranges::copy_if(binding_.document().compiled().findings, std::back_inserter(found),
                         [&](const core::Finding& finding) {
                             return finding.stationId == station.id &&
                                    (list_->sheet == core::Sheet::Crl ? finding.cref : finding.index) == number;
                         });
    return found;
}

void RecordsPane::refresh(const core::Station& station) {
    std::vector<Row> rows;
    for (int at = 0; at < list_->size(station); ++at) {
        const core::Findings own = findingsAt(station, at);
        rows.push_back({core::toText(at), list_->cells(binding_.document().project(), station, at),
                        own.empty() ? QIcon() : iconOf(own.front().severity),
                        own.empty() ? QString() : own.front().message});
    }
    const bool oneMore = std::ssize(rows) == model_->rowCount() + 1;
    model_->setRows(rows);
    if (oneMore || position() < 0) {
        select(oneMore ? model_->rowCount() - 1 : 0);
    }
    outcome_->setFindings({});
    showCurrent();
}

void RecordsPane::showCurrent() {
    const core::Station* station = binding_.station();
    if (!station) {
        return;
    }
    const bool any = position() >= 0;
    const bool room = list_->size(*station) < list_->limit;
    add_->setEnabled(room);
    duplicate_->setEnabled(any && room);
    remove_->setEnabled(any);
    form_->setEnabled(any);
    form_->showStates(list_->states(*station, position()));
    findings_->setFindings(any ? findingsAt(*station, position()) : core::Findings());
}

core::Result<> RecordsPane::assign(const core::FieldInfo& field, const QString& text) {
    core::Result<> assigned;
    binding_.edit(
        compose(tr("Change \"%1\""), core::tr(field.title)),
        [&](core::Station& station) { assigned = list_->assign(station, position(), field.key, text); },
        compose("%1.%2.%3", list_->name, position(), field.key));
    return assigned;
}

void RecordsPane::importSheet(const QString& path) {
    inBackground(
        this,
        [station = *binding_.station(), sheet = list_->sheet, path] { return core::importSheet(station, sheet, path); },
        [this](const core::Result<core::ImportedSheet>& imported) {
            constexpr std::size_t kMostShown = 5;
            core::Findings shown =
                imported ? imported->findings : core::Findings{{.message = imported.error().message}};
            QString summary = compose(tr("Nothing was imported: %1."), summaryOf(shown));
            if (!hasErrors(shown) && binding_.station()) {
                binding_.edit(compose(tr("Import the %1"), list_->title), [&](core::Station& station) {
                    if (list_->sheet == core::Sheet::Crl) {
                        station.fms.crl.entries = imported->fms.crl.entries;
                    } else {
                        station.fms.objects = imported->fms.objects;
                    }
                });
                summary =
                    core::counted(list_->size(*binding_.station()), tr("%1 row imported."), tr("%1 rows imported."));
            }
            std::ranges::stable_sort(shown, {}, &core::Finding::severity);
            shown.resize(std::min(shown.size(), kMostShown));
            for (core::Finding& finding : shown) {
                finding.message.prepend(finding.line ? compose(tr("Line %1: "), *finding.line) : QString());
            }
            shown.push_back({core::Severity::Note, {}, summary});
            outcome_->setFindings(shown);
        });
}

void RecordsPane::exportSheet(const QString& path) {
    inBackground(
        this,
        [station = *binding_.station(), sheet = list_->sheet, path] { return core::exportSheet(station, sheet, path); },
        [this, path](const core::Result<>& written) {
            outcome_->setFindings({written
                                       ? core::Finding{core::Severity::Note, {}, compose(tr("Written to %1."), path)}
                                       : core::Finding{.message = written.error().message}});
        });
}

} // namespace bw::ui
