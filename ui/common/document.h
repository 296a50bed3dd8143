#pragma once

#include "core/compile/compile.h"
#include "core/edit/io_addresses.h"
#include "core/formats/project_text.h"

#include <QUndoStack>

#include <functional>

namespace bw::ui {

/// The open project. Every change goes through `edit`, so every change can be undone.
class Document : public QObject {
    Q_OBJECT

public:
    /// What an edit or the selection is about: a station, or the bus if empty.
    using Subject = std::optional<core::StationId>;

    struct Edit {
        QString text; ///< for the Undo menu
        Subject subject{};
        QString mergeKey{};          ///< edits in a row with the same key and subject are undone together, as typing is
        bool movesAddresses = false; ///< otherwise automatic I/O addresses are kept where they are
    };

    explicit Document(QObject* parent = nullptr);

    const core::Project& project() const { return project_; }
    const core::Compiled& compiled() const { return compiled_; }
    /// The findings from reading the file, and those for the project as it is now.
    core::Findings findings() const;
    QUndoStack& undoStack() { return undoStack_; }

    void edit(const Edit& edit, const std::function<void(core::Project&)>& change);
    /// Changes nothing if `change` fails.
    core::Result<> tryEdit(const Edit& edit, const std::function<core::Result<>(core::Project&)>& change);
    void editStation(const Edit& edit, const std::function<void(core::Station&)>& change);

    /// `path` is empty for a project that has no file of its own yet.
    void replace(core::LoadedProject loaded, const QString& path);
    /// Records that `saved` is on disk. It differs from the current project if the user edited during the write.
    void markSaved(const core::Project& saved, const QString& path);
    /// Counts the calls of `replace`.
    int generation() const { return generation_; }
    const QString& path() const { return path_; }
    bool isModified() const { return project_ != saved_; }
    QString title() const;

    /// The current one of the selected stations.
    Subject selection() const { return selection_; }
    const core::Station* selected() const { return selection_ ? project_.find(*selection_) : nullptr; }
    const std::vector<core::StationId>& allSelected() const { return allSelected_; }
    void select(Subject station);
    void select(Subject current, std::vector<core::StationId> all);

signals:
    /// Views redraw from the project as a whole; stations are known by their ids.
    void changed();
    void replaced();
    void selectionChanged();
    /// Follows `changed`, if the edit would have moved these.
    void addressesKept(const std::vector<bw::core::KeptAddress>& kept);

private:
    class Command;
    void show(const core::Project& project, Subject subject);

    core::Project project_;
    core::Project saved_;
    core::Compiled compiled_;
    core::Findings readingFindings_;
    QString path_;
    int generation_ = 0;
    Subject selection_;
    std::vector<core::StationId> allSelected_; ///< sorted
    QUndoStack undoStack_;
};

} // namespace bw::ui
