#include "ui/monitor/recording_form.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/monitor/expression_text.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/monitor/expression_edit.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>

namespace bw::ui {
namespace {

QSpinBox* boxOf(const QString& suffix, int least, int value) {
    QSpinBox* box = numberBox(suffix);
    box->setRange(least, 1'000'000);
    box->setValue(value);
    return box;
}

} // namespace

RecordingForm::RecordingForm()
    : trigger_(new ExpressionEdit("trigger", tr("Trigger"), "damaged || diag == Ext_Diag")),
      before_(boxOf(tr(" telegrams"), 0, static_cast<int>(capture::Trigger::Settings().before))),
      after_(boxOf(tr(" telegrams"), 0, static_cast<int>(capture::Trigger::Settings().after))),
      filter_(new ExpressionEdit("recordingFilter", tr("Filter"), "!token")),
      path_(new QLineEdit),
      megabytes_(boxOf(tr(" MB"), 1, 100)),
      files_(boxOf({}, 0, 0)) {
    before_->setObjectName("before");
    after_->setObjectName("after");
    path_->setObjectName("recordingPath");
    path_->setPlaceholderText(tr("Only in memory"));
    path_->setClearButtonEnabled(true);
    files_->setSpecialValueText(tr("All"));
    QPushButton* browse = makeButton("chooseRecording", tr("Choose…"), this, [this] {
        chooseFiles(this, {FileRequest::Mode::Save, tr("Record into files"), tr("Captures (*.pcap)"), "line.pcap"},
                    [this](const QStringList& paths) { path_->setText(paths.front()); });
    });
    auto* presets = new QComboBox;
    presets->setObjectName("triggerPreset");
    presets->setAccessibleName(tr("Usual triggers"));
    presets->setPlaceholderText(tr("Usual triggers"));
    for (const core::TriggerPreset& preset : core::triggerPresets()) {
        presets->addItem(core::tr(preset.title), preset.expression);
    }
    connect(presets, &QComboBox::activated, this, [=, this] { trigger_->setText(presets->currentData().toString()); });
    auto* page = new QVBoxLayout(this);
    auto* form = new QFormLayout;
    page->addLayout(form);
    page->addStretch();
    form->addRow(mutedLabel(
        tr("These count from the next start. The statistics and the findings take in every telegram, kept or not.")));
    QHBoxLayout* triggers = lineOf({trigger_, presets}, trigger_);
    triggers->setAlignment(presets, Qt::AlignTop); // beside the field, and not its message
    form->addRow(buddyLabel(tr("Keep only around"), trigger_), triggers);
    form->addRow(buddyLabel(tr("Before it"), before_),
                 lineOf({before_, buddyLabel(tr("After it"), after_), after_, nullptr}));
    form->addRow(tr("Keep only"), filter_);
    form->addRow(buddyLabel(tr("Record into"), path_), lineOf({path_, browse}, path_));
    form->addRow(buddyLabel(tr("Begin a new file after"), megabytes_),
                 lineOf({megabytes_, buddyLabel(tr("Files to keep"), files_), files_, nullptr}));
    form->addRow(mutedLabel(tr("The files are numbered, as in line-00001.pcap, so none is ever written over.")));
}

std::optional<core::Monitor::Settings> RecordingForm::settings() const {
    if (!trigger_->expression() || !filter_->expression()) {
        return std::nullopt;
    }
    core::Monitor::Settings settings{.trigger = {*trigger_->expression(), static_cast<std::size_t>(before_->value()),
                                                 static_cast<std::size_t>(after_->value())},
                                     .filter = *filter_->expression(),
                                     .keepsTelegrams = true};
    if (const QString path = path_->text().trimmed(); !path.isEmpty()) {
        settings.recording = {path, std::int64_t{megabytes_->value()} * core::kMegabyte,
                              files_->value() > 0 ? std::optional(files_->value()) : std::nullopt};
    }
    return settings;
}

} // namespace bw::ui
