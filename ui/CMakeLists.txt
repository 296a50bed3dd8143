add_library(bw_ui STATIC
    bus/bus_page.cpp
    catalog/catalog_model.cpp
    catalog/catalog_panel.cpp
    commissioning/device_page.cpp
    commissioning/master_page.cpp
    commissioning/proposal_pane.cpp
    commissioning/records_page.cpp
    commissioning/scan_page.cpp
    common/batch_bar.cpp
    common/csv_export.cpp
    common/document.cpp
    common/look.cpp
    common/message_list.cpp
    common/page.cpp
    common/parts.cpp
    common/row_model.cpp
    common/trend.cpp
    common/widgets.cpp
    diagram/bus_diagram.cpp
    diagram/diagram_view.cpp
    diagram/station_card.cpp
    diagram/station_rows.cpp
    fms/connect_dialog.cpp
    fms/field_form.cpp
    fms/fix_list.cpp
    fms/fms_tabs.cpp
    fms/records_pane.cpp
    fms_monitor/errors_pane.cpp
    fms_monitor/fms_monitor.cpp
    fms_monitor/fms_page.cpp
    fms_monitor/log_pane.cpp
    fms_monitor/own_objects_pane.cpp
    fms_monitor/partner_pane.cpp
    fms_monitor/watch_pane.cpp
    gsd/check_page.cpp
    gsd/device_preview.cpp
    gsd/find_bar.cpp
    gsd/gsd_edit.cpp
    gsd/gsd_page.cpp
    gsd/highlighter.cpp
    gsd/numbered_edit.cpp
    help/help_page.cpp
    io/address_page.cpp
    io/io_page.cpp
    io/io_rows.cpp
    io/master_bar.cpp
    management/crl_pane.cpp
    management/download_dialog.cpp
    management/managed_station.cpp
    management/management_page.cpp
    management/variables_pane.cpp
    monitor/capture_page.cpp
    monitor/expression_edit.cpp
    monitor/field_pane.cpp
    monitor/findings_pane.cpp
    monitor/monitor_page.cpp
    monitor/recording_form.cpp
    monitor/statistics_pane.cpp
    monitor/telegram_model.cpp
    monitor/telegram_pane.cpp
    monitor/telegram_table.cpp
    monitor/traffic_page.cpp
    online/bus_status_bar.cpp
    online/connection_bar.cpp
    online/diagnosis_page.cpp
    online/history_pane.cpp
    online/job.cpp
    online/job_bar.cpp
    online/live_list_model.cpp
    online/live_list_page.cpp
    online/online_controller.cpp
    online/simulator_panel.cpp
    online/slave_controls.cpp
    online/standing_look.cpp
    online/station_box.cpp
    panels/events_panel.cpp
    panels/problems_panel.cpp
    panels/project_tree.cpp
    report/compare_page.cpp
    report/report_page.cpp
    shell/autosave.cpp
    shell/banner.cpp
    shell/editing_actions.cpp
    shell/gsd_files.cpp
    shell/main_window.cpp
    shell/main_window_files.cpp
    shell/main_window_menus.cpp
    shell/project_files.cpp
    shell/settings.cpp
    shell/station_actions.cpp
    shell/workspace.cpp
    start/start_page.cpp
    station/modules_pane.cpp
    station/parameter_pane.cpp
    station/slave_settings.cpp
    station/station_page.cpp
    station/update_dialog.cpp)
set_target_properties(bw_ui PROPERTIES AUTOMOC ON)
target_link_libraries(bw_ui PUBLIC bw_database bw_print Qt6::Widgets PRIVATE Qt6::PrintSupport Qt6::Svg)
bw_compile_together(bw_ui GROUPS "online commissioning io management fms_monitor monitor report"
    HEADERS <QAction> <QApplication> <QBoxLayout> <QLabel> <QPushButton> <QTimer> <QTreeView> common/document.h)
bw_optimise_less(bw_ui -Og)
bw_embed(bw_ui icons)

file(GLOB_RECURSE manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/*.png)
qt_add_resources(bw_ui manual PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual})
