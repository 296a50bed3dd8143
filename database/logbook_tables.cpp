#include "database/logbook_tables.h"

#include "core/base/text.h"
#include "core/diagnosis/kinds.h"
#include "core/formats/json_reader.h"
#include "database/project_file.h"

#include <QDataStream>
#include <QDir>
#include <QFileInfo>
#include <QtEndian>

#include <algorithm>

namespace bw::database {
namespace {

using namespace core;

constexpr int kLogbookApplicationId = 0x42574C47; // "BWLG"

// Format 1 has incidents in words, with times in milliseconds since 1970. They stay as they are.
constexpr std::array<const char*, 2> kLogbookMigrations{R"sql(
CREATE TABLE incident (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    came_ms INTEGER NOT NULL,
    went_ms INTEGER,                    -- NULL while it lasts
    count INTEGER NOT NULL,
    severity TEXT NOT NULL,
    rule TEXT NOT NULL,
    station INTEGER,
    slot INTEGER,
    message TEXT NOT NULL,
    advice TEXT,
    more TEXT,                          -- JSON: "stations" and "effects"
    is_live INTEGER NOT NULL            -- 0 if it is from a capture file
) STRICT;

CREATE TABLE traffic (
    incident INTEGER PRIMARY KEY REFERENCES incident ON DELETE CASCADE,
    telegrams BLOB NOT NULL             -- each: nanoseconds since 1970 in 8 bytes, big-endian; its length in 1; its bytes
) STRICT;

CREATE TABLE listening (
    until_ms INTEGER NOT NULL           -- the last sign of life of whoever wrote it from a live bus
) STRICT;
)sql",
                                                        R"sql(
CREATE TABLE setting (
    megabytes INTEGER NOT NULL,
    next_id INTEGER NOT NULL -- of incidents and faults alike
) STRICT;
-- A file of format 1 does not say which size it was given, so it keeps at least the size that it has.
INSERT INTO setting SELECT
    max(100, (SELECT page_count * page_size / 1048576 + 1 FROM pragma_page_count, pragma_page_size)),
    coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'incident'), 0) + 1;

CREATE TABLE names (
    id INTEGER PRIMARY KEY,
    hash BLOB NOT NULL UNIQUE,
    project BLOB NOT NULL -- compressed: a project file, and one for the GSD files that lend their texts
) STRICT;

-- One stretch of listening, one capture or one gap. Its times are nanoseconds on a clock that never runs backwards.
CREATE TABLE run (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    token TEXT NOT NULL UNIQUE, -- by which its writer knows it
    capture TEXT, -- the fingerprint of a capture
    is_over INTEGER NOT NULL,
    has_holes INTEGER NOT NULL,
    until_ns INTEGER NOT NULL,
    clock TEXT NOT NULL, -- JSON: [[after this time, the time of day is earlier by this], ...]
    names INTEGER REFERENCES names
) STRICT;

CREATE TABLE fault (
    id INTEGER PRIMARY KEY,
    parts INTEGER NOT NULL, -- the ids that it takes
    run INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
    kind TEXT NOT NULL,
    lasts INTEGER NOT NULL,
    excerpt INTEGER,
    more TEXT NOT NULL -- JSON: its stations, and what was measured
) STRICT;
CREATE INDEX fault_of_run ON fault (run);

CREATE TABLE occurrences (
    fault INTEGER NOT NULL REFERENCES fault ON DELETE CASCADE,
    first_ns INTEGER NOT NULL,
    spans BLOB NOT NULL, -- each: came, went and its events in 8 bytes each, big-endian; went is the highest while it lasts
    UNIQUE (fault, first_ns)
) STRICT;

CREATE TABLE excerpt (
    run INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
    number INTEGER NOT NULL,
    telegrams BLOB NOT NULL, -- as in the table traffic
    UNIQUE (run, number)
) STRICT;
)sql"};

constexpr qsizetype kPackedSpan = 3 * sizeof(qint64);

/// Calls `visit` with the key and the member of each value that the "more" column has.
void forEachMember(auto& fault, const auto& visit) {
    auto& details = fault.details;
    visit("stations", fault.stations);
    visit("key", fault.key);
    visit("master", fault.master);
    visit("cycle_ns", fault.cycle);
    visit("other", details.other);
    visit("ident", details.ident);
    visit("rate", details.rate);
    visit("others", details.others);
    visit("count", details.count);
    visit("total", details.total);
    visit("measured_ns", details.measured);
    visit("limit_ns", details.limit);
    visit("usual_ns", details.usual);
    visit("data", details.data);
    visit("parameters", details.parameters);
    visit("configuration", details.configuration);
    visit("actual_configuration", details.actualConfiguration);
    visit("earlier_configuration", details.earlierConfiguration);
}

Json packed(const Bytes& bytes) {
    return toHex(bytes);
}

Json packed(Time time) {
    return time.count();
}

Json packed(std::optional<BaudRate> rate) {
    return rate ? Json(bitsPerSecond(*rate)) : Json();
}

Json packed(const auto& value) {
    return value;
}

void unpack(const Json& json, Bytes& bytes) {
    bytes = parseHex(json.is_string() ? json.get<std::string>() : "").value_or(Bytes());
}

void unpack(const Json& json, std::int64_t& number) {
    number = json.is_number_integer() ? json.get<std::int64_t>() : 0;
}

void unpack(const Json& json, Time& time) {
    time = Time(json.is_number_integer() ? json.get<std::int64_t>() : 0);
}

void unpack(const Json& json, std::optional<int>& number) {
    number = json.is_number_integer() ? std::optional(json.get<int>()) : std::nullopt;
}

void unpack(const Json& json, std::optional<BaudRate>& rate) {
    rate = json.is_number_integer() ? baudRateOf(json.get<std::int64_t>()) : std::nullopt;
}

void unpack(const Json& json, std::vector<int>& numbers) {
    for (const Json& number : json) {
        numbers.push_back(number.is_number_integer() ? number.get<int>() : 0);
    }
}

} // namespace

std::span<const char* const> logbookMigrations() {
    return kLogbookMigrations;
}

void prepareLogbook(Sqlite& db) {
    if (db.value("PRAGMA user_version").toInt() == 0) {
        db.run("PRAGMA auto_vacuum = FULL");
        db.run(QString("PRAGMA application_id = %1").arg(kLogbookApplicationId));
    }
    db.migrate(kLogbookMigrations);
}

Result<> checkIsLogbook(const QString& path) {
    const QString shown = QDir::toNativeSeparators(path);
    if (!QFileInfo(path).isFile()) {
        return failure(compose(
            QFileInfo::exists(path) ? core::tr("%1 is not a logbook.") : core::tr("%1 does not exist."), shown));
    }
    Sqlite db(path);
    if (db.value("PRAGMA application_id").toInt() != kLogbookApplicationId) {
        return QFileInfo(path).isReadable() ? failure(compose(core::tr("%1 is not a logbook."), shown))
                                            : failure(compose(core::tr("%1 cannot be read: %2."), shown, db.error()));
    }
    if (db.value("PRAGMA user_version").toInt() > std::ssize(kLogbookMigrations)) {
        return failure(compose(core::tr("%1 is from a newer Buswright. Use that one."), shown));
    }
    return {};
}

QString packFault(const Fault& fault) {
    Json json = Json::object();
    forEachMember(fault, [&](const char* key, const auto& value) {
        if (value != std::remove_cvref_t<decltype(value)>()) {
            json[key] = packed(value);
        }
    });
    return toText(json.dump());
}

std::optional<Fault> unpackFault(const QString& kind, const QString& packed) {
    const auto known = faultKindNamed(kind);
    const Json json = parseJson(packed.toStdString(), {}).value_or(Json());
    if (!known || !json.is_object()) {
        return std::nullopt;
    }
    Fault fault{{*known}};
    forEachMember(fault, [&](const char* key, auto& value) {
        if (json.contains(key)) {
            unpack(json.at(key), value);
        }
    });
    std::ranges::sort(fault.stations);
    return fault.stations.empty() && infoOf(*known).isAboutStations() ? std::nullopt : std::optional(fault);
}

QByteArray packSpans(std::span<const Fault::Span> spans) {
    QByteArray all(std::ssize(spans) * kPackedSpan, Qt::Uninitialized);
    char* next = all.data();
    for (const Fault::Span& span : spans) {
        const std::array<qint64, 3> numbers{span.came.count(), span.went.count(), span.events};
        qToBigEndian<qint64>(numbers.data(), numbers.size(), next);
        next += kPackedSpan;
    }
    return all;
}

void unpackSpans(const QByteArray& packed, Fault& fault) {
    for (qsizetype start = 0; start + kPackedSpan <= packed.size(); start += kPackedSpan) {
        std::array<qint64, 3> numbers{};
        qFromBigEndian<qint64>(packed.data() + start, numbers.size(), numbers.data());
        const Fault::Span span{.came = Time(numbers[0]), .went = Time(numbers[1]), .events = numbers[2]};
        if (!fault.spans.empty() && fault.spans.back().came == span.came) {
            fault.spans.pop_back();
        }
        if (span.came >= Time() && span.went >= span.came && span.events > 0) {
            fault.spans.push_back(span);
        }
    }
}

QString packClock(const std::vector<capture::ClockSetBack>& steps) {
    Json json = Json::array();
    for (const auto& [at, by] : steps) {
        json.push_back({at.count(), by.count()});
    }
    return toText(json.dump());
}

std::vector<capture::ClockSetBack> unpackClock(const QString& packed) {
    std::vector<capture::ClockSetBack> steps;
    const Json json = parseJson(packed.toStdString(), {}).value_or(Json());
    for (const Json& step : json) {
        if (step.is_array() && step.size() == 2) {
            unpack(step[0], steps.emplace_back().at);
            unpack(step[1], steps.back().by);
        }
    }
    return steps;
}

QByteArray packTelegrams(const std::vector<LoggedTelegram>& telegrams) {
    QByteArray all;
    for (const auto& [time, bytes] : telegrams) {
        const auto stamp = qToBigEndian<qint64>(time.count());
        const auto length = static_cast<quint8>(std::min(bytes.size(), fdl::kMaxFrameLength));
        all.append(reinterpret_cast<const char*>(&stamp), sizeof stamp).append(static_cast<char>(length));
        all.append(reinterpret_cast<const char*>(bytes.data()), length);
    }
    return all;
}

std::vector<LoggedTelegram> unpackTelegrams(const QByteArray& packed) {
    std::vector<LoggedTelegram> telegrams;
    for (QDataStream in(packed); !in.atEnd();) {
        qint64 time = 0;
        quint8 length = 0;
        in >> time >> length;
        Bytes bytes(length);
        if (in.readRawData(reinterpret_cast<char*>(bytes.data()), length) == length) {
            telegrams.push_back({Time(time), std::move(bytes)});
        }
    }
    return telegrams;
}

Result<QByteArray> packNames(const Project& names) {
    Project lenders;
    for (const Station& station : names.stations) {
        if (station.textsFrom) {
            lenders.add({.address = station.address, .gsd = station.textsFrom});
        }
    }
    BW_TRY_VALUE(const QByteArray project, encodeProject(names));
    BW_TRY_VALUE(const QByteArray texts, lenders.stations.empty() ? QByteArray() : encodeProject(lenders));
    QByteArray both;
    QDataStream out(&both, QIODevice::WriteOnly);
    out << project << texts;
    return qCompress(both);
}

Result<Project> unpackNames(const QByteArray& packed, const QString& shown) {
    QByteArray project;
    QByteArray texts;
    QDataStream in(qUncompress(packed));
    in >> project >> texts;
    BW_TRY_VALUE(Project names, decodeProject(project, shown));
    BW_TRY_VALUE(const Project lenders, texts.isEmpty() ? Project() : decodeProject(texts, shown));
    for (Station& station : names.stations) {
        const Station* lender = lenders.at(station.address);
        station.textsFrom = lender ? lender->gsd : nullptr;
    }
    return names;
}

} // namespace bw::database
