#pragma once

#include "core/dp/slave_readings.h"
#include "ui/common/page.h"
#include "ui/online/job.h"

class QLabel;
class QPushButton;

namespace bw::ui {

class Document;
class MessageList;
class OnlineController;

/// One station online: its diagnosis, in words and in bytes. It reads again every second while we are in the ring.
class DiagnosisPage : public Page {
    Q_OBJECT

public:
    DiagnosisPage(Document& document, OnlineController& online, Address address);

    QString helpTopic() const override { return "window.md#going-online"; }
    bool closesWithProject() const override { return true; }

private:
    /// Enters the ring if need be.
    void read();
    QLayout* makeDetails();
    void tick();
    void readData(dp::Service service, QLabel* target);
    void identify();
    void showPlan();
    void showReport(const core::Result<core::DiagnosisReport>& report);

    Document& document_;
    OnlineController& online_;
    Address address_;
    Job diagnosis_;
    Job details_;

    QLabel* title_;
    QLabel* state_;
    MessageList* messages_;
    QPushButton* read_;
    QPushButton* identify_;
    QLabel* bytes_;
    QLabel* flags_;
    QLabel* ident_;
    QLabel* plannedIdent_;
    QLabel* cfg_;
    QLabel* plannedCfg_;
    QLabel* inputs_;
    QLabel* outputs_;
    QLabel* identity_;
};

} // namespace bw::ui
