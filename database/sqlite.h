#pragma once

#include "core/base/result.h"

#include <QSqlDatabase>
#include <QSqlQuery>
#include <QVariant>

#include <map>
#include <span>

namespace bw::database {

/// One connection to an SQLite file, for the thread that makes it.
///
/// The first error sticks and makes every later statement do nothing, so a caller checks once, at the end.
class Sqlite {
public:
    explicit Sqlite(const QString& path);
    Sqlite(const Sqlite&) = delete;
    Sqlite& operator=(const Sqlite&) = delete;
    ~Sqlite();

    /// Values are bound to the statement's question marks, so a user's text stays text.
    QSqlQuery run(const QString& statement, const QVariantList& values = {});
    /// Moves on to the next row. QSqlQuery::next would take a failure for the end.
    bool next(QSqlQuery& rows);
    /// Returns the id of the new row.
    QVariant insert(const QString& table, const std::vector<std::pair<QString, QVariant>>& columns);
    /// Runs a query and returns the first column of its first row.
    QVariant value(const QString& statement, const QVariantList& values = {});

    /// Runs the scripts from the file's user_version on. Each runs in a transaction that also increments that version.
    void migrate(std::span<const char* const> scripts);

    bool failed() const { return !error_.isEmpty(); }
    const QString& error() const { return error_; }
    void fail(const QString& error);

private:
    void prepare(QSqlQuery& query, const QString& statement);
    void execute(QSqlQuery& query, const QVariantList& values);

    QString name_;
    QSqlDatabase database_;
    QString error_;
    std::map<QString, QSqlQuery> inserts_; ///< The prepared INSERT statements, by their SQL text.
};

} // namespace bw::database
