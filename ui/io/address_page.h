#pragma once

#include "ui/common/page.h"
#include "ui/io/io_tree.h"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QLineEdit;
class QPushButton;
class QSpinBox;

namespace bw::ui {

class MessageList;

/// Where each module lies in the process image, and the signals within it.
class AddressPage : public Page {
    Q_OBJECT

public:
    explicit AddressPage(Document& document);

    void showModule(core::StationId station, std::optional<int> slot);

    QString helpTopic() const override { return "dp.md#addresses-and-signals"; }
    bool editsProject() const override { return true; }

private:
    QWidget* makeAddressForm();
    QWidget* makeSignalForm();
    QLayout* makeScaleLine();
    QVariant cellOf(const IoItem& item, int column, int role) const;
    bool isOwn(const IoItem& item) const;
    /// Changes the chosen module's map.
    void edit(const QString& text, const std::function<void(core::IoMap&, const IoItem&)>& change,
              const QString& mergeKey = {});
    /// Changes the chosen signal, which thereby becomes the user's own.
    void editSignal(const QString& field, const std::function<void(core::Signal&)>& change);
    void addSignal();
    void exportTable();
    void showChosen();

    Document& document_;
    IoTree* view_;
    QPushButton* add_;
    QPushButton* remove_;
    QCheckBox* automatic_;
    QSpinBox* address_;
    QLineEdit* name_;
    QComboBox* type_;
    QSpinBox* byte_;
    QSpinBox* bit_;
    QLineEdit* unit_;
    QCheckBox* scaled_;
    std::array<QDoubleSpinBox*, 4> points_{}; ///< two raw numbers, and then their values
    QWidget* addressForm_;
    QWidget* signalForm_;
    MessageList* outcome_;
    bool isEditing_ = false; ///< The form stays as it is, and keeps the focus, while a signal changes its place.
};

} // namespace bw::ui
