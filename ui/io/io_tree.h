#pragma once

#include "ui/io/io_model.h"

#include <QTreeView>

namespace bw::ui {

/// The view that the address table and the I/O monitor share. It follows the document, and filters.
class IoTree : public QTreeView {
    Q_OBJECT

public:
    /// `widths` are in characters, for all columns but the last. Columns that follow their contents would jump.
    IoTree(Document& document, IoModel::Columns columns, const std::vector<int>& widths);

    /// The field that filters by station, module, name or address, for the page to place.
    QLineEdit* filterField() const { return filter_; }
    /// Hides the signals that fail `isWanted`, which may be empty.
    void setCondition(std::function<bool(const IoItem&)> isWanted);
    void applyFilter();
    void refreshCells() { model_->refreshCells(); }

    std::optional<IoItem> chosen() const;
    void choose(const IoItem& item);

signals:
    /// Another row is current, or the project has changed.
    void chosenChanged();

private:
    Document& document_;
    IoModel* model_;
    QLineEdit* filter_;
    std::function<bool(const IoItem&)> isWanted_;
    std::vector<IoItem> all_;
};

} // namespace bw::ui
