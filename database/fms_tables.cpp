#include "database/fms_tables.h"

#include "core/model/fms_fields.h"
#include "database/sqlite.h"

namespace bw::database {
namespace {

using namespace core;
using Form = FieldInfo::Form;

QVariant valueOf(const FieldInfo& field, const QString& text) {
    if (field.optional && text.isEmpty()) {
        return {};
    }
    if (const auto number = field.form == Form::Number ? parseInteger(text) : std::nullopt) {
        return qlonglong{*number};
    }
    if (field.form == Form::Switch) {
        return text == "true";
    }
    return text.isNull() ? QString("") : text; // Qt binds a null string as NULL
}

template <class T>
void write(Sqlite& db, const QString& table, const QVariant& station, const T& record, const Fields<T>& fields) {
    std::vector<std::pair<QString, QVariant>> columns{{"station", station}};
    for (const Field<T>& field : fields) {
        columns.emplace_back(compose("\"%1\"", field.key), valueOf(field, field.get(record)));
    }
    db.insert(table, columns);
}

template <class T>
std::vector<T> read(Sqlite& db, const QString& table, const QVariant& station, const Fields<T>& fields, int limit) {
    std::vector<T> records;
    for (QSqlQuery row = db.run("SELECT * FROM " + table + " WHERE station = ? ORDER BY rowid", {station});
         db.next(row);) {
        T& record = records.emplace_back();
        for (const Field<T>& field : fields) {
            const QVariant value = row.value(field.key);
            if (const auto assigned = field.assign(record, value.isNull() ? QString() : value.toString()); !assigned) {
                db.fail(assigned.error().message);
            }
        }
        if (std::ssize(records) > limit) {
            db.fail(compose(tr("a station has more than %1 rows in %2, which is the limit"), limit, table));
        }
    }
    return records;
}

} // namespace

void writeFms(Sqlite& db, const QVariant& station, const FmsStation& fms) {
    if (fms == FmsStation()) {
        return;
    }
    write(db, "fms_station", station, fms, stationFields());
    for (const lli::Entry& entry : fms.crl.entries) {
        write(db, "crl_entry", station, entry, entryFields());
    }
    for (const FmsObject& object : fms.objects) {
        write(db, "fms_object", station, object, objectFields());
    }
}

FmsStation readFms(Sqlite& db, const QVariant& station) {
    const auto settings = read(db, "fms_station", station, stationFields(), 1);
    FmsStation fms = settings.empty() ? FmsStation() : settings.front();
    fms.crl.entries = read(db, "crl_entry", station, entryFields(), kMostCrlEntries);
    fms.objects = read(db, "fms_object", station, objectFields(), kMostObjects);
    return fms;
}

} // namespace bw::database
