add_library(bw_core STATIC
    base/clock.cpp
    base/csv.cpp
    base/file_claim.cpp
    base/file_kind.cpp
    base/file_tree.cpp
    base/files.cpp
    base/finding.cpp
    base/inbox.cpp
    base/json.cpp
    base/language.cpp
    base/numbers.cpp
    base/result.cpp
    base/rules.cpp
    base/text.cpp
    base/time_axis.cpp
    base/zip_archive.cpp
    captures/signal_changes.cpp
    compile/address_table.cpp
    compile/bus_timing.cpp
    compile/cable_checks.cpp
    compile/compile.cpp
    compile/crl_as_read.cpp
    compile/described_signals.cpp
    compile/device_profiles.cpp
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
    compile/packed_modules.cpp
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
    diagnosis/cable_break.cpp
    diagnosis/changes.cpp
    diagnosis/findings.cpp
    diagnosis/kinds.cpp
    diagnosis/names.cpp
    diagnosis/new_device.cpp
    diagnosis/reported.cpp
    diagnosis/start_checks_configuration.cpp
    diagnosis/start_checks_parameters.cpp
    diagnosis/words.cpp
    diagnosis/words_line.cpp
    diagnosis/words_masters.cpp
    diagnosis/words_slaves.cpp
    diagnosis/words_start_ups.cpp
    diagnosis/words_stations.cpp
    dissect/dissect_acyclic.cpp
    dissect/dissect_dp.cpp
    dissect/dissect_fms.cpp
    dissect/dissect_profiles.cpp
    dissect/dissector.cpp
    dp/inventory.cpp
    dp/live_list_scan.cpp
    dp/master_backup.cpp
    dp/master_client.cpp
    dp/master_download.cpp
    dp/master_load.cpp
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
    edit/older_spelling.cpp
    edit/station_edits.cpp
    explain/backplane.cpp
    explain/bus_errors.cpp
    explain/connection_state.cpp
    explain/crl_diff.cpp
    explain/diagnosis.cpp
    explain/diagnosis_blocks.cpp
    explain/dp_refusals.cpp
    explain/drive_state.cpp
    explain/drive_values.cpp
    explain/error_rows.cpp
    explain/error_table.cpp
    explain/facts.cpp
    explain/fma7_errors.cpp
    explain/fma7_identity.cpp
    explain/fma7_variables.cpp
    explain/fms_errors.cpp
    explain/identification.cpp
    explain/pa_values.cpp
    explain/project_diff.cpp
    explain/safety_texts.cpp
    explain/signal_values.cpp
    explain/slave_state.cpp
    explain/wire_texts.cpp
    fma7/crl_checks.cpp
    fma7/crl_download.cpp
    fma7/crl_load.cpp
    fma7/management_client.cpp
    fma7/services.cpp
    fma7/stored_crl.cpp
    fms/cref.cpp
    fms/learning.cpp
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
    formats/wire_file.cpp
    import/dbase_table.cpp
    import/foreign_file.cpp
    import/foreign_plant.cpp
    import/foreign_text.cpp
    import/hw_config.cpp
    import/pyprofibus_conf.cpp
    import/six_pack.cpp
    import/spreadsheet.cpp
    import/step7_files.cpp
    import/step7_networks.cpp
    import/step7_objects.cpp
    import/step7_project.cpp
    import/step7_system_data.cpp
    import/symbols.cpp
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
    monitor/changed_bits.cpp
    monitor/device_state.cpp
    monitor/expression_text.cpp
    monitor/heard_slaves.cpp
    monitor/incident.cpp
    monitor/live_list.cpp
    monitor/monitor.cpp
    monitor/observer.cpp
    monitor/plant_view.cpp
    monitor/reception.cpp
    monitor/recording.cpp
    monitor/sightings.cpp
    monitor/statistics_text.cpp
    profiles/drive/channel.cpp
    profiles/drive/parameter_list.cpp
    profiles/drive/parameters.cpp
    profiles/drive/restoring.cpp
    profiles/drive/saving.cpp
    profiles/drive/status.cpp
    profiles/drive/typing.cpp
    profiles/pa/instrument.cpp
    recover/adoption.cpp
    recover/from_traffic.cpp
    recover/late_gsd.cpp
    recover/readings.cpp
    report/acceptance.cpp
    report/bus_figure.cpp
    report/hardware_check.cpp
    report/printout.cpp
    report/project_report.cpp
    session/adapter_test.cpp
    session/bus_status.cpp
    session/change.cpp
    session/ledger.cpp
    session/line.cpp
    session/link.cpp
    session/procedure.cpp
    session/rewrite.cpp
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
target_link_libraries(bw_core PUBLIC bw_adapter bw_gsd Qt6::Core nlohmann_json::nlohmann_json PRIVATE Zip::Zip Pcap::Pcap)
bw_compile_together(bw_core GROUPS "explain simulation dissect" "diagnosis captures monitor" "session dp fms fma7 report" "import profiles"
    HEADERS <QDir> base/text.h model/project.h)

# What runs for every telegram is optimised like the engine.
add_library(bw_core_traffic OBJECT
    captures/capture_file.cpp
    captures/hex_log.cpp
    captures/pcap_file.cpp
    captures/read_ahead.cpp
    captures/uart_export.cpp
    diagnosis/bus_diagnosis.cpp
    diagnosis/cause_table.cpp
    diagnosis/causes.cpp
    diagnosis/detectors/clear.cpp
    diagnosis/detectors/competition.cpp
    diagnosis/detectors/damage.cpp
    diagnosis/detectors/doubled_addresses.cpp
    diagnosis/detectors/held_tokens.cpp
    diagnosis/detectors/jams.cpp
    diagnosis/detectors/late_answers.cpp
    diagnosis/detectors/lengths.cpp
    diagnosis/detectors/modes.cpp
    diagnosis/detectors/noise_sources.cpp
    diagnosis/detectors/outages.cpp
    diagnosis/detectors/pauses.cpp
    diagnosis/detectors/plan_differences.cpp
    diagnosis/detectors/plan_lengths.cpp
    diagnosis/detectors/repeats.cpp
    diagnosis/detectors/reports.cpp
    diagnosis/detectors/restarts.cpp
    diagnosis/detectors/returns.cpp
    diagnosis/detectors/ring.cpp
    diagnosis/detectors/services.cpp
    diagnosis/detectors/signals.cpp
    diagnosis/detectors/start_ups.cpp
    diagnosis/detectors/swaps.cpp
    diagnosis/detectors/switched_loads.cpp
    diagnosis/detectors/timing.cpp
    diagnosis/detectors/unpolled.cpp
    diagnosis/detectors/watchdogs.cpp
    diagnosis/detectors/wrong_addresses.cpp
    diagnosis/fault_book.cpp
    diagnosis/plant.cpp
    monitor/capture_diagnosis.cpp
    monitor/journal.cpp)
target_link_libraries(bw_core_traffic PRIVATE bw_adapter bw_gsd Qt6::Core nlohmann_json::nlohmann_json Pcap::Pcap)
bw_compile_together(bw_core_traffic GROUPS "captures")
if(WIN32)
    set_source_files_properties(captures/pcap_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # it includes windows.h
endif()
target_sources(bw_core PRIVATE $<TARGET_OBJECTS:bw_core_traffic>)

bw_system_sources(bw_core base/system)
bw_optimise_less(bw_core -Og)
bw_embed(bw_core demo)
bw_embed(bw_core templates)

find_program(LCONVERT NAMES lconvert lconvert-qt6 REQUIRED
    HINTS ${QT6_INSTALL_PREFIX}/${QT6_INSTALL_BINS} ${QT_HOST_PATH}/lib/qt6/bin ${QT_HOST_PATH}/bin)
set(german ${PROJECT_SOURCE_DIR}/resources/translations/de.po)
add_custom_command(OUTPUT de.qm COMMAND ${LCONVERT} -i ${german} -o de.qm DEPENDS ${german})
qt_add_resources(bw_core translations PREFIX /translations BASE ${CMAKE_CURRENT_BINARY_DIR}
    FILES ${CMAKE_CURRENT_BINARY_DIR}/de.qm)

# A library of its own, so that the rest stays free of Qt Gui.
add_library(bw_print STATIC report/page_flow.cpp report/pages.cpp report/shift_report.cpp)
bw_compile_together(bw_print)
bw_optimise_less(bw_print -Og)
target_link_libraries(bw_print PUBLIC bw_core Qt6::Gui PRIVATE Qt6::Svg)
