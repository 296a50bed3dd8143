add_library(bw_core STATIC
    base/csv.cpp
    base/file_claim.cpp
    base/files.cpp
    base/finding.cpp
    base/json.cpp
    base/language.cpp
    base/text.cpp
    capture/capture_file.cpp
    capture/conclusions.cpp
    capture/conclusions_dp.cpp
    capture/dissect_acyclic.cpp
    capture/dissect_dp.cpp
    capture/dissect_fms.cpp
    capture/dissector.cpp
    capture/monitor.cpp
    capture/recording.cpp
    capture/statistics_text.cpp
    describe/facts.cpp
    describe/project_diff.cpp
    devices/gsd_analysis.cpp
    devices/gsd_check.cpp
    devices/gsd_text.cpp
    diagnosis/explain.cpp
    diagnosis/explain_blocks.cpp
    dp/history.cpp
    dp/master_download.cpp
    dp/master_visit.cpp
    dp/other_masters.cpp
    dp/own_master.cpp
    dp/plant_view.cpp
    dp/record_text.cpp
    dp/records.cpp
    dp/run.cpp
    dp/scan.cpp
    fma7/crl_transfer.cpp
    fma7/errors.cpp
    fma7/ident_text.cpp
    fma7/variable_text.cpp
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
    io/address_table.cpp
    io/io_map.cpp
    io/io_text.cpp
    io/signal_values.cpp
    online/adapter_test.cpp
    online/bus_messages.cpp
    online/changes.cpp
    online/crl_download.cpp
    online/device_state.cpp
    online/fma7_jobs.cpp
    online/fms_cref.cpp
    online/fms_jobs.cpp
    online/fms_serving.cpp
    online/line.cpp
    online/link.cpp
    online/live_list.cpp
    online/manager.cpp
    online/readings.cpp
    online/session.cpp
    online/simulated_slaves.cpp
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
    project/limits.cpp
    project/master_sets.cpp
    project/module_edits.cpp
    project/parameter_values.cpp
    project/project.cpp
    project/slave_checks.cpp
    project/slave_layout.cpp
    project/station_findings.cpp
    project/text_reader.cpp
    project/text_writer.cpp
    recover/adoption.cpp
    recover/from_traffic.cpp
    recover/readings.cpp
    report/acceptance.cpp
    report/bus_figure.cpp
    report/printout.cpp
    report/project_report.cpp)
target_link_libraries(bw_core PUBLIC bw_adapter bw_gsd Qt6::Core nlohmann_json::nlohmann_json)
target_precompile_headers(bw_core PRIVATE ${BW_COMMON_HEADERS} <QDir>)
bw_embed(bw_core demo)
bw_embed(bw_core templates)

find_program(LCONVERT NAMES lconvert lconvert-qt6 HINTS ${QT6_INSTALL_PREFIX}/${QT6_INSTALL_BINS} REQUIRED)
set(german ${PROJECT_SOURCE_DIR}/resources/translations/de.po)
add_custom_command(OUTPUT de.qm COMMAND ${LCONVERT} -i ${german} -o de.qm DEPENDS ${german})
qt_add_resources(bw_core translations PREFIX /translations BASE ${CMAKE_CURRENT_BINARY_DIR}
    FILES ${CMAKE_CURRENT_BINARY_DIR}/de.qm)

# A library of its own, so that the rest stays free of Qt Gui.
add_library(bw_print STATIC print/page_flow.cpp print/pages.cpp)
target_link_libraries(bw_print PUBLIC bw_core Qt6::Gui PRIVATE Qt6::Svg)
