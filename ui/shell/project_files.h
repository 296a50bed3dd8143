#pragma once

#include <QObject>

#include <functional>

class QWidget;

namespace bw::ui {

class Document;

/// New, open, save and export. The disk is used on another thread.
class ProjectFiles : public QObject {
    Q_OBJECT

public:
    using Next = std::function<void()>;

    ProjectFiles(Document& document, QWidget* window);

    // Each of these first asks about unsaved changes, and calls `next` only if it succeeds.
    void startNew(bool withMaster, const Next& next = {});
    void open(const QString& path, const Next& next = {});
    void chooseAndOpen();
    void whenSaved(const Next& next);

    void save(const Next& next = {});
    void saveAs(const Next& next = {});
    void exportText();

    static QStringList recent();

signals:
    void failed(const QString& message);
    void finished(const QString& message);

private:
    void saveTo(const QString& path, const Next& next);
    void remember(const QString& path);
    QString suggestedName(const QString& ending) const;

    Document& document_;
    QWidget* window_;
    bool saving_ = false;
    Next afterSaving_;
};

} // namespace bw::ui
