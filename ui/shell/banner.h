#pragma once

#include <QFrame>

class QLabel;

namespace bw::ui {

/// Tells of a failure above whatever is being worked on, without standing in the way as a dialog would.
class Banner : public QFrame {
    Q_OBJECT

public:
    Banner();

    void tell(const QString& message);

private:
    QLabel* text_;
};

} // namespace bw::ui
