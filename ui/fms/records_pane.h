#pragma once

#include "core/formats/fms_sheets.h"
#include "ui/common/field_form.h"
#include "ui/common/station_binding.h"

class QToolBar;
class QTreeView;

namespace bw::ui {

class FixList;
class MessageList;
class RowModel;

/// A common interface to a station's CRL entries or its objects. Records are addressed by position.
class RecordList {
public:
    RecordList() = default;
    RecordList(const RecordList&) = delete;
    RecordList& operator=(const RecordList&) = delete;
    virtual ~RecordList() = default;

    virtual int size(const core::Station& station) const = 0;
    /// The record's CREF or index.
    virtual int number(const core::Station& station, int position) const = 0;
    virtual QStringList cells(const core::Project& project, const core::Station& station, int position) const = 0;
    /// The states of the record's fields, or those of a blank record if there is none at `position`.
    virtual std::vector<FieldState> states(const core::Station& station, int position) const = 0;

    virtual core::Result<> assign(core::Station& station, int position, const QString& key,
                                  const QString& text) const = 0;
    /// Appends a new record, or a copy of the one at `original` with a free number.
    virtual void add(core::Station& station, std::optional<int> original) const = 0;
    virtual void remove(core::Station& station, int position) const = 0;

    core::Sheet sheet{};
    QString name; ///< of the table; its fields are `name`.key
    QString title;
    QStringList headers;
    int columns = 3; ///< of the form
    int limit = 0;
};

/// A table of records, and a form for the one that is selected.
class RecordsPane : public QWidget {
    Q_OBJECT

public:
    RecordsPane(const StationBinding& binding, std::unique_ptr<RecordList> list);

    QToolBar& tools() const { return *tools_; }
    void showRecord(int number);

private:
    void makeTools();
    void refresh(const core::Station& station);
    void showCurrent();
    int position() const;
    void select(int position);
    core::Findings findingsAt(const core::Station& station, int position) const;
    core::Result<> assign(const core::FieldInfo& field, const QString& text);
    void importSheet(const QString& path);
    void exportSheet(const QString& path);

    StationBinding binding_;
    std::unique_ptr<RecordList> list_;
    QToolBar* tools_;
    RowModel* model_;
    QTreeView* table_;
    FixList* findings_;
    MessageList* outcome_;
    FieldForm* form_;
    QAction* add_ = nullptr;
    QAction* duplicate_ = nullptr;
    QAction* remove_ = nullptr;
};

} // namespace bw::ui
