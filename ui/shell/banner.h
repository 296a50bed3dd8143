#pragma once

#include <QFrame>

#include <functional>

class QHBoxLayout;
class QLabel;

namespace bw::ui {

/// Tells of a failure, or offers a choice, above whatever is being worked on, without standing in the way as a dialog
/// would.
class Banner : public QFrame {
    Q_OBJECT

public:
    using Choice = std::pair<QString, std::function<void()>>;

    explicit Banner(const QString& name);

    void tell(const QString& message);
    /// As a warning, with a button for each choice.
    void offer(const QString& message, const std::vector<Choice>& choices = {});

private:
    void present(const QString& message, bool isFailure);

    QLabel* glyph_;
    QLabel* text_;
    QHBoxLayout* choices_;
};

} // namespace bw::ui
