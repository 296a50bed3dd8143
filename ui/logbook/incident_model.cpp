#include "ui/logbook/incident_model.h"

#include "ui/common/look.h"
#include "ui/common/widgets.h"

namespace bw::ui {

void IncidentModel::setIncidents(Timeline::Incidents incidents) {
    beginResetModel();
    incidents_ = std::move(incidents);
    endResetModel();
}

QVariant IncidentModel::headerData(int section, Qt::Orientation orientation, int role) const {
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? titles_.value(section) : QVariant();
}

QVariant IncidentModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const core::Incident& incident = incidents_->at(flipped(index.row()));
    switch (role) {
    case Qt::DisplayRole: return cellsOf(incident).at(index.column());
    case Qt::DecorationRole: return index.column() == 0 ? iconOf(incident.finding.severity) : QVariant();
    case Qt::ToolTipRole: return tipOf(fullTextOf(incident.finding));
    default: return {};
    }
}

} // namespace bw::ui
