#pragma once

#include "ui/online/standing_look.h"

class QAbstractItemView;

/// What the tree and the diagram, which both list the stations, have in common.
namespace bw::ui {

class Document;
class OnlineController;
class RowModel;

QString rowKeyOf(core::StationId station);

/// The state to show for a station: its live state, or offline its gravest problem, or else its data lengths.
StandingLook stateOf(const core::Station& station, const Document& document, const OnlineController& online);

/// Keeps the view's current row and the document's selected station the same.
void shareSelection(QAbstractItemView& view, RowModel& model, Document& document);

} // namespace bw::ui
