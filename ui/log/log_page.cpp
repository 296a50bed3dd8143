#include "ui/log/log_page.h"

#include "core/base/text.h"
#include "ui/common/document.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/widgets.h"

#include <QAbstractTableModel>
#include <QHeaderView>
#include <QTreeView>
#include <QVBoxLayout>

namespace bw::ui {
namespace {

/// Cells are put into words only when they are shown.
class TelegramModel : public QAbstractTableModel {
public:
    enum Column : int { Line, From, To, Service, Data, Meaning, Count };

    TelegramModel(std::vector<capture::Telegram> telegrams, const Document& document, QObject* parent)
        : QAbstractTableModel(parent), telegrams_(std::move(telegrams)), document_(document) {}

    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(telegrams_.size());
    }
    int columnCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : Count; }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        const QStringList titles{LogPage::tr("Line"),    LogPage::tr("From"), LogPage::tr("To"),
                                 LogPage::tr("Service"), LogPage::tr("Data"), LogPage::tr("Meaning")};
        return orientation == Qt::Horizontal && role == Qt::DisplayRole ? titles.value(section) : QVariant();
    }

    QVariant data(const QModelIndex& index, int role) const override {
        if (!index.isValid()) {
            return {};
        }
        const capture::Telegram& telegram = telegrams_.at(index.row());
        switch (role) {
        case Qt::DisplayRole: return textOf(telegram, index.column());
        case Qt::ToolTipRole: return tipOf(textOf(telegram, index.column()));
        case Qt::FontRole: return index.column() == Data ? fixedFont() : QVariant();
        case Qt::BackgroundRole: return telegram.defect ? washOf(Tone::Bad) : QVariant();
        default: return {};
        }
    }

private:
    QString textOf(const capture::Telegram& telegram, int column) const {
        switch (column) {
        case Line: return core::toText(telegram.line);
        case From: return telegram.source ? core::toText(*telegram.source) : QString();
        case To: return telegram.destination ? core::toText(*telegram.destination) : QString();
        case Service: return core::toText(telegram.service);
        case Data: return core::toText(telegram.defect ? telegram.raw : telegram.data);
        default: return core::meaningOf(telegram, &document_.project());
        }
    }

    std::vector<capture::Telegram> telegrams_;
    const Document& document_;
};

} // namespace

LogPage::LogPage(const QString& name, core::TelegramLog log, const Document& document) {
    constexpr std::size_t kFindingsShown = 3;
    setWindowTitle(name);
    setWindowIcon(icon("log"));

    auto* view = new QTreeView;
    view->setObjectName("telegrams");
    setUpList(*view, new TelegramModel(std::move(log.telegrams), document, this), tr("Telegrams"));
    view->header()->setSectionResizeMode(TelegramModel::Data, QHeaderView::Interactive);
    view->header()->resizeSection(TelegramModel::Data, QFontMetrics(fixedFont()).horizontalAdvance('0') * 26);
    view->header()->setResizeContentsPrecision(100);
    setFocusProxy(view);

    const QString more = core::compose(tr("In all: %1."), summaryOf(log.findings));
    if (log.findings.size() > kFindingsShown) {
        log.findings.resize(kFindingsShown);
        log.findings.push_back({core::Severity::Note, {}, more});
    }
    for (core::Finding& finding : log.findings) {
        finding.message =
            finding.line ? core::compose(tr("Line %1: %2"), *finding.line, finding.message) : finding.message;
    }
    auto* messages = new MessageList;
    messages->setFindings(log.findings);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(messages);
    layout->addWidget(view, 1);
}

} // namespace bw::ui
