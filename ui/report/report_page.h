#pragma once

#include "core/report/acceptance.h"
#include "core/report/printout.h"
#include "ui/common/page.h"
#include "ui/online/job.h"

#include <QPrinter>

class QPrintPreviewWidget;

namespace bw::ui {

class Document;
class OnlineController;

/// The project's report as it will be printed, with or without an acceptance test of its bus.
class ReportPage : public Page {
    Q_OBJECT

public:
    ReportPage(Document& document, OnlineController& online);
    ~ReportPage() override;

    QString helpTopic() const override { return "reports.md"; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeOutputBar();
    QLayout* makeAcceptanceBar();
    core::Printout printout() const;
    void refresh();
    void print();
    void save(const QString& ending, const QString& filter);

    Document& document_;
    OnlineController& online_;
    std::optional<core::Acceptance> acceptance_;
    QPrinter paper_{QPrinter::HighResolution};
    QPrintPreviewWidget* preview_;
    Job job_;
    bool isStale_ = false;
};

} // namespace bw::ui
