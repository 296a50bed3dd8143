#include "ui/io/io_rows.h"

#include "core/base/text.h"
#include "ui/diagram/station_rows.h"

namespace bw::ui {
namespace {

using core::compose;

std::vector<IoItem> signalItems(const core::Project& project, const core::IoRange& range, bool suggested) {
    std::vector<IoItem> items;
    const auto& named = project.find(range.id)->dp.ioAt(range.position).named;
    for (std::size_t place = 0; place < named.size(); ++place) {
        if (named[place].direction == range.direction) {
            items.push_back({range.station, range, named[place], place});
        }
    }
    if (items.empty() && suggested) {
        std::ranges::transform(signalsOf(project, range), std::back_inserter(items),
                               [&](const core::Signal& signal) { return IoItem{range.station, range, signal}; });
    }
    return items;
}

} // namespace

std::vector<Row> ioRows(const Document& document, bool suggested,
                        const std::function<void(Row&, const IoItem&)>& fill) {
    const auto rowOf = [&](const QString& key, const QString& name, const QString& address, const IoItem& item) {
        Row row{.key = key, .cells = {name, address}, .payload = QVariant::fromValue(item)};
        fill(row, item);
        return row;
    };
    const core::Project& project = document.project();
    const core::AddressTable& table = document.compiled().addresses;
    std::vector<Row> rows;
    auto range = table.begin();
    for (const core::CompiledSlave& slave : document.compiled().slaves) {
        const core::Station& station = *project.find(slave.id);
        Row head =
            rowOf(rowKeyOf(slave.id), compose("%1  %2", station.address, station.title()), {}, {station.address});
        for (; range != table.end() && range->id == slave.id; ++range) {
            const QString key = compose("%1/%2/%3", head.key, range->slot.value_or(0), keyOf(range->direction));
            const QString name =
                range->slot ? compose("%1  %2", *range->slot, range->module.simplified()) : range->module;
            Row module = rowOf(key, name, addressText(*range), {station.address, *range});
            for (const IoItem& item : signalItems(project, *range, suggested)) {
                module.children.push_back(rowOf(compose("%1/%2", key, item.named.value_or(module.children.size())),
                                                item.signal->name, addressText(*range, *item.signal), item));
            }
            head.children.push_back(std::move(module));
        }
        rows.push_back(std::move(head));
    }
    return rows;
}

std::optional<IoItem> itemAt(const QModelIndex& index) {
    const QVariant payload = RowModel::payloadOf(index);
    return payload.isValid() ? std::optional(payload.value<IoItem>()) : std::nullopt;
}

} // namespace bw::ui
