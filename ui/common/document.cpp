#include "ui/common/document.h"

#include <QFileInfo>

namespace bw::ui {

/// A project is small and shares its GSD files, so a command simply keeps it as it was before and after.
class Document::Command final : public QUndoCommand {
public:
    Command(Document& document, const Edit& edit, core::Project after)
        : QUndoCommand(edit.text),
          document_(document),
          edit_(edit),
          before_(document.project_),
          after_(std::move(after)) {}

    void redo() override { document_.show(after_, edit_.subject); }
    void undo() override { document_.show(before_, edit_.subject); }

    int id() const override { return edit_.mergeKey.isEmpty() ? -1 : 0; }
    bool mergeWith(const QUndoCommand* next) override {
        const auto& other = static_cast<const Command&>(*next);
        if (other.edit_.mergeKey != edit_.mergeKey || other.edit_.subject != edit_.subject) {
            return false;
        }
        after_ = other.after_;
        setObsolete(after_ == before_);
        return true;
    }

private:
    Document& document_;
    Edit edit_;
    core::Project before_;
    core::Project after_;
};

Document::Document(QObject* parent) : QObject(parent), compiled_(compile(project_)) {}

core::Findings Document::findings() const {
    core::Findings all = readingFindings_;
    append(all, compiled_.findings);
    return all;
}

void Document::edit(const Edit& edit, const std::function<void(core::Project&)>& change) {
    core::Project after = project_;
    std::vector<core::KeptAddress> kept;
    if (edit.movesAddresses) {
        change(after);
    } else {
        kept = changeKeepingAddresses(after, change);
    }
    if (after != project_) {
        undoStack_.push(new Command(*this, edit, std::move(after)));
    }
    if (!kept.empty()) {
        emit addressesKept(kept);
    }
}

core::Result<> Document::tryEdit(const Edit& edit, const std::function<core::Result<>(core::Project&)>& change) {
    core::Result<> outcome;
    this->edit(edit, [&](core::Project& project) {
        outcome = change(project);
        if (!outcome) {
            project = project_;
        }
    });
    return outcome;
}

void Document::editStation(const Edit& edit, const std::function<void(core::Station&)>& change) {
    this->edit(edit, [&](core::Project& project) {
        if (core::Station* station = project.find(*edit.subject)) {
            change(*station);
        }
    });
}

void Document::replace(core::LoadedProject loaded, const QString& path) {
    undoStack_.clear();
    ++generation_;
    path_ = path;
    readingFindings_ = std::move(loaded.findings);
    saved_ = std::move(loaded.project);
    emit replaced();
    show(saved_, std::nullopt);
}

void Document::markSaved(const core::Project& saved, const QString& path) {
    saved_ = saved;
    path_ = path;
    undoStack_.setClean(); // the next keystroke is not merged into what was saved
    emit changed();
}

QString Document::title() const {
    if (!project_.name.isEmpty()) {
        return project_.name;
    }
    return path_.isEmpty() ? tr("New project") : QFileInfo(path_).completeBaseName();
}

void Document::select(Subject station) {
    select(station, station ? std::vector{*station} : std::vector<core::StationId>());
}

void Document::select(Subject current, std::vector<core::StationId> all) {
    std::ranges::sort(all);
    if (current != selection_ || all != allSelected_) {
        selection_ = current;
        allSelected_ = std::move(all);
        emit selectionChanged();
    }
}

void Document::show(const core::Project& project, Subject subject) {
    std::vector<core::StationId> selected = allSelected_;
    project_ = project;
    compiled_ = compile(project_);
    emit changed();
    std::erase_if(selected, [this](core::StationId id) { return !project_.find(id); });
    if (std::ranges::count(selected, subject) > 0) {
        select(subject, selected);
    } else {
        select(subject && project_.find(*subject) ? subject : std::nullopt);
    }
}

} // namespace bw::ui
