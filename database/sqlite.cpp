#include "database/sqlite.h"

#include <QSqlError>
#include <QUuid>

namespace bw::database {

Sqlite::Sqlite(const QString& path)
    : name_(QUuid::createUuid().toString()), database_(QSqlDatabase::addDatabase("QSQLITE", name_)) {
    database_.setDatabaseName(path);
    database_.setConnectOptions("QSQLITE_BUSY_TIMEOUT=120000"); // ms; as long as another program's import may take
    if (!database_.open()) {
        fail(database_.lastError().text());
    }
    run("PRAGMA foreign_keys = ON");
    run("PRAGMA trusted_schema = OFF");
}

Sqlite::~Sqlite() {
    inserts_.clear();
    database_ = {};
    QSqlDatabase::removeDatabase(name_);
}

void Sqlite::prepare(QSqlQuery& query, const QString& statement) {
    query.setForwardOnly(true);
    if (!failed() && !query.prepare(statement)) {
        fail(query.lastError().databaseText());
    }
}

void Sqlite::execute(QSqlQuery& query, const QVariantList& values) {
    for (int position = 0; position < values.size() && !failed(); ++position) {
        query.bindValue(position, values[position]);
    }
    if (!failed() && !query.exec()) {
        fail(query.lastError().databaseText());
    }
}

QSqlQuery Sqlite::run(const QString& statement, const QVariantList& values) {
    QSqlQuery query(database_);
    prepare(query, statement);
    execute(query, values);
    return query;
}

bool Sqlite::next(QSqlQuery& rows) {
    const bool found = !failed() && rows.next();
    if (!found && rows.lastError().isValid()) {
        fail(rows.lastError().databaseText());
    }
    return found;
}

QVariant Sqlite::insert(const QString& table, const std::vector<std::pair<QString, QVariant>>& columns) {
    QStringList names;
    QVariantList values;
    for (const auto& [name, value] : columns) {
        names << name;
        values << value;
    }
    const QString marks = QStringList(names.size(), "?").join(", ");
    const auto [known, isNew] =
        inserts_.try_emplace(QString("INSERT INTO %1 (%2) VALUES (%3)").arg(table, names.join(", "), marks), database_);
    auto& [statement, query] = *known;
    if (isNew) {
        prepare(query, statement);
    }
    execute(query, values);
    return query.lastInsertId();
}

QVariant Sqlite::value(const QString& statement, const QVariantList& values) {
    QSqlQuery query = run(statement, values);
    return next(query) ? query.value(0) : QVariant();
}

void Sqlite::migrate(std::span<const char* const> scripts) {
    const auto due = [&] {
        const qlonglong version = value("PRAGMA user_version").toLongLong();
        return !failed() && version >= 0 && version < std::ssize(scripts) ? std::optional(version) : std::nullopt;
    };
    while (due()) {
        run("BEGIN IMMEDIATE");
        if (const auto version = due()) { // another program may have been first
            for (const QString& statement : QString(scripts[*version]).split(";\n")) {
                if (!statement.trimmed().isEmpty()) {
                    run(statement);
                }
            }
            run(QString("PRAGMA user_version = %1").arg(*version + 1));
        }
        run("COMMIT");
    }
}

void Sqlite::fail(const QString& error) {
    if (!failed()) {
        error_ = error.isEmpty() ? QStringLiteral("SQL error") : error;
    }
}

} // namespace bw::database
