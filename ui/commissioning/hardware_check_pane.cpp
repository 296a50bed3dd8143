#include "ui/commissioning/hardware_check_pane.h"

#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/online/online_controller.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTreeView>

namespace bw::ui {

HardwareCheckPane::HardwareCheckPane(OnlineController& online, Job& job)
    : online_(online),
      job_(job),
      steps_(new RowModel({tr("Step"), tr("Result"), tr("Remark")}, this)),
      contents_(new QPlainTextEdit),
      save_(makeButton("saveBugReport", tr("Save for a bug report…"), this, [this] { save(); })) {
    QPushButton* start = makeButton("checkHardware", tr("Run the check"), this, [this] {
        job_.run<core::HardwareCheck>([](const core::Online& it) { return checkHardware(it, std::nullopt); },
                                      [this](const core::HardwareCheck& check) {
                                          present(check);
                                          return check.findings;
                                      });
    });
    QLabel* what = mutedLabel(tr("It asks every address, and reads one slave. That changes nothing."));
    contents_->setObjectName("bugReport");
    contents_->setAccessibleName(tr("What the file holds"));
    contents_->setPlaceholderText(
        tr("After the check, all that the file will hold is shown here. Nothing is sent anywhere."));
    contents_->setReadOnly(true);
    save_->setEnabled(false);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(lineOf({start, what, save_}, what));
    layout->addWidget(makeList(steps_, "hardwareSteps", tr("Steps")), 1);
    layout->addWidget(contents_, 1);
    connect(&job_, &Job::changed, this, [this, start] { start->setEnabled(job_.canRun()); });
    start->setEnabled(job_.canRun());
}

void HardwareCheckPane::present(const core::HardwareCheck& check) {
    std::vector<Row> rows;
    for (const QStringList& cells : check.stepRows()) {
        const core::HardwareCheck::Step& step = check.steps.at(rows.size());
        rows.push_back({step.key, cells, step.passed ? icon("ok", Tone::Good) : icon("error", Tone::Bad)});
    }
    steps_->setRows(rows);
    inBackground(
        this, [check, port = online_.connection().port] { return check.files(port); },
        [this](const auto& files) {
            files_ = files.value_or(decltype(files_)());
            QStringList parts;
            for (const core::HardwareCheck::File& file : files_) {
                parts << core::compose("%1: %2\n%3", file.name, file.description,
                                       file.name.endsWith(".txt") ? QString(file.content) : QString());
            }
            contents_->setPlainText(files ? parts.join('\n') : files.error().message);
            save_->setEnabled(files.has_value());
        });
}

void HardwareCheckPane::save() {
    chooseFiles(this,
                {FileRequest::Mode::Save, tr("Save the file for a bug report"), "ZIP (*.zip)", "hardware-check.zip"},
                [this](const QStringList& paths) {
                    inBackground(
                        this, [path = paths.front(), files = files_] { return writeBugReport(path, files); },
                        [this](const core::Result<>& done) {
                            job_.tell(done ? noteOf(tr("Written.")) : findingsOf(done.error()));
                        });
                });
}

} // namespace bw::ui
