#include "ui/shell/settings.h"

#include "core/base/language.h"
#include "core/base/text.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPainter>
#include <QProxyStyle>
#include <QSettings>
#include <QSpinBox>
#include <QStyleOption>
#include <QToolTip>

namespace bw::ui {
namespace {

using core::tr;

QPalette paletteOf(bool dark) {
    const QColor window = dark ? 0x2B2F36 : 0xEFEFEF;
    const QColor base = dark ? 0x1E2126 : 0xFFFFFF;
    const QColor text = dark ? 0xE4E7EB : 0x000000;
    const QColor faint = dark ? 0x8B929C : 0x8A8A8A;
    QPalette palette(dark ? QColor(0x393E47) : window, window);
    for (const auto& [role, colour] :
         std::initializer_list<std::pair<QPalette::ColorRole, QColor>>{{QPalette::Base, base},
                                                                       {QPalette::Mid, dark ? 0x565D68 : 0xB8B8B8},
                                                                       {QPalette::AlternateBase, window},
                                                                       {QPalette::ToolTipBase, base},
                                                                       {QPalette::PlaceholderText, faint},
                                                                       {QPalette::Highlight, 0x2F6FC4},
                                                                       {QPalette::HighlightedText, Qt::white},
                                                                       {QPalette::Link, dark ? 0x79B8FF : 0x1F5FBF}}) {
        palette.setColor(role, colour);
    }
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, faint);
    }
    palette.setColor(QPalette::Disabled, QPalette::Base, window);
    return palette;
}

/// Fusion draws a box's outline darker than the window, which on a dark one cannot be seen.
class DarkStyle final : public QProxyStyle {
public:
    DarkStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_IndicatorCheckBox) {
            painter->save();
            painter->setPen(option->palette.placeholderText().color());
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        }
    }
};

QComboBox* choiceOf(const char* name, const QList<std::pair<QString, QVariant>>& items, const QString& chosen) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    showItems(*box, QList<std::pair<QString, QVariant>>{{tr("As the system"), QString("")}} + items);
    box->setCurrentIndex(std::max(box->findData(chosen), 0));
    return box;
}

} // namespace

Settings Settings::load() {
    const QSettings stored;
    return {stored.value(core::kLanguageSetting).toString(), stored.value("theme").toString(),
            stored.value("autosaveSeconds", Settings().autosaveSeconds).toInt()};
}

void Settings::store() const {
    QSettings stored;
    stored.setValue(core::kLanguageSetting, language);
    stored.setValue("theme", theme);
    stored.setValue("autosaveSeconds", autosaveSeconds);
}

void applyTheme(const QString& theme) {
    if (!theme.isEmpty()) {
        // The native styles keep some of their own colours.
        QApplication::setStyle(theme == "dark" ? new DarkStyle : new QProxyStyle("Fusion"));
        QApplication::setPalette(paletteOf(theme == "dark"));
        QToolTip::setPalette(QApplication::palette());
    } else if (QApplication::style()->name().startsWith("windows")) {
        QApplication::setStyle("Fusion"); // for which the views are laid out
    }
}

void editSettings(QWidget* parent, std::function<void()> stored) {
    const Settings now = Settings::load();
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Settings"));
    QComboBox* language = choiceOf("language", {{"English", "en"}, {"Deutsch", "de"}}, now.language);
    QComboBox* theme = choiceOf("theme", {{tr("Light"), "light"}, {tr("Dark"), "dark"}}, now.theme);
    QSpinBox* autosave = numberBox(" s");
    autosave->setObjectName("autosaveSeconds");
    autosave->setMaximum(3600);
    autosave->setSpecialValueText(tr("Never"));
    autosave->setValue(now.autosaveSeconds);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);

    auto* form = new QFormLayout(dialog);
    form->addRow(tr("Language"), language);
    form->addRow(tr("Theme"), theme);
    form->addRow(mutedLabel(tr("These two count from the next start.")));
    form->addRow(tr("Keep a draft of unsaved work every"), autosave);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, parent, [=, stored = std::move(stored)] {
        Settings{language->currentData().toString(), theme->currentData().toString(), autosave->value()}.store();
        stored();
    });
    dialog->open();
}

} // namespace bw::ui
