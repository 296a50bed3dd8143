find_package(Qt6 REQUIRED COMPONENTS Test)
add_compile_definitions(BUSWRIGHT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set(BUSWRIGHT_TESTS "." CACHE STRING "Only the test files that match this are built")

# One program, as each costs a link; CTest runs it once for each file.
set(tests
    app/awake_linux_test.cpp
    app/bus_commands_test.cpp
    app/capture_commands_test.cpp
    app/commissioning_commands_test.cpp
    app/device_commands_test.cpp
    app/editing_commands_test.cpp
    app/file_commands_test.cpp
    app/file_safety_test.cpp
    app/fma7_commands_test.cpp
    app/fms_commands_test.cpp
    app/gsd_commands_test.cpp
    app/import_commands_test.cpp
    app/leaving_linux_test.cpp
    app/leaving_windows_test.cpp
    app/log_commands_test.cpp
    app/report_commands_test.cpp
    app/wire_commands_test.cpp
    core/bus_timing_test.cpp
    core/capture_files_test.cpp
    core/causes_test.cpp
    core/closing_test.cpp
    core/commissioning_test.cpp
    core/compile_test.cpp
    core/consent_test.cpp
    core/crl_download_test.cpp
    core/cut_short_test.cpp
    core/device_profiles_test.cpp
    core/diagnosis_test.cpp
    core/dpv1_stack_test.cpp
    core/dpv1_test.cpp
    core/drive_dialects_test.cpp
    core/drive_parameters_test.cpp
    core/field_reports_test.cpp
    core/fma7_management_test.cpp
    core/fms_checks_test.cpp
    core/fms_files_test.cpp
    core/gsd_editing_test.cpp
    core/gsd_update_test.cpp
    core/inbox_test.cpp
    core/io_test.cpp
    core/limits_test.cpp
    core/master_backup_test.cpp
    core/monitor_test.cpp
    core/numbers_test.cpp
    core/online_test.cpp
    core/outputs_test.cpp
    core/profisafe_test.cpp
    core/project_diff_test.cpp
    core/real_devices_test.cpp
    core/ring_harm_test.cpp
    core/rules_test.cpp
    core/start_checks_test.cpp
    core/text_format_test.cpp
    core/verdict_test.cpp
    core/wire_learning_test.cpp
    database/catalog_test.cpp
    database/logbook_test.cpp
    database/project_file_test.cpp
    database/saving_linux_test.cpp
    fuzz/fuzz_test.cpp
    gsd/encoding_test.cpp
    gsd/keywords_test.cpp
    gsd/reader_test.cpp
    gsd/validator_test.cpp
    gsd/vendor_files_test.cpp
    protocol/adapter_test.cpp
    protocol/capture_test.cpp
    protocol/class1_master_test.cpp
    protocol/dp_codec_test.cpp
    protocol/dp_slave_test.cpp
    protocol/fma7_codec_test.cpp
    protocol/fma7_context_test.cpp
    protocol/fma7_crl_test.cpp
    protocol/fms_bus_test.cpp
    protocol/fms_codec_test.cpp
    protocol/fms_reference_test.cpp
    protocol/frame_test.cpp
    protocol/guest_test.cpp
    protocol/lli_test.cpp
    protocol/message_cycle_test.cpp
    protocol/profiles_test.cpp
    protocol/ring_test.cpp
    protocol/serial_driver_linux_test.cpp
    protocol/soak_test.cpp
    protocol/telnet_test.cpp
    ui/catalog_panel_test.cpp
    ui/commissioning_window_test.cpp
    ui/desktop_test.cpp
    ui/drive_page_test.cpp
    ui/editors_test.cpp
    ui/fms_window_test.cpp
    ui/gsd_editor_test.cpp
    ui/large_plant_test.cpp
    ui/main_job_test.cpp
    ui/management_test.cpp
    ui/monitor_window_test.cpp
    ui/unplugged_test.cpp
    ui/walk_through_test.cpp)
# A test for one system is named after it, as its code is.
set(foreign_tests ${tests})
list(FILTER foreign_tests INCLUDE REGEX "_(linux|windows)_test")
list(FILTER foreign_tests EXCLUDE REGEX "_${BUSWRIGHT_SYSTEM}_test")
list(REMOVE_ITEM tests ${foreign_tests})
list(FILTER tests INCLUDE REGEX ${BUSWRIGHT_TESTS})

set(fuzz_targets fuzz/file_targets.cpp fuzz/import_targets.cpp fuzz/learning_targets.cpp fuzz/wire_targets.cpp
    support/foreign_samples.cpp)
add_executable(buswright-tests ${tests}
    support/fault_trial.cpp
    support/trial_faults.cpp
    support/trial_plant.cpp
    support/fms_rig.cpp
    support/foreign_fms.cpp
    support/main.cpp
    support/online_rig.cpp
    support/plant_rig.cpp
    support/programs.cpp
    support/projects.cpp
    support/rig.cpp
    support/soak.cpp
    support/testing.cpp
    support/traffic.cpp
    ${fuzz_targets})
set_target_properties(buswright-tests PROPERTIES AUTOMOC ON)
target_link_libraries(buswright-tests PRIVATE bw_database Qt6::Test Qt6::Widgets)
if(tests MATCHES "serial_driver_linux")
    target_sources(buswright-tests PRIVATE support/fake_uart_linux.cpp)
endif()
if(tests MATCHES "ui/")
    target_sources(buswright-tests PRIVATE support/window.cpp)
    target_link_libraries(buswright-tests PRIVATE bw_ui Qt6::PrintSupport)
endif()
if(tests MATCHES "(app|ui)/")
    add_dependencies(buswright-tests buswright buswright-cli)
endif()
bw_optimise_less(buswright-tests -Og)
bw_compile_together(buswright-tests GROUPS "protocol gsd database" "core" "app ui" HEADERS <QTest>)

foreach(source IN LISTS tests)
    if(source MATCHES "_windows_test")
        set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
    cmake_path(GET source STEM name)
    cmake_path(GET source PARENT_PATH folder)
    add_test(NAME ${name} COMMAND buswright-tests ${name})
    set_tests_properties(${name} PROPERTIES LABELS ${folder} SKIP_RETURN_CODE 77) # kSkipped in support/testing.h
endforeach()

if(LINUX)
    find_package(benchmark REQUIRED)
    add_executable(buswright-bench EXCLUDE_FROM_ALL
        bench/capture_bench.cpp bench/cycle_bench.cpp bench/gsd_bench.cpp bench/import_bench.cpp
        bench/logbook_bench.cpp bench/main.cpp bench/verdict_bench.cpp bench/window_bench.cpp support/fault_trial.cpp
        support/rig.cpp support/trial_faults.cpp support/trial_plant.cpp
        support/traffic.cpp)
    target_link_libraries(buswright-bench PRIVATE bw_ui Qt6::Test benchmark::benchmark)
endif()

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    add_executable(buswright-fuzz fuzz/fuzzer.cpp ${fuzz_targets})
    target_link_libraries(buswright-fuzz PRIVATE bw_core)
    target_link_options(buswright-fuzz PRIVATE -fsanitize=fuzzer)
endif()
