#include "ui/gsd/check_page.h"

#include "core/base/text.h"
#include "ui/common/background.h"
#include "ui/common/batch_bar.h"
#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QDir>
#include <QPushButton>
#include <QTreeView>
#include <QVBoxLayout>

namespace bw::ui {
namespace {

using core::compose;
using core::Severity;

Severity gravestOf(const core::Findings& findings) {
    return findings.empty() ? Severity::Note : std::ranges::min(findings, {}, &core::Finding::severity).severity;
}

} // namespace

CheckPage::CheckPage(const QString& folder)
    : folder_(folder),
      model_(new RowModel({tr("File"), tr("Findings")}, this)),
      summary_(headingLabel()),
      progress_(new BatchBar) {
    setWindowTitle(compose(tr("Check of %1"), QDir(folder).dirName()));
    setWindowIcon(icon("ok"));
    auto* view = new QTreeView;
    view->setObjectName("checkedFiles");
    setUpList(*view, model_, tr("Checked files"));
    view->setRootIsDecorated(true);
    setFocusProxy(view);
    auto* again = new QPushButton(tr("Check again"));

    auto* head = new QHBoxLayout;
    head->addWidget(summary_, 1);
    head->addWidget(progress_, 1);
    head->addWidget(again);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(head);
    layout->addWidget(view);

    connect(again, &QPushButton::clicked, this, &CheckPage::check);
    connect(view, &QTreeView::activated, this, [this](const QModelIndex& index) {
        const bool isFinding = index.parent().isValid();
        const core::CheckedFile& file = files_.at((isFinding ? index.parent() : index).row());
        if (isFinding || file.findings.empty()) { // else it unfolds
            emit findingChosen(file.path, isFinding ? file.findings.at(index.row()) : core::Finding());
        }
    });
}

void CheckPage::check() {
    using Checked = core::Result<std::vector<core::CheckedFile>>;
    const auto work = [folder = folder_, batch = progress_->start()] {
        const auto paths = core::gsdFilesIn({folder});
        return paths ? Checked(checkGsdFiles(*paths, gsd::Notes::Folded, batch)) : std::unexpected(paths.error());
    };
    inBackground(this, work, [this](const Checked& files) {
        progress_->finish();
        summary_->setText(files ? summaryOf(*files) : files.error().message);
        showFiles(files.value_or(std::vector<core::CheckedFile>()));
    });
}

void CheckPage::showFiles(std::vector<core::CheckedFile> files) {
    files_ = std::move(files);
    std::ranges::stable_sort(files_, {}, [](const core::CheckedFile& file) { return gravestOf(file.findings); });
    std::vector<Row> rows;
    for (core::CheckedFile& file : files_) {
        std::ranges::stable_sort(file.findings, {}, &core::Finding::severity);
        const Severity gravest = gravestOf(file.findings);
        Row& row = rows.emplace_back(file.path,
                                     QStringList{QDir(folder_).relativeFilePath(file.path), summaryOf(file.findings)},
                                     gravest == Severity::Note ? icon("ok", Tone::Good) : iconOf(gravest));
        for (const core::Finding& finding : file.findings) {
            row.children.push_back({core::toText(row.children.size()),
                                    {compose(tr("Line %1"), finding.line.value_or(1)), finding.fullText()},
                                    iconOf(finding.severity),
                                    finding.fullText()});
        }
    }
    model_->setRows(rows);
}

} // namespace bw::ui
