#pragma once

#include "core/model/project.h"

#include <QObject>

#include <functional>

class QAction;
class QKeySequence;
class QWidget;

namespace bw::ui {

class DeviceDialog;
class Document;

/// What can be done to the stations as a whole, for menus, the toolbar, the tree and the diagram.
class StationActions : public QObject {
    Q_OBJECT

public:
    StationActions(Document& document, QWidget* window);

    /// Adds a station for each GSD file.
    void addFromFiles(const QStringList& paths);

    /// Adds a station for a GSD file that is already loaded. Its tab opens if its modules must still be chosen.
    void addDevice(const core::GsdHandle& file);
    /// Gives the selected station another GSD file, after showing what will not fit.
    void updateSelected(const core::GsdHandle& file);

    QAction* addSlave() const { return addSlave_; }
    QAction* diagnose() const { return diagnose_; }
    /// The action that opens management for the selected station, or else for our own adapter.
    QAction* manage() const { return manage_; }
    /// All the actions, with separators between their groups.
    const QList<QAction*>& all() const { return all_; }
    void setAvailable(bool projectOpen);

signals:
    void editRequested(bw::core::StationId station);
    void diagnosisRequested(int address);
    void managementRequested(std::optional<int> address);
    void gsdRequested(const bw::core::GsdHandle& file);
    /// Files may have been imported.
    void catalogChanged();
    void failed(const QString& message);

private:
    QAction* add(const char* name, const QString& text, const char* iconName, const QKeySequence& keys,
                 std::function<void()> act);
    void addSeparator();
    void addClipboardActions();
    void addGsdActions();
    void removeSelected();
    bool copySelected();
    void paste();
    void addStation(const core::Station& station);
    void addCopies(const std::vector<core::Station>& originals);
    DeviceDialog* chooseDevice(const QString& title, const QString& words, bool takesSeveralFiles);
    /// By address.
    std::vector<core::Station> allSelected() const;
    const core::Station* selected() const;
    void updateEnabled();

    Document& document_;
    QWidget* window_;
    QList<QAction*> all_;
    QList<QAction*> forSelection_;
    QAction* addSlave_ = nullptr;
    QAction* diagnose_ = nullptr;
    QAction* manage_ = nullptr;
    QAction* showGsd_ = nullptr;
    bool available_ = false;
};

} // namespace bw::ui
