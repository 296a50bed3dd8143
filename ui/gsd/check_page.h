#pragma once

#include "core/devices/gsd_check.h"
#include "ui/common/page.h"

class QLabel;

namespace bw::ui {

class BatchBar;
class RowModel;

/// The findings for a whole folder of GSD files, the worst files first.
class CheckPage : public Page {
    Q_OBJECT

public:
    explicit CheckPage(const QString& folder);

    void check();

    QString helpTopic() const override { return "gsd-rules.md"; }

signals:
    void findingChosen(const QString& path, const bw::core::Finding& finding);

private:
    void showFiles(std::vector<core::CheckedFile> files);

    QString folder_;
    std::vector<core::CheckedFile> files_;
    RowModel* model_;
    QLabel* summary_;
    BatchBar* progress_;
};

} // namespace bw::ui
