#pragma once

#include "core/dp/slave_changes.h"
#include "ui/online/job.h"

#include <QGroupBox>

class QCheckBox;
class QLineEdit;
class QPushButton;

namespace bw::ui {

class Document;
class MessageList;
class OnlineController;

/// The services that change a slave: a trial data exchange, sync and freeze, and a new address.
class SlaveControls : public QGroupBox {
    Q_OBJECT

public:
    SlaveControls(Document& document, OnlineController& online, Address address);

private:
    QLayout* makeControlRow();
    QLayout* makeAddressRow();
    void toggleExchange();
    void showExchange();
    void apply(const core::Change<core::Findings>& change);

    Document& document_;
    OnlineController& online_;
    Address address_;
    Job exchange_;
    Job orders_;
    QLineEdit* outputs_;
    QCheckBox* takeOver_;
    QPushButton* startStop_;
    MessageList* result_;
};

} // namespace bw::ui
