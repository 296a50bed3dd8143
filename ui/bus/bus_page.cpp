#include "ui/bus/bus_page.h"

#include "core/base/text.h"
#include "core/model/station_fields.h"
#include "ui/common/document.h"
#include "ui/common/field_form.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/widgets.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QGroupBox>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <QToolButton>

namespace bw::ui {

using core::BusValue;
using core::compose;
using Unit = core::BusValueInfo::Unit;

BusPage::BusPage(Document& document)
    : document_(document), name_(new QLineEdit), rate_(new QComboBox), usbProblem_(new MessageList) {
    setWindowTitle(tr("Bus parameters"));
    setWindowIcon(icon("timing"));
    name_->setObjectName("name");
    rate_->setObjectName("baud");
    for (const BaudRate rate : kBaudRates) {
        rate_->addItem(core::toText(rate));
    }

    auto* grid = new QGridLayout;
    grid->addWidget(buddyLabel(tr("Project name"), name_), 0, 0);
    grid->addWidget(name_, 0, 1, 1, 3);
    grid->addWidget(buddyLabel(tr("Rate"), rate_), 1, 0);
    grid->addWidget(rate_, 1, 1);
    for (const core::BusValueInfo& info : core::busValues()) {
        addRow(*grid, info.value);
    }
    grid->setHorizontalSpacing(10);
    grid->setVerticalSpacing(3);
    grid->setColumnStretch(4, 1);
    auto* layout = new QVBoxLayout;
    layout->addLayout(grid);
    auto* autoClear = new QCheckBox(tr("Auto clear: when one slave fails, the master sets the outputs of all to zero"));
    autoClear->setObjectName("auto_clear");
    autoClear->setChecked(document_.project().autoClear);
    connect(autoClear, &QCheckBox::clicked, this, [this](bool on) {
        document_.edit({tr("Change auto clear")}, [on](core::Project& project) { project.autoClear = on; });
    });
    connect(&document_, &Document::changed, this,
            [this, autoClear] { autoClear->setChecked(document_.project().autoClear); });
    layout->addWidget(autoClear);
    layout->addWidget(makeUsbBox());
    layout->addWidget(makeImprintBox());
    layout->addStretch();
    scroll(layout);

    connect(name_, &QLineEdit::textEdited, this, [this](const QString& name) {
        document_.edit({tr("Rename the project"), {}, "name"}, [&](core::Project& project) { project.name = name; });
    });
    connect(rate_, &QComboBox::activated, this, [this](int index) {
        document_.edit({tr("Change the rate")}, [&](core::Project& project) { project.rate = kBaudRates.at(index); });
    });
    connect(&document_, &Document::changed, this, &BusPage::refresh);
    refresh();
}

void BusPage::addRow(QGridLayout& grid, BusValue value) {
    const core::BusValueInfo& info = infoOf(value);
    const std::array units{tr(" bits"), tr(" ms"), QString()};
    ValueRow row{numberBox(units.at(static_cast<std::size_t>(info.unit))), new QLabel, new QToolButton, mutedLabel()};
    row.title = buddyLabel(core::tr(info.title), row.value);
    row.value->setObjectName(info.key);
    row.time->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    row.time->setMinimumWidth(fontMetrics().horizontalAdvance("0.000000 ms"));
    row.reset->setIcon(icon("undo"));
    row.reset->setAutoRaise(true);
    row.reset->setText(tr("Use the calculated value"));
    row.reset->setToolTip(row.reset->text());

    const int line = grid.rowCount();
    int column = 0;
    for (QWidget* widget : std::initializer_list<QWidget*>{row.title, row.value, row.time, row.reset, row.reason}) {
        grid.addWidget(widget, line, column++);
    }
    connect(row.value, &QSpinBox::valueChanged, this,
            [this, value](int chosen) { setValue(value, chosen, infoOf(value).key); });
    connect(row.reset, &QToolButton::clicked, this, [this, value] { setValue(value, std::nullopt); });
    rows_.emplace(value, row);
}

QWidget* BusPage::makeImprintBox() {
    const core::Fields<core::Project>& fields = core::imprintFields();
    auto* form =
        new FieldForm({}, 2, statesOf(document_.project(), fields),
                      [this, &fields](const core::FieldInfo& info, const QString& text) {
                          return document_.tryEdit(
                              {compose(tr("Change \"%1\""), core::tr(info.title)), {}, info.key},
                              [&](core::Project& project) { return fieldOf(fields, info.key).assign(project, text); });
                      });
    connect(&document_, &Document::changed, form,
            [this, form, &fields] { form->showStates(statesOf(document_.project(), fields)); });
    auto* box = new QGroupBox(tr("For the report's title block"));
    (new QVBoxLayout(box))->addWidget(form);
    return box;
}

QWidget* BusPage::makeUsbBox() {
    auto* box = new QGroupBox(tr("Slot time for a USB adapter"));
    auto* grid = new QGridLayout(box);
    grid->addWidget(mutedLabel(tr("A USB adapter answers far later than a PLC expects. To let it join a running ring, "
                                  "set this slot time in every master. Alone on the bus, it needs no setting.")),
                    0, 0, 1, 3);
    for (const bool lowLatency : {true, false}) {
        auto* button = new QPushButton(lowLatency ? tr("Latency timer at 1 ms") : tr("Latency timer at 16 ms"));
        button->setObjectName(lowLatency ? "usbFast" : "usbSlow");
        button->setToolTip(lowLatency ? tr("Buswright sets this by itself on Linux")
                                      : tr("What FTDI adapters start with on Windows"));
        grid->addWidget(button, 1, lowLatency ? 0 : 1);
        connect(button, &QPushButton::clicked, this, [this, lowLatency] {
            if (const auto slotTime = core::usbSlotTime(document_.project(), lowLatency)) {
                setValue(BusValue::SlotTime, *slotTime);
            } else {
                usbProblem_->setFindings({{.message = slotTime.error().message}});
            }
        });
    }
    grid->addWidget(usbProblem_, 1, 2);
    grid->setColumnStretch(2, 1);
    return box;
}

void BusPage::setValue(BusValue value, std::optional<int> chosen, const QString& mergeKey) {
    document_.edit({compose(tr("Change \"%1\""), core::tr(infoOf(value).title)), {}, mergeKey},
                   [&](core::Project& project) {
                       if (chosen) {
                           project.overrides[value] = *chosen;
                       } else {
                           project.overrides.erase(value);
                       }
                   });
}

void BusPage::refresh() {
    const core::Project& project = document_.project();
    const core::BusTiming& timing = document_.compiled().bus;
    showText(*name_, project.name);
    rate_->setCurrentText(core::toText(project.rate));
    usbProblem_->setFindings({});
    for (const auto& [value, row] : rows_) {
        const core::BusFigure& figure = timing[value];
        const bool chosen = project.overrides.contains(value);
        showNumber(*row.value, chosen ? project.overrides.at(value) : figure.value);
        if (const Unit unit = infoOf(value).unit; unit != Unit::None) {
            row.time->setText(
                unit == Unit::Bits
                    ? core::millisecondsText(*timing.milliseconds(value))
                    : compose(tr("%1 bits"), toBitTime(std::chrono::milliseconds(figure.value), project.rate).bits));
        }
        const bool shown = value != BusValue::FmsRotation || project.isMixed() || chosen;
        for (QWidget* widget : std::initializer_list<QWidget*>{row.title, row.value, row.time, row.reason}) {
            widget->setVisible(shown);
        }
        QSizePolicy keepsItsPlace = row.reset->sizePolicy();
        keepsItsPlace.setRetainSizeWhenHidden(shown);
        row.reset->setSizePolicy(keepsItsPlace);
        row.reset->setVisible(chosen);
        row.reason->setText(chosen ? compose(tr("Set by hand. Calculated: %1"), figure.calculated) : figure.reason);
    }
}

} // namespace bw::ui
