#include "database/sqlite.h"

#include <QSqlError>
#include <QUuid>

namespace bw::database {

Sqlite::Sqlite(const QString& path)
    : name_(QUuid::createUuid().toString()), database_(QSqlDatabase::addDatabase("QSQLITE", name_)) {
    database_.setDatabaseName(path);
    if (!database_.open()) {
        fail(database_.lastError().text());
    }
    run("PRAGMA foreign_keys = ON");
    run("PRAGMA trusted_schema = OFF");
}

Sqlite::~Sqlite() {
    database_ = {};
    QSqlDatabase::removeDatabase(name_);
}

QSqlQuery Sqlite::run(const QString& statement, const QVariantList& values) {
    QSqlQuery query(database_);
    if (failed()) {
        return query;
    }
    query.setForwardOnly(true);
    const bool prepared = query.prepare(statement);
    for (const QVariant& value : values) {
        query.addBindValue(value);
    }
    if (!prepared || !query.exec()) {
        fail(query.lastError().databaseText());
    }
    return query;
}

QVariant Sqlite::insert(const QString& table, const std::vector<std::pair<QString, QVariant>>& columns) {
    QStringList names;
    QVariantList values;
    for (const auto& [name, value] : columns) {
        names << name;
        values << value;
    }
    const QString marks = QStringList(names.size(), "?").join(", ");
    return run(QString("INSERT INTO %1 (%2) VALUES (%3)").arg(table, names.join(", "), marks), values).lastInsertId();
}

QVariant Sqlite::value(const QString& statement, const QVariantList& values) {
    QSqlQuery query = run(statement, values);
    return query.next() ? query.value(0) : QVariant();
}

void Sqlite::migrate(std::span<const char* const> scripts) {
    for (auto version = value("PRAGMA user_version").toLongLong(); version >= 0 && version < std::ssize(scripts);
         ++version) {
        run("BEGIN");
        for (const QString& statement : QString(scripts[version]).split(";\n")) {
            if (!statement.trimmed().isEmpty()) {
                run(statement);
            }
        }
        run(QString("PRAGMA user_version = %1").arg(version + 1));
        run("COMMIT");
    }
}

void Sqlite::fail(const QString& error) {
    if (!failed()) {
        error_ = error.isEmpty() ? QStringLiteral("SQL error") : error;
    }
}

} // namespace bw::database
