#pragma once

#include "core/model/project.h"
#include "ui/common/page.h"

class QComboBox;
class QGridLayout;
class QLabel;
class QLineEdit;
class QSpinBox;
class QToolButton;

namespace bw::ui {

class Document;
class MessageList;

/// Edits the bus parameters. Shows each in bit times and milliseconds, with the reason for its value.
class BusPage : public Page {
    Q_OBJECT

public:
    explicit BusPage(Document& document);

    QString helpTopic() const override { return "bus-parameters.md"; }
    bool editsProject() const override { return true; }

private:
    struct ValueRow {
        QSpinBox* value;
        QLabel* time;
        QToolButton* reset;
        QLabel* reason;
        QLabel* title = nullptr;
    };

    void addRow(QGridLayout& grid, core::BusValue value);
    QWidget* makeUsbBox();
    QWidget* makeImprintBox();
    void setValue(core::BusValue value, std::optional<int> chosen, const QString& mergeKey = {});
    void refresh();

    Document& document_;
    QLineEdit* name_;
    QComboBox* rate_;
    std::map<core::BusValue, ValueRow> rows_;
    MessageList* usbProblem_;
};

} // namespace bw::ui
