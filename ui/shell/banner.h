#pragma once

#include <QFrame>

#include <functional>
#include <vector>

class QHBoxLayout;
class QLabel;

namespace bw::ui {

/// A strip above the workspace that reports a failure or offers a choice. Unlike a dialog, it does not block.
class Banner : public QFrame {
    Q_OBJECT

public:
    using Choice = std::pair<QString, std::function<void()>>;

    explicit Banner(const QString& name);

    void tell(const QString& message);
    /// Shows the message as a warning, with a button for each choice.
    void offer(const QString& message, const std::vector<Choice>& choices = {});

private:
    void present(const QString& message, bool isFailure);

    QLabel* glyph_;
    QLabel* text_;
    QHBoxLayout* choices_;
};

} // namespace bw::ui
