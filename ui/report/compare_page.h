#pragma once

#include "core/explain/project_diff.h"
#include "ui/common/page.h"

class QLabel;

namespace bw::ui {

class Document;
class RowModel;

/// What has changed from another project to the open one. It follows the edits.
class ComparePage : public Page {
    Q_OBJECT

public:
    ComparePage(Document& document, core::Project other, const QString& otherName);

    QString helpTopic() const override { return "reports.md#comparing-two-projects"; }

signals:
    void placeChosen(const bw::core::Finding& place);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    Document& document_;
    core::Project other_;
    std::vector<core::ProjectChange> changes_;
    RowModel* rows_;
    QLabel* summary_;
};

} // namespace bw::ui
