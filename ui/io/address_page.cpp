#include "ui/io/address_page.h"

#include "core/base/text.h"
#include "ui/common/csv_export.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/diagram/station_rows.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <QTreeView>

namespace bw::ui {
namespace {

using core::compose;
using core::SignalType;

/// Of the type of the one before, and right behind it.
core::Signal nextSignal(const core::Project& project, const core::IoRange& range) {
    const std::vector<core::Signal> present = signalsOf(project, range);
    const bool isFirst = std::ranges::count(project.find(range.id)->dp.ioAt(range.position).named, range.direction,
                                            &core::Signal::direction) == 0;
    core::Signal signal =
        present.empty() ? core::Signal{.direction = range.direction} : present[isFirst ? 0 : present.size() - 1];
    if (isFirst) {
        signal.type = signal.type == SignalType::Uint8 ? SignalType::Bit : signal.type;
    } else if (signal.type == SignalType::Bit && signal.bit < 7) {
        ++signal.bit;
    } else {
        signal.byte += infoOf(signal.type).length;
        signal.bit = 0;
    }
    signal.name = addressText(range, signal);
    return signal;
}

} // namespace

AddressPage::AddressPage(Document& document)
    : document_(document),
      model_(new RowModel({tr("Station, module, signal"), tr("Address"), tr("Size or type"), tr("Remark")}, this)),
      view_(makeTree(model_, "addresses", tr("Address table"))),
      add_(makeButton("addSignal", tr("Add a signal"), this, [this] { addSignal(); })),
      remove_(makeButton("removeSignal", tr("Remove"), this,
                         [this] {
                             edit(tr("Remove a signal"), [](core::IoMap& io, const IoItem& item) {
                                 io.named.erase(io.named.begin() + *item.named);
                             });
                         })),
      automatic_(new QCheckBox(tr("Automatic"))),
      address_(numberBox()),
      name_(new QLineEdit),
      type_(new QComboBox),
      byte_(numberBox()),
      bit_(numberBox()),
      addressForm_(makeAddressForm()),
      signalForm_(makeSignalForm()),
      outcome_(new MessageList) {
    setWindowTitle(tr("Address table"));
    setWindowIcon(icon("table"));
    setFocusProxy(view_);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(lineOf(
        {add_, remove_, nullptr, makeButton("exportAddresses", tr("Export CSV…"), this, [this] { exportTable(); })}));
    layout->addWidget(view_, 1);
    layout->addWidget(addressForm_);
    layout->addWidget(signalForm_);
    layout->addWidget(outcome_);
    connect(view_->selectionModel(), &QItemSelectionModel::currentChanged, this, &AddressPage::showChosen);
    connect(&document_, &Document::changed, this, &AddressPage::refresh);
    refresh();
}

QWidget* AddressPage::makeAddressForm() {
    auto* form = new QWidget;
    automatic_->setObjectName("automaticAddress");
    address_->setObjectName("io_address");
    form->setLayout(lineOf({buddyLabel(tr("Address of the module"), address_), address_, automatic_, nullptr}));
    connect(automatic_, &QCheckBox::clicked, this, [this](bool automatic) {
        edit(tr("Change an address"), [&](core::IoMap& io, const IoItem& item) {
            io.addressOf(item.range->direction) = automatic ? std::nullopt : std::optional(item.range->address);
        });
    });
    connect(address_, &QSpinBox::valueChanged, this, [this](int address) {
        edit(
            tr("Change an address"),
            [&](core::IoMap& io, const IoItem& item) { io.addressOf(item.range->direction) = address; }, "address");
    });
    return form;
}

QWidget* AddressPage::makeSignalForm() {
    auto* form = new QWidget;
    name_->setObjectName("signalName");
    type_->setObjectName("signalType");
    byte_->setObjectName("signalByte");
    bit_->setObjectName("signalBit");
    byte_->setMaximum(999);
    bit_->setMaximum(7);
    for (const core::SignalTypeInfo& type : core::signalTypes()) {
        type_->addItem(type.key);
    }
    form->setLayout(lineOf({buddyLabel(tr("Signal"), name_), name_, buddyLabel(tr("Type"), type_), type_,
                            buddyLabel(tr("Byte"), byte_), byte_, buddyLabel(tr("Bit"), bit_), bit_},
                           name_));
    connect(name_, &QLineEdit::textEdited, this,
            [this](const QString& name) { editSignal("name", [&](core::Signal& signal) { signal.name = name; }); });
    connect(byte_, &QSpinBox::valueChanged, this,
            [this](int byte) { editSignal("byte", [&](core::Signal& signal) { signal.byte = byte; }); });
    connect(bit_, &QSpinBox::valueChanged, this,
            [this](int bit) { editSignal("bit", [&](core::Signal& signal) { signal.bit = bit; }); });
    connect(type_, &QComboBox::activated, this, [this](int type) {
        editSignal("type", [&](core::Signal& signal) {
            signal.type = static_cast<SignalType>(type);
            signal.bit = signal.type == SignalType::Bit ? signal.bit : 0;
        });
    });
    return form;
}

void AddressPage::edit(const QString& text, const std::function<void(core::IoMap&, const IoItem&)>& change,
                       const QString& mergeKey) {
    const QModelIndex current = view_->currentIndex();
    if (const auto item = itemAt(current); item && item->range) {
        const QString key =
            mergeKey.isEmpty() ? QString() : mergeKey + current.siblingAtColumn(0).data(RowModel::kKeyRole).toString();
        document_.editStation({text, item->range->id, key},
                              [&](core::Station& station) { change(station.dp.ioAt(item->range->position), *item); });
    }
}

void AddressPage::editSignal(const QString& field, const std::function<void(core::Signal&)>& change) {
    edit(tr("Change a signal"), [&](core::IoMap& io, const IoItem& item) { change(io.named.at(*item.named)); }, field);
}

void AddressPage::addSignal() {
    const QModelIndex current = view_->currentIndex().siblingAtColumn(0);
    const QPersistentModelIndex module = itemAt(current)->signal ? current.parent() : current;
    edit(tr("Add a signal"), [this](core::IoMap& io, const IoItem& item) {
        io.named.push_back(nextSignal(document_.project(), *item.range));
    });
    view_->setCurrentIndex(model_->index(model_->rowCount(module) - 1, 0, module));
    name_->setFocus();
    name_->selectAll();
}

void AddressPage::exportTable() {
    exportCsv(this, "addresses.csv", addressRows(document_.project(), document_.compiled().addresses),
              [this](const core::Finding& outcome) { outcome_->setFindings({outcome}); });
}

void AddressPage::showModule(core::StationId station, std::optional<int> slot) {
    for (const char* direction : {"out", "in"}) {
        if (const QModelIndex row =
                model_->indexOf(compose("%1/%2/%3", rowKeyOf(station), slot.value_or(0), direction));
            row.isValid()) {
            view_->setCurrentIndex(row);
        }
    }
}

void AddressPage::refresh() {
    const core::Findings& findings = document_.compiled().findings;
    model_->setRows(ioRows(document_, false, [&](Row& row, const IoItem& item) {
        if (item.signal || !item.range) {
            row.cells << (item.signal ? infoOf(item.signal->type).key : "") << QString();
            return;
        }
        const auto problem = std::ranges::find_if(findings, [&](const core::Finding& finding) {
            return finding.stationId == item.range->id && finding.slot == item.range->slot &&
                   (finding.key == "io_address" || finding.key == "signals");
        });
        const QString usual = item.range->isUserSet ? tr("Set by hand") : QString();
        row.cells << core::counted(item.range->length, tr("%1 byte"), tr("%1 bytes"))
                  << (problem == findings.end() ? usual : problem->message);
        row.icon = problem == findings.end() ? QIcon() : iconOf(problem->severity);
    }));
    showChosen();
}

void AddressPage::showChosen() {
    const IoItem item = itemAt(view_->currentIndex()).value_or(IoItem());
    add_->setEnabled(item.range.has_value());
    remove_->setEnabled(item.signal.has_value());
    addressForm_->setVisible(!item.signal);
    addressForm_->setEnabled(item.range.has_value());
    signalForm_->setVisible(item.signal.has_value());
    automatic_->setChecked(!item.range || !item.range->isUserSet);
    showNumber(*address_, item.range ? item.range->address : 0);
    if (item.signal) {
        showText(*name_, item.signal->name);
        type_->setCurrentIndex(static_cast<int>(item.signal->type));
        showNumber(*byte_, item.signal->byte);
        showNumber(*bit_, item.signal->bit);
        bit_->setEnabled(item.signal->type == SignalType::Bit);
    }
}

} // namespace bw::ui
