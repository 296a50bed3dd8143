#pragma once

#include "ui/logbook/timeline.h"

#include <QAbstractTableModel>

namespace bw::ui {

/// The incidents of a logbook, the newest first.
class IncidentModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void setIncidents(Timeline::Incidents incidents);
    /// Turns a row into an index among the incidents, or the other way round.
    std::size_t flipped(std::size_t position) const { return incidents_->size() - 1 - position; }

    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() || !incidents_ ? 0 : static_cast<int>(incidents_->size());
    }
    int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(titles_.size());
    }
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;

private:
    Timeline::Incidents incidents_;
    QStringList titles_ = core::incidentTitles();
};

} // namespace bw::ui
