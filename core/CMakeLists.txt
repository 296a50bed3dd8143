add_library(bw_core STATIC
    base/csv.cpp
    base/files.cpp
    base/finding.cpp
    base/json.cpp
    base/text.cpp
    capture/telegram_log.cpp
    devices/gsd_analysis.cpp
    devices/gsd_check.cpp
    devices/gsd_text.cpp
    diagnosis/explain.cpp
    diagnosis/explain_blocks.cpp
    fms/checks.cpp
    fms/checks_entry.cpp
    fms/checks_objects.cpp
    fms/checks_pair.cpp
    fms/connect.cpp
    fms/crl_fields.cpp
    fms/error_rows.cpp
    fms/error_table.cpp
    fms/errors.cpp
    fms/field.cpp
    fms/fms_station.cpp
    fms/fms_text.cpp
    fms/object_fields.cpp
    fms/pairing.cpp
    fms/sheets.cpp
    fms/values.cpp
    online/bus_messages.cpp
    online/changes.cpp
    online/fms_cref.cpp
    online/fms_jobs.cpp
    online/fms_serving.cpp
    online/line.cpp
    online/link.cpp
    online/live_list.cpp
    online/readings.cpp
    online/session.cpp
    online/simulation.cpp
    online/simulation_commands.cpp
    online/simulation_server.cpp
    project/bus_timing.cpp
    project/compile.cpp
    project/demo.cpp
    project/device_summary.cpp
    project/gsd_file.cpp
    project/gsd_update.cpp
    project/json_reader.cpp
    project/module_edits.cpp
    project/parameter_values.cpp
    project/project.cpp
    project/slave_checks.cpp
    project/slave_layout.cpp
    project/station_findings.cpp
    project/text_reader.cpp
    project/text_writer.cpp)
target_link_libraries(bw_core PUBLIC bw_adapter bw_gsd Qt6::Core nlohmann_json::nlohmann_json)
target_compile_definitions(bw_core PUBLIC BUSWRIGHT_VERSION="${PROJECT_VERSION}")
target_precompile_headers(bw_core PRIVATE ${BW_COMMON_HEADERS} <QDir>)
bw_embed(bw_core demo)
bw_embed(bw_core templates)
