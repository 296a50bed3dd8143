#pragma once

#include "core/report/acceptance.h"
#include "core/report/printout.h"
#include "ui/common/page.h"
#include "ui/online/job.h"

class QComboBox;

namespace bw::ui {

class Document;
class OnlineController;
class PagesView;

/// The project's report as it will be printed, with or without an acceptance test of its bus.
class ReportPage : public Page {
    Q_OBJECT

public:
    ReportPage(Document& document, OnlineController& online);

    QString helpTopic() const override { return "reports.md"; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeOutputBar();
    QLayout* makeAcceptanceBar();
    /// Makes the chosen report from the project as it is now, on any thread.
    std::function<core::Printout()> printout() const;
    void refresh();
    void print();
    void save(const QString& ending, const QString& filter);

    Document& document_;
    OnlineController& online_;
    std::optional<core::Acceptance> acceptance_;
    QComboBox* kind_;
    PagesView* preview_;
    Job job_;
    bool isStale_ = true;
    int previews_ = 0;
};

} // namespace bw::ui
