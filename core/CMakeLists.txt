add_library(bw_core STATIC
    base/clock.cpp
    base/csv.cpp
    base/file_claim.cpp
    base/files.cpp
    base/finding.cpp
    base/inbox.cpp
    base/json.cpp
    base/language.cpp
    base/result.cpp
    base/rules.cpp
    base/text.cpp
    base/time_axis.cpp
    compile/address_table.cpp
    compile/bus_timing.cpp
    compile/cable_checks.cpp
    compile/compile.cpp
    compile/crl_as_read.cpp
    compile/feature_checks.cpp
    compile/field_values.cpp
    compile/fms_checks.cpp
    compile/fms_entry_checks.cpp
    compile/fms_object_checks.cpp
    compile/fms_pair_checks.cpp
    compile/fms_pairing.cpp
    compile/fms_saps.cpp
    compile/fms_setup.cpp
    compile/master_checks.cpp
    compile/master_sets.cpp
    compile/safety.cpp
    compile/signals.cpp
    compile/slave_checks.cpp
    compile/slave_layout.cpp
    compile/station_findings.cpp
    compile/status_bytes.cpp
    devices/device_summary.cpp
    devices/gsd_analysis.cpp
    devices/gsd_check.cpp
    devices/gsd_file.cpp
    devices/gsd_snippets.cpp
    devices/gsd_text.cpp
    devices/module_groups.cpp
    devices/record_limits.cpp
    devices/slots.cpp
    dp/inventory.cpp
    dp/live_list_scan.cpp
    dp/master_client.cpp
    dp/master_download.cpp
    dp/master_plan.cpp
    dp/master_run.cpp
    dp/other_masters.cpp
    dp/output_patch.cpp
    dp/own_master.cpp
    dp/plant_watch.cpp
    dp/record_channel.cpp
    dp/records.cpp
    dp/scan.cpp
    dp/slave_access.cpp
    dp/slave_changes.cpp
    dp/slave_readings.cpp
    edit/crl_upload.cpp
    edit/fms_connect.cpp
    edit/fms_fixes.cpp
    edit/gsd_update.cpp
    edit/io_addresses.cpp
    edit/module_edits.cpp
    edit/new_stations.cpp
    edit/station_edits.cpp
    explain/bus_errors.cpp
    explain/connection_state.cpp
    explain/crl_diff.cpp
    explain/diagnosis.cpp
    explain/diagnosis_blocks.cpp
    explain/dp_refusals.cpp
    explain/error_rows.cpp
    explain/error_table.cpp
    explain/facts.cpp
    explain/fma7_errors.cpp
    explain/fma7_identity.cpp
    explain/fma7_variables.cpp
    explain/fms_errors.cpp
    explain/identification.cpp
    explain/project_diff.cpp
    explain/safety_texts.cpp
    explain/signal_values.cpp
    explain/slave_state.cpp
    fma7/crl_checks.cpp
    fma7/crl_download.cpp
    fma7/crl_load.cpp
    fma7/management_client.cpp
    fma7/services.cpp
    fma7/stored_crl.cpp
    fms/cref.cpp
    fms/news.cpp
    fms/own_agent.cpp
    fms/services.cpp
    fms/stand_in.cpp
    fms/watch.cpp
    formats/demo.cpp
    formats/extra_keys.cpp
    formats/fms_sheets.cpp
    formats/fms_text.cpp
    formats/io_text.cpp
    formats/json_reader.cpp
    formats/project_reader.cpp
    formats/project_writer.cpp
    model/field.cpp
    model/fms_crl_fields.cpp
    model/fms_object_fields.cpp
    model/fms_station.cpp
    model/fms_values.cpp
    model/io_map.cpp
    model/limits.cpp
    model/parameter_values.cpp
    model/project.cpp
    model/station_fields.cpp
    monitor/cable_break.cpp
    monitor/capture_file.cpp
    monitor/changed_bits.cpp
    monitor/conclusions.cpp
    monitor/conclusions_diagnoses.cpp
    monitor/conclusions_dp.cpp
    monitor/conclusions_noise.cpp
    monitor/conclusions_outages.cpp
    monitor/conclusions_ring.cpp
    monitor/conclusions_timing.cpp
    monitor/device_state.cpp
    monitor/dissect_acyclic.cpp
    monitor/dissect_dp.cpp
    monitor/dissect_fms.cpp
    monitor/dissector.cpp
    monitor/ear.cpp
    monitor/expression_text.cpp
    monitor/history.cpp
    monitor/incident.cpp
    monitor/inquiry.cpp
    monitor/journal.cpp
    monitor/live_list.cpp
    monitor/monitor.cpp
    monitor/observer.cpp
    monitor/picture.cpp
    monitor/plant_view.cpp
    monitor/recording.cpp
    monitor/statistics_text.cpp
    recover/adoption.cpp
    recover/from_traffic.cpp
    recover/readings.cpp
    report/acceptance.cpp
    report/bus_figure.cpp
    report/printout.cpp
    report/project_report.cpp
    session/adapter_test.cpp
    session/bus_status.cpp
    session/change.cpp
    session/line.cpp
    session/link.cpp
    session/procedure.cpp
    session/session.cpp
    session/simulator_control.cpp
    session/station_identity.cpp
    session/waiters.cpp
    simulation/parameter_judge.cpp
    simulation/simulated_slaves.cpp
    simulation/simulation.cpp
    simulation/simulation_commands.cpp
    simulation/simulation_server.cpp
    simulation/simulator_command.cpp)
target_link_libraries(bw_core PUBLIC bw_adapter bw_gsd Qt6::Core nlohmann_json::nlohmann_json)
bw_compile_together(bw_core GROUPS "explain simulation monitor" "session dp fms fma7 report"
    HEADERS <QDir> base/text.h model/project.h)
bw_optimise_less(bw_core -Og)
bw_embed(bw_core demo)
bw_embed(bw_core templates)

find_program(LCONVERT NAMES lconvert lconvert-qt6 HINTS ${QT6_INSTALL_PREFIX}/${QT6_INSTALL_BINS} REQUIRED)
set(german ${PROJECT_SOURCE_DIR}/resources/translations/de.po)
add_custom_command(OUTPUT de.qm COMMAND ${LCONVERT} -i ${german} -o de.qm DEPENDS ${german})
qt_add_resources(bw_core translations PREFIX /translations BASE ${CMAKE_CURRENT_BINARY_DIR}
    FILES ${CMAKE_CURRENT_BINARY_DIR}/de.qm)

# A library of its own, so that the rest stays free of Qt Gui.
add_library(bw_print STATIC report/page_flow.cpp report/pages.cpp report/shift_report.cpp)
bw_compile_together(bw_print)
bw_optimise_less(bw_print -Og)
target_link_libraries(bw_print PUBLIC bw_core Qt6::Gui PRIVATE Qt6::Svg)
