#pragma once

#include "ui/fms_monitor/fms_monitor.h"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QPushButton;
class QSpinBox;
class QTreeView;

namespace bw::ui {

class RowModel;

/// The objects at the other end of the chosen CREF, to be read and written. Until they have been browsed, they are
/// those of the project.
class PartnerPane : public QWidget {
    Q_OBJECT

public:
    explicit PartnerPane(FmsMonitor& monitor);

signals:
    void watchRequested(const bw::core::FmsTarget& target, const QString& name);

private:
    struct Known {
        std::optional<core::PartnerObjects> browsed;
        std::map<fms::Variable, QString> values;
    };

    QLayout* makeControls();
    std::vector<fms::Object> objects() const;
    void refresh();
    void showRows();
    void pick(const QModelIndex& index);
    /// The object that the fields name. If the index is not valid, it says so and gives nothing.
    std::optional<core::FmsTarget> target();
    void browse();
    void read();
    void write();

    FmsMonitor& monitor_;
    std::map<int, Known> known_; ///< by CREF
    std::optional<std::vector<fms::Object>> shown_;
    int shownCref_ = 0;
    RowModel* model_;
    QTreeView* table_;
    QLineEdit* variable_;
    QComboBox* type_;
    QSpinBox* count_;
    QLineEdit* value_;
    QPushButton* browse_;
    QPushButton* read_;
    QPushButton* write_;
    QPushButton* watch_;
};

} // namespace bw::ui
