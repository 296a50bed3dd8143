#pragma once

#include <QWidget>

namespace bw::ui {

class RowModel;

/// What the window shows before there is a project.
class StartPage : public QWidget {
    Q_OBJECT

public:
    /// Each action becomes a large button, with its status tip beneath.
    explicit StartPage(const QList<QAction*>& actions);

    void setRecent(const QStringList& paths);

signals:
    void recentChosen(const QString& path);

private:
    RowModel* recent_;
    QWidget* recentBox_;
};

} // namespace bw::ui
