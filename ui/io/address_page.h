#pragma once

#include "ui/common/page.h"
#include "ui/io/io_rows.h"

class QCheckBox;
class QComboBox;
class QLineEdit;
class QPushButton;
class QSpinBox;
class QTreeView;

namespace bw::ui {

class MessageList;

/// Where each module lies in the process image, and the signals within it.
class AddressPage : public Page {
    Q_OBJECT

public:
    explicit AddressPage(Document& document);

    void showModule(core::StationId station, std::optional<int> slot);

    QString helpTopic() const override { return "dp.md#addresses-and-signals"; }

private:
    QWidget* makeAddressForm();
    QWidget* makeSignalForm();
    /// Changes the chosen module's map.
    void edit(const QString& text, const std::function<void(core::IoMap&, const IoItem&)>& change,
              const QString& mergeKey = {});
    void editSignal(const QString& field, const std::function<void(core::Signal&)>& change);
    void addSignal();
    void exportTable();
    void refresh();
    void showChosen();

    Document& document_;
    RowModel* model_;
    QTreeView* view_;
    QPushButton* add_;
    QPushButton* remove_;
    QCheckBox* automatic_;
    QSpinBox* address_;
    QLineEdit* name_;
    QComboBox* type_;
    QSpinBox* byte_;
    QSpinBox* bit_;
    QWidget* addressForm_;
    QWidget* signalForm_;
    MessageList* outcome_;
};

} // namespace bw::ui
