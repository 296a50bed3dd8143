#include "ui/management/variables_pane.h"

#include "core/base/text.h"
#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/management/managed_station.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeView>

namespace bw::ui {
namespace {

using core::compose;
using fma7::Variable;

constexpr int kActualColumn = 4;

} // namespace

VariablesPane::VariablesPane(ManagedStation& station)
    : station_(station),
      model_(new RowModel({tr("Variable"), tr("Meaning"), tr("Settable"), tr("Project"), tr("Station")}, this)),
      table_(new QTreeView),
      value_(new QLineEdit),
      name_(buddyLabel(tr("New value"), value_)),
      set_(new QPushButton(tr("Set"))),
      note_(mutedLabel()) {
    setUpList(*table_, model_, tr("Variables"));
    table_->setObjectName("variables");
    value_->setObjectName("variableValue");
    set_->setObjectName("setVariable");
    auto* editor = new QHBoxLayout;
    editor->addWidget(name_);
    editor->addWidget(value_, 1);
    editor->addWidget(set_);
    editor->addWidget(note_, 3);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(table_);
    layout->addLayout(editor);

    connect(&station_, &ManagedStation::changed, this, &VariablesPane::refresh);
    connect(table_->selectionModel(), &QItemSelectionModel::currentRowChanged, this, &VariablesPane::offerValue);
    connect(table_, &QTreeView::activated, this, [this] {
        value_->setFocus();
        value_->selectAll();
    });
    connect(value_, &QLineEdit::returnPressed, set_, &QPushButton::click);
    connect(set_, &QPushButton::clicked, this, &VariablesPane::set);
    refresh();
}

bool VariablesPane::maySet(Variable variable) const {
    return fma7::infoOf(variable)->maySet(station_.isLocal() ? fma7::Origin::Local : fma7::Origin::Remote);
}

void VariablesPane::refresh() {
    const Document& document = station_.document();
    const core::VariableValues planned =
        plannedValues(document.project(), document.compiled().bus, station_.address().value());
    std::vector<Row> rows;
    for (const auto& [variable, value] : station_.report() ? station_.report()->values : core::VariableValues()) {
        const bool isPlanned = planned.contains(variable);
        const bool differs = isPlanned && planned.at(variable) != value;
        const QIcon mark = differs ? icon("unequal", Tone::Warning) : icon("ok", Tone::Good);
        rows.push_back({core::nameOf(variable),
                        {core::nameOf(variable), core::meaningOf(variable), maySet(variable) ? tr("yes") : QString(),
                         isPlanned ? core::valueText(variable, planned.at(variable)) : QString(),
                         core::valueText(variable, value)},
                        isPlanned ? mark : blankIcon(),
                        differs ? tr("It differs from the project.") : QString(),
                        static_cast<int>(variable)});
    }
    model_->setRows(rows);
    showEditor();
}

std::optional<Variable> VariablesPane::selected() const {
    const QVariant payload = RowModel::payloadOf(table_->currentIndex());
    return payload.isValid() ? std::optional(static_cast<Variable>(payload.toInt())) : std::nullopt;
}

void VariablesPane::offerValue() {
    const bool isCounter = selected() >= Variable::FramesSent && selected() <= Variable::DelimiterErrors;
    value_->setText(isCounter ? "0" : table_->currentIndex().siblingAtColumn(kActualColumn).data().toString());
    showEditor();
}

void VariablesPane::showEditor() {
    const auto variable = selected();
    const bool settable = variable && maySet(*variable);
    value_->setEnabled(settable);
    set_->setEnabled(settable && station_.job().canRun());
    if (!variable || settable) {
        note_->setText(variable ? QString() : tr("Select a variable to set it."));
    } else {
        note_->setText(compose(fma7::infoOf(*variable)->maySet(fma7::Origin::Local)
                                   ? tr("%1 can be set only at the station.")
                                   : tr("%1 can only be read."),
                               core::nameOf(*variable)));
    }
}

void VariablesPane::set() {
    const Variable variable = *selected();
    const auto change = setVariable(station_.address(), variable, value_->text(), station_.online().connection());
    if (!change) {
        station_.job().tell(findingsOf(change.error()));
        return;
    }
    station_.job().change(*change, [this, variable](const Bytes& value) {
        station_.refresh();
        return noteOf(compose(tr("%1 is now %2."), core::nameOf(variable), core::valueText(variable, value)));
    });
}

} // namespace bw::ui
