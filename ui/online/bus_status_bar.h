#pragma once

#include <QStatusBar>

class QLabel;

namespace bw::ui {

class Document;
class OnlineController;

/// Mode, token and cycle time, and the progress of a scan.
class BusStatusBar : public QStatusBar {
    Q_OBJECT

public:
    BusStatusBar(Document& document, OnlineController& online);

private:
    void refresh();
    QString modeText() const;

    Document& document_;
    OnlineController& online_;
    QLabel* mode_;
    QLabel* token_;
    QLabel* cycle_;
};

} // namespace bw::ui
