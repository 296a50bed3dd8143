#include "ui/gsd/snippet_dialogs.h"

#include "core/base/text.h"
#include "core/devices/gsd_analysis.h"
#include "core/devices/gsd_snippets.h"
#include "ui/common/widgets.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>

namespace bw::ui {
namespace {

template <class Editor>
Editor* addField(QFormLayout& form, const char* name, const QString& title, Editor* editor) {
    editor->setObjectName(name);
    form.addRow(title, editor);
    return editor;
}

void openDraft(QWidget* parent, const QString& title, QFormLayout* form, const SnippetReceiver& insert,
               const std::function<core::Result<QString>()>& textOf) {
    QLabel* preview = bytesLabel();
    preview->setAlignment(Qt::AlignTop);
    preview->setMinimumSize(preview->fontMetrics().averageCharWidth() * 60, preview->fontMetrics().height() * 10);
    form->addRow(preview);
    QDialog* dialog = openDialog(parent, title, form, core::tr("Insert"));
    const auto show = [=] {
        const auto text = textOf();
        preview->setText(text ? *text : text.error().message);
        dialog->findChild<QPushButton*>(kAcceptButton)->setEnabled(text.has_value());
    };
    // Spin boxes and combo boxes have line edits too, but their values follow those.
    for (const QLineEdit* edit : dialog->findChildren<QLineEdit*>()) {
        QObject::connect(edit, &QLineEdit::textChanged, dialog, show, Qt::QueuedConnection);
    }
    for (const QSpinBox* box : dialog->findChildren<QSpinBox*>()) {
        QObject::connect(box, &QSpinBox::valueChanged, dialog, show);
    }
    for (const QCheckBox* box : dialog->findChildren<QCheckBox*>()) {
        QObject::connect(box, &QCheckBox::toggled, dialog, show);
    }
    QObject::connect(dialog, &QDialog::accepted, parent, [=] { insert(textOf().value_or(QString())); });
    show();
}

} // namespace

void draftModule(QWidget* parent, const QString& text, const SnippetReceiver& insert) {
    const auto file = std::make_shared<const core::GsdAnalysis>(text);
    auto* form = new QFormLayout;
    auto* name = addField(*form, "draftName", core::tr("Name"), new QLineEdit);
    auto* inputs = addField(*form, "draftInputs", core::tr("Input bytes"), numberBox());
    auto* outputs = addField(*form, "draftOutputs", core::tr("Output bytes"), numberBox());
    auto* words = addField(*form, "draftWords", core::tr("The data are words"), new QCheckBox);
    auto* consistent = addField(*form, "draftConsistent", core::tr("Consistent over the whole length"), new QCheckBox);
    openDraft(parent, core::tr("Insert a module"), form, insert, [=] {
        return gsdTextOf(core::ModuleDraft{name->text(), inputs->value(), outputs->value(), words->isChecked(),
                                           consistent->isChecked()},
                         file->device());
    });
}

void draftParameter(QWidget* parent, const QString& text, const SnippetReceiver& insert) {
    const auto file = std::make_shared<const core::GsdAnalysis>(text);
    auto* form = new QFormLayout;
    auto* name = addField(*form, "draftName", core::tr("Name"), new QLineEdit);
    auto* type = addField(*form, "draftType", core::tr("Type"), new QComboBox);
    type->setEditable(true);
    type->addItems(
        {"Unsigned8", "Unsigned16", "Unsigned32", "Signed8", "Signed16", "Signed32", "Bit(0)", "BitArea(0-3)"});
    const auto number = [&](const char* key, const QString& title, int value) {
        QSpinBox* box = addField(*form, key, title, numberBox());
        box->setRange(std::numeric_limits<int>::min(), std::numeric_limits<int>::max());
        box->setValue(value);
        return box;
    };
    const QSpinBox* least = number("draftLeast", core::tr("Lowest value"), 0);
    const QSpinBox* most = number("draftMost", core::tr("Highest value"), 1);
    const QSpinBox* usual = number("draftDefault", core::tr("Default value"), 0);
    auto* labels = addField(*form, "draftLabels", core::tr("Labels, from the lowest value on"), new QLineEdit);
    labels->setPlaceholderText(core::tr("off, on"));
    openDraft(parent, core::tr("Insert a parameter"), form, insert, [=] {
        QStringList texts = labels->text().split(',', Qt::SkipEmptyParts);
        std::ranges::for_each(texts, [](QString& label) { label = label.trimmed(); });
        return gsdTextOf(core::ParameterDraft{name->text(), type->currentText(), usual->value(), least->value(),
                                              most->value(), texts},
                         file->device());
    });
}

} // namespace bw::ui
