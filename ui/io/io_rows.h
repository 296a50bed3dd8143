#pragma once

#include "core/monitor/plant_view.h"
#include "ui/common/document.h"
#include "ui/common/row_model.h"

/// The tree of stations, modules and signals that the address table and the I/O monitor share.
namespace bw::ui {

/// What a row stands for; it is the row's payload.
struct IoItem {
    int station = 0;
    std::optional<core::IoRange> range{};
    std::optional<core::Signal> signal{};
    std::optional<std::size_t> named{}; ///< the signal's place in its module's list, if the user has made it
};

/// `fill` adds the cells after the name and the address, and may set the icon. Without `suggested`, only the user's
/// signals are listed.
std::vector<Row> ioRows(const Document& document, bool suggested, const std::function<void(Row&, const IoItem&)>& fill);

std::optional<IoItem> itemAt(const QModelIndex& index);

} // namespace bw::ui
