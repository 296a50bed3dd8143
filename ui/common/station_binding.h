#pragma once

#include "ui/common/document.h"

namespace bw::ui {

/// One station of the document, for the widgets that edit it.
class StationBinding {
public:
    StationBinding(Document& document, core::StationId id) : document_(&document), id_(id) {}

    Document& document() const { return *document_; }
    core::StationId id() const { return id_; }
    /// Null once the station has been removed, which can be before its page has closed.
    const core::Station* station() const { return document_->project().find(id_); }
    /// Null unless it is a DP slave.
    const core::CompiledSlave* compiled() const { return document_->compiled().find(id_); }

    void edit(const QString& text, const std::function<void(core::Station&)>& change,
              const QString& mergeKey = {}) const {
        document_->editStation({text, id_, mergeKey}, change);
    }

    /// Calls `show` now and after every change, as long as the station and `context` exist.
    void watch(QObject* context, const std::function<void(const core::Station&)>& show) const {
        const auto update = [self = *this, show] {
            if (const core::Station* current = self.station()) {
                show(*current);
            }
        };
        QObject::connect(document_, &Document::changed, context, update);
        update();
    }

private:
    Document* document_;
    core::StationId id_;
};

} // namespace bw::ui
