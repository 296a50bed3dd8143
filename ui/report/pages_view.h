#pragma once

#include "core/report/page_flow.h"

#include <QAbstractScrollArea>

#include <memory>

namespace bw::ui {

/// Shows pages below each other. Only those in sight are painted.
class PagesView : public QAbstractScrollArea {
    Q_OBJECT

public:
    PagesView();

    void setPages(std::shared_ptr<const core::PageFlow> pages);
    int pageCount() const { return pages_ ? pages_->pageCount() : 0; }
    void zoom(double factor);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QSize sheet() const;
    void setRanges();

    std::shared_ptr<const core::PageFlow> pages_;
    double zoom_ = 1;
};

} // namespace bw::ui
