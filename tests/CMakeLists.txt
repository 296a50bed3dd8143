find_package(Qt6 REQUIRED COMPONENTS Test)

# One program, as each costs a link; CTest runs it once for each file.
set(tests
    app/bus_commands_test.cpp
    app/capture_commands_test.cpp
    app/commissioning_commands_test.cpp
    app/file_commands_test.cpp
    app/fma7_commands_test.cpp
    app/fms_commands_test.cpp
    app/gsd_commands_test.cpp
    core/bus_timing_test.cpp
    core/capture_files_test.cpp
    core/commissioning_test.cpp
    core/compile_test.cpp
    core/crl_download_test.cpp
    core/diagnosis_test.cpp
    core/dpv1_test.cpp
    core/field_reports_test.cpp
    core/fma7_management_test.cpp
    core/fms_checks_test.cpp
    core/fms_files_test.cpp
    core/gsd_editing_test.cpp
    core/gsd_update_test.cpp
    core/io_test.cpp
    core/monitor_test.cpp
    core/online_test.cpp
    core/text_format_test.cpp
    database/catalog_test.cpp
    database/project_file_test.cpp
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
    protocol/frame_test.cpp
    protocol/guest_test.cpp
    protocol/lli_test.cpp
    protocol/message_cycle_test.cpp
    protocol/ring_test.cpp
    ui/catalog_panel_test.cpp
    ui/commissioning_window_test.cpp
    ui/editors_test.cpp
    ui/fms_window_test.cpp
    ui/gsd_editor_test.cpp
    ui/main_job_test.cpp
    ui/management_test.cpp
    ui/monitor_window_test.cpp)

add_executable(buswright-tests ${tests}
    support/fms_rig.cpp
    support/main.cpp
    support/online_rig.cpp
    support/plant_rig.cpp
    support/programs.cpp
    support/projects.cpp
    support/rig.cpp
    support/testing.cpp
    support/traffic.cpp
    support/window.cpp)
set_target_properties(buswright-tests PROPERTIES AUTOMOC ON)
target_link_libraries(buswright-tests PRIVATE bw_ui Qt6::Test)
target_compile_definitions(buswright-tests PRIVATE BUSWRIGHT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(buswright-tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>) # they build in half the time
target_precompile_headers(buswright-tests PRIVATE ${BW_COMMON_HEADERS} <QTest>)
add_dependencies(buswright-tests buswright-cli)

foreach(source IN LISTS tests)
    cmake_path(GET source STEM name)
    add_test(NAME ${name} COMMAND buswright-tests ${name})
endforeach()

find_package(benchmark REQUIRED)
add_executable(buswright-bench bench/capture_bench.cpp bench/cycle_bench.cpp bench/gsd_bench.cpp)
target_link_libraries(buswright-bench PRIVATE bw_core benchmark::benchmark_main)
target_compile_definitions(buswright-bench PRIVATE BUSWRIGHT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
