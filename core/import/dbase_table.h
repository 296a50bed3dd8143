#pragma once

#include <QByteArray>
#include <QHash>

#include <optional>
#include <vector>

namespace bw::core {

/// A dBASE table with its memo file. Deleted records are left out.
class DbaseTable {
public:
    DbaseTable() = default;
    /// Empty if the file is cut off or no dBASE table.
    static std::optional<DbaseTable> parse(const QByteArray& table, const QByteArray& memos);

    int rows() const { return static_cast<int>(records_.size()); }
    // A column that the table lacks is empty, or 0.
    QByteArrayView text(int row, const char* column) const;
    qint64 number(int row, const char* column) const;
    QByteArrayView memo(int row, const char* column) const;

private:
    struct Column {
        qint64 offset = 0;
        qint64 length = 0;
    };

    QByteArray table_;
    QByteArray memos_;
    QHash<QByteArray, Column> columns_;
    std::vector<qint64> records_; ///< where each starts
};

} // namespace bw::core
