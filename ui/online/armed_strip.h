#pragma once

#include <QFrame>

namespace bw::ui {

class OnlineController;

/// Stands above every tab while outputs are armed. It takes F12, which goes to Clear even while a menu or a dialog is
/// open.
class ArmedStrip : public QFrame {
    Q_OBJECT

public:
    explicit ArmedStrip(OnlineController& online);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    OnlineController& online_;
};

} // namespace bw::ui
