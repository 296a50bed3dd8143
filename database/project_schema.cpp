#include "database/project_schema.h"

#include <array>

namespace bw::database {
namespace {

// There are no CHECKs on what users enter: a wrong value can be saved, and shows as a problem.
// NULL means that the value is left to its default.
constexpr const char* kFormat1 = R"sql(
CREATE TABLE project (
    id   INTEGER PRIMARY KEY CHECK (id = 1),
    name TEXT NOT NULL,
    baud INTEGER NOT NULL
) STRICT;

CREATE TABLE bus_override (
    name  TEXT PRIMARY KEY,             -- as in the text format
    value INTEGER NOT NULL
) STRICT;

CREATE TABLE gsd_file (
    id      INTEGER PRIMARY KEY,
    name    TEXT NOT NULL,
    content BLOB NOT NULL,              -- byte for byte
    bitmap  BLOB
) STRICT;

CREATE TABLE station (
    id       INTEGER PRIMARY KEY,       -- gives the order
    address  INTEGER NOT NULL,
    kind     TEXT NOT NULL CHECK (kind IN ('dp-master', 'dp-slave', 'fms-master', 'fms-slave')),
    name     TEXT NOT NULL,
    gsd_file INTEGER REFERENCES gsd_file
) STRICT;

CREATE TABLE dp_slave (
    station     INTEGER PRIMARY KEY REFERENCES station ON DELETE CASCADE,
    master      INTEGER,                -- an address
    watchdog_ms INTEGER,
    group_mask  INTEGER NOT NULL,
    sync        INTEGER NOT NULL,
    freeze      INTEGER NOT NULL,
    dpv1        INTEGER,
    fail_safe   INTEGER,
    alarm_mask  INTEGER,
    ident       INTEGER,                -- these three: without a GSD file
    cfg         BLOB,
    user_prm    BLOB
) STRICT;

CREATE TABLE module (
    id        INTEGER PRIMARY KEY,
    station   INTEGER NOT NULL REFERENCES dp_slave ON DELETE CASCADE,
    position  INTEGER NOT NULL,
    name      TEXT NOT NULL,
    reference INTEGER,
    UNIQUE (station, position)
) STRICT;

CREATE TABLE device_parameter (
    station INTEGER NOT NULL REFERENCES dp_slave ON DELETE CASCADE,
    name    TEXT NOT NULL,
    value   ANY NOT NULL,               -- a number or a label
    PRIMARY KEY (station, name)
) STRICT;

CREATE TABLE module_parameter (
    module INTEGER NOT NULL REFERENCES module ON DELETE CASCADE,
    name   TEXT NOT NULL,
    value  ANY NOT NULL,
    PRIMARY KEY (module, name)
) STRICT;

CREATE TABLE carried_key (
    station INTEGER NOT NULL REFERENCES station ON DELETE CASCADE,
    name    TEXT NOT NULL,              -- an FMS key of the text format
    json    TEXT NOT NULL,
    PRIMARY KEY (station, name)
) STRICT;
)sql";

constexpr std::array kMigrations{kFormat1};

} // namespace

std::span<const char* const> projectMigrations() {
    return kMigrations;
}

} // namespace bw::database
