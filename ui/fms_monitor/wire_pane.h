#pragma once

#include "core/fms/learning.h"

#include <QWidget>

namespace bw::ui {

class Document;
class MessageList;
class RowModel;

/// The project's wire values: learnt from a capture, or loaded from a file.
class WirePane : public QWidget {
    Q_OBJECT

public:
    explicit WirePane(Document& document);

private:
    void learn(const QString& capture);
    void load(const QString& path);
    void save();
    void saveMisfits();
    void keep(const core::WireTable& table);
    void tell(const core::Result<>& done, const QString& success);
    void refresh();

    Document& document_;
    RowModel* rows_;
    MessageList* outcome_;
    QWidget* saveMisfits_;
    QString capture_;
    std::optional<core::LearntWire> learnt_; ///< from `capture_`
};

} // namespace bw::ui
