#pragma once

#include "core/model/field.h"
#include "core/model/fms_station.h"

namespace bw::core {

/// Keys are those of the text format. In each table, a field comes after those that its meaning depends on.
const Fields<lli::Entry>& entryFields();
const Fields<FmsObject>& objectFields();
/// The CRL's header and the station's settings.
const Fields<FmsStation>& stationFields();

QString nameOf(lli::Type type);
QString nameOf(lli::User user);
QString nameOf(fms::Kind kind);
/// "read, write", or "none".
QString servicesText(lli::Services services, lli::User user = lli::User::Fms);
/// "58", "nil" or "all"
QString sapText(int sap);

/// The texts that a file gives for one record, by key.
using Given = std::map<QString, QString>;
/// Is called for each text that its field rejects.
using Complaint = std::function<void(const QString& key, const QString& message)>;

/// Builds a record from texts. A missing field gets the default that suits the other fields and the station.
lli::Entry entryFrom(const Given& given, const Station& station, const Complaint& complain);
FmsObject objectFrom(const Given& given, const Station& station, const Complaint& complain);

/// Sets each of the fields that is given.
template <class T>
void assignAll(T& record, const Fields<T>& fields, const Given& given, const Complaint& complain) {
    for (const Field<T>& field : fields) {
        const auto text = given.find(field.key);
        if (const auto assigned = text == given.end() ? Result<>() : field.assign(record, text->second); !assigned) {
            complain(field.key, assigned.error().message);
        }
    }
}

} // namespace bw::core
