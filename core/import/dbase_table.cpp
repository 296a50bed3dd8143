#include "core/import/dbase_table.h"

#include "core/import/bytes_reader.h"

#include <algorithm>

namespace bw::core {
namespace {

QByteArrayView untilNul(QByteArrayView bytes) {
    return bytes.first(std::ranges::find(bytes, 0) - bytes.begin());
}

} // namespace

std::optional<DbaseTable> DbaseTable::parse(const QByteArray& table, const QByteArray& memos) {
    constexpr qint64 kEntry = 32;
    const BytesReader bytes(table);
    const qint64 count = bytes.little(4, 4);
    const qint64 header = bytes.little(8, 2);
    const qint64 length = bytes.little(10, 2);
    DbaseTable result;
    qint64 offset = 1; // after the mark of a deleted record
    for (qint64 at = kEntry; at + kEntry <= header && bytes.little(at, 1) != '\r'; at += kEntry) {
        result.columns_[untilNul(bytes.slice(at, 11)).toByteArray()] = {offset, bytes.little(at + 16, 1)};
        offset += bytes.little(at + 16, 1);
    }
    if (offset < 2 || offset > length || header + count * length > table.size()) {
        return std::nullopt;
    }
    for (qint64 at = header; at < header + count * length; at += length) {
        if (table[at] != '*') {
            result.records_.push_back(at);
        }
    }
    result.table_ = table;
    result.memos_ = memos;
    return result;
}

QByteArrayView DbaseTable::text(int row, const char* column) const {
    const Column place = columns_.value(QByteArray::fromRawData(column, std::ssize(std::string_view(column))));
    return untilNul(BytesReader(table_).slice(records_.at(row) + place.offset, place.length)).trimmed();
}

qint64 DbaseTable::number(int row, const char* column) const {
    return text(row, column).toLongLong();
}

QByteArrayView DbaseTable::memo(int row, const char* column) const {
    constexpr qint64 kBlock = 512;
    constexpr qint64 kHead = 8;
    const BytesReader bytes(memos_);
    const qint64 at = std::clamp<qint64>(number(row, column), 0, memos_.size()) * kBlock;
    return at == 0 ? QByteArrayView() : bytes.slice(at + kHead, bytes.little(at + 4, 4) - kHead);
}

} // namespace bw::core
