#include "database/project_schema.h"

#include <array>

namespace bw::database {
namespace {

// There are no CHECKs on what users enter: a wrong value can be saved, and shows as a problem.
// A file is compared with these scripts letter by letter, so one that is released never changes.
// NULL means that the value is left to its default.
constexpr const char* kFormat1 = R"sql(
CREATE TABLE project (
    id         INTEGER PRIMARY KEY CHECK (id = 1),
    name       TEXT NOT NULL,
    baud       INTEGER NOT NULL,
    auto_clear INTEGER NOT NULL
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
    active      INTEGER NOT NULL,
    watchdog_ms INTEGER,
    watchdog_factor INTEGER,
    group_mask  INTEGER NOT NULL,
    sync        INTEGER NOT NULL,
    freeze      INTEGER NOT NULL,
    dpv1        INTEGER,
    fail_safe   INTEGER,
    alarm_mask  INTEGER,
    ident       INTEGER,                -- from here on: without a GSD file
    cfg         BLOB,
    user_prm    BLOB,
    input_address  INTEGER,
    output_address INTEGER
) STRICT;

CREATE TABLE module (
    id        INTEGER PRIMARY KEY,
    station   INTEGER NOT NULL REFERENCES dp_slave ON DELETE CASCADE,
    position  INTEGER NOT NULL,
    name      TEXT NOT NULL,
    reference INTEGER,
    input_address  INTEGER,
    output_address INTEGER,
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

CREATE TABLE signal (
    id        INTEGER PRIMARY KEY,      -- gives the order
    station   INTEGER NOT NULL REFERENCES dp_slave ON DELETE CASCADE,
    module    INTEGER REFERENCES module ON DELETE CASCADE, -- NULL: of a slave without a GSD file
    name      TEXT NOT NULL,
    direction TEXT NOT NULL,            -- these two: as in the text format
    type      TEXT NOT NULL,
    byte      INTEGER NOT NULL,
    bit       INTEGER NOT NULL
) STRICT;
CREATE INDEX signal_owner ON signal (station, module);

-- The columns of these three are the keys of the text format, and hold its words. A list has commas.
CREATE TABLE fms_station (
    station              INTEGER PRIMARY KEY REFERENCES station ON DELETE CASCADE,
    poll_sap             ANY,           -- a number or 'nil'
    setup_time_ms        INTEGER NOT NULL,
    symbol_length        INTEGER NOT NULL,
    vfd_pointers         INTEGER NOT NULL,
    management           INTEGER NOT NULL,
    byte_order           TEXT NOT NULL,
    wait_for_ring        INTEGER NOT NULL,
    password             INTEGER NOT NULL,
    access_groups        TEXT NOT NULL,
    auto_initiate_ms     INTEGER NOT NULL,
    auto_initiate_gap_ms INTEGER NOT NULL
) STRICT;

CREATE TABLE crl_entry (
    id                  INTEGER PRIMARY KEY, -- gives the order
    station             INTEGER NOT NULL REFERENCES fms_station ON DELETE CASCADE,
    cref                INTEGER NOT NULL,
    type                TEXT NOT NULL,
    user                TEXT NOT NULL,
    attribute           TEXT NOT NULL,
    local_sap           ANY NOT NULL,   -- these three: a number, 'nil' or 'all'
    remote_address      ANY NOT NULL,
    remote_sap          ANY NOT NULL,
    scc                 INTEGER NOT NULL,
    rcc                 INTEGER NOT NULL,
    sac                 INTEGER NOT NULL,
    rac                 INTEGER NOT NULL,
    client              TEXT NOT NULL,
    server              TEXT NOT NULL,
    pdu_send            INTEGER NOT NULL,
    pdu_receive         INTEGER NOT NULL,
    pdu_send_high       INTEGER NOT NULL,
    pdu_receive_high    INTEGER NOT NULL,
    control_interval_ms INTEGER NOT NULL,
    job_timer_ms        INTEGER NOT NULL,
    multiplier          INTEGER NOT NULL,
    symbol              TEXT NOT NULL,
    vfd                 INTEGER NOT NULL,
    password            INTEGER,
    access_groups       TEXT,
    profile             INTEGER,
    extensions          TEXT NOT NULL
) STRICT;
CREATE INDEX crl_entry_station ON crl_entry (station);

CREATE TABLE fms_object (
    id              INTEGER PRIMARY KEY,
    station         INTEGER NOT NULL REFERENCES fms_station ON DELETE CASCADE,
    "index"         INTEGER NOT NULL,
    name            TEXT NOT NULL,
    kind            TEXT NOT NULL,
    type            TEXT NOT NULL,
    length          INTEGER NOT NULL,
    count           INTEGER NOT NULL,
    fields          TEXT NOT NULL,
    value           TEXT NOT NULL,
    access          TEXT NOT NULL,
    group_access    TEXT NOT NULL,
    access_groups   TEXT NOT NULL,
    password_access TEXT NOT NULL,
    password        INTEGER NOT NULL
) STRICT;
CREATE INDEX fms_object_station ON fms_object (station);
)sql";

// Each "extra" is a JSON object with further keys of the text format, or NULL.
constexpr const char* kFormat2 = R"sql(
ALTER TABLE project ADD COLUMN extra TEXT;
ALTER TABLE station ADD COLUMN extra TEXT;
ALTER TABLE module ADD COLUMN extra TEXT;
ALTER TABLE signal ADD COLUMN extra TEXT;

ALTER TABLE fms_station ADD COLUMN logical_status INTEGER NOT NULL DEFAULT 0;
ALTER TABLE fms_station ADD COLUMN physical_status INTEGER NOT NULL DEFAULT 0;
ALTER TABLE fms_object ADD COLUMN vfd INTEGER NOT NULL DEFAULT 0;

CREATE TABLE seal (
    sha256 TEXT NOT NULL                -- of the whole file, with zeros in the place of these digits
) STRICT;
)sql";

constexpr std::array kMigrations{kFormat1, kFormat2};

} // namespace

std::span<const char* const> projectMigrations() {
    return kMigrations;
}

} // namespace bw::database
