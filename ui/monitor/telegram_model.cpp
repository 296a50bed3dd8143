#include "ui/monitor/telegram_model.h"

#include "ui/common/look.h"
#include "ui/common/widgets.h"

namespace bw::ui {
namespace {

using capture::Service;
using capture::Summary;

QVariant paperOf(const capture::Telegram& telegram) {
    if (!telegram.isValid() || telegram.isRefusal()) {
        return backgroundOf(Tone::Bad);
    }
    if (telegram.has(Summary::Repeat) || telegram.service == Service::SlaveDiag) {
        return backgroundOf(Tone::Warning);
    }
    const capture::Layer layer = layerOf(telegram.service);
    if (layer == capture::Layer::Fdl || telegram.service == Service::DataExchange || telegram.has(Summary::Routine)) {
        return {};
    }
    return backgroundOf(layer == capture::Layer::Dp ? Tone::Accent : Tone::Good);
}

} // namespace

TelegramModel::Line TelegramModel::Line::of(const capture::Telegram& telegram, const core::Dissector& names,
                                            std::optional<capture::Time> origin) {
    return {names.cellsOf(telegram, origin), telegram.has(Summary::Routine) ? colourOf(Tone::Muted) : QVariant(),
            paperOf(telegram)};
}

void TelegramModel::setLines(std::vector<Line> lines) {
    const int before = rowCount({});
    const int after = static_cast<int>(lines.size());
    if (after > before) {
        beginInsertRows({}, before, after - 1);
        lines_.insert(lines_.end(), lines.begin() + before, lines.end());
        endInsertRows();
    } else if (after < before) {
        beginRemoveRows({}, after, before - 1);
        lines_.resize(after);
        endRemoveRows();
    }
    if (lines != lines_) {
        lines_ = std::move(lines);
        emit dataChanged(index(0, 0), index(after - 1, Meaning));
    }
}

QVariant TelegramModel::headerData(int section, Qt::Orientation orientation, int role) const {
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? core::Dissector::titles().value(section)
                                                                    : QVariant();
}

QVariant TelegramModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Line& line = lines_.at(index.row());
    switch (role) {
    case Qt::DisplayRole: return line.cells.at(index.column());
    case Qt::ToolTipRole: return index.column() >= Data ? tipOf(line.cells.at(index.column())) : QVariant();
    case Qt::FontRole: return index.column() == Data ? fixedFont() : QVariant();
    case Qt::TextAlignmentRole:
        return (index.column() < Service ? Qt::AlignRight | Qt::AlignVCenter : Qt::AlignLeft | Qt::AlignVCenter)
            .toInt();
    case Qt::ForegroundRole: return line.ink;
    case Qt::BackgroundRole: return line.paper;
    default: return {};
    }
}

} // namespace bw::ui
