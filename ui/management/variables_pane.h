#pragma once

#include "protocol/fma7/variables.h"

#include <QWidget>

class QLabel;
class QLineEdit;
class QPushButton;
class QTreeView;

namespace bw::ui {

class ManagedStation;
class RowModel;

/// A station's variables beside the project's values, and an editor for the one that is selected.
class VariablesPane : public QWidget {
    Q_OBJECT

public:
    explicit VariablesPane(ManagedStation& station);

private:
    void refresh();
    void showEditor();
    /// Puts the selected one's value into the editor.
    void offerValue();
    std::optional<fma7::Variable> selected() const;
    bool maySet(fma7::Variable variable) const;
    void set();

    ManagedStation& station_;
    RowModel* model_;
    QTreeView* table_;
    QLineEdit* value_;
    QLabel* name_;
    QPushButton* set_;
    QLabel* note_;
};

} // namespace bw::ui
