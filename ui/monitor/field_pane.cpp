#include "ui/monitor/field_pane.h"

#include "core/base/text.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"

#include <QPlainTextEdit>
#include <QTreeView>

namespace bw::ui {
namespace {

constexpr int kPerByte = 3; // two digits and a blank

/// A row for each field, with the field's offset and length as its payload.
std::vector<Row> rowsOf(const std::vector<core::TelegramField>& fields) {
    std::vector<Row> rows;
    std::ranges::transform(fields, std::back_inserter(rows), [&](const core::TelegramField& field) {
        return Row{core::toText(rows.size()),          {field.name, field.value}, {}, field.value,
                   QPoint(field.offset, field.length), rowsOf(field.parts)};
    });
    return rows;
}

/// The shortest field that has this byte, and of equal ones the innermost.
void findField(const RowModel& model, const QModelIndex& parent, int byte, QModelIndex& best) {
    for (int row = 0; row < model.rowCount(parent); ++row) {
        const QModelIndex index = model.index(row, 0, parent);
        const QPoint span = RowModel::payloadOf(index).toPoint();
        const int shortest = best.isValid() ? RowModel::payloadOf(best).toPoint().y() : std::numeric_limits<int>::max();
        if (byte >= span.x() && byte < span.x() + span.y() &&
            (span.y() < shortest || (span.y() == shortest && parent == best))) {
            best = index;
        }
        findField(model, index, byte, best);
    }
}

} // namespace

FieldPane::FieldPane()
    : model_(new RowModel({tr("Field"), tr("Value")}, this)),
      tree_(makeTree(model_, "fields", tr("Fields"))),
      hex_(new QPlainTextEdit) {
    tree_->setHeaderHidden(true);
    hex_->setObjectName("hex");
    hex_->setAccessibleName(tr("Bytes"));
    hex_->setPlaceholderText(tr("Choose a telegram to see its fields."));
    hex_->setFont(fixedFont());
    hex_->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    hex_->setTabChangesFocus(true);
    addWidget(tree_);
    addWidget(hex_);
    setSizes({600, 260});
    connect(tree_->selectionModel(), &QItemSelectionModel::currentChanged, this, &FieldPane::markBytes);
    connect(hex_, &QPlainTextEdit::cursorPositionChanged, this, &FieldPane::chooseFieldAtCursor);
}

void FieldPane::showTelegram(ByteView bytes, const std::vector<core::TelegramField>& fields) {
    const QSignalBlocker quiet(hex_);
    hex_->setPlainText(core::toText(bytes));
    model_->setRows(rowsOf(fields));
    // Collapse the frame's fields when there is content to show, unless one of them is selected.
    if (fields.size() > 1) {
        tree_->setExpanded(model_->index(0, 0),
                           fields.back().parts.empty() || tree_->currentIndex().parent() == model_->index(0, 0));
    }
    markBytes();
}

void FieldPane::markBytes() {
    const QPoint span = RowModel::payloadOf(tree_->currentIndex()).toPoint();
    QTextEdit::ExtraSelection mark{hex_->textCursor()};
    const int last = hex_->document()->characterCount() - 1;
    mark.cursor.setPosition(std::min(span.x() * kPerByte, last));
    mark.cursor.setPosition(std::clamp((span.x() + span.y()) * kPerByte - 1, mark.cursor.position(), last),
                            QTextCursor::KeepAnchor);
    mark.format.setBackground(palette().highlight());
    mark.format.setForeground(palette().highlightedText());
    hex_->setExtraSelections({mark});
}

void FieldPane::chooseFieldAtCursor() {
    QModelIndex best;
    findField(*model_, {}, hex_->textCursor().position() / kPerByte, best);
    tree_->setCurrentIndex(best);
}

} // namespace bw::ui
