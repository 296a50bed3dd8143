add_library(bw_ui STATIC
    bus/bus_page.cpp
    catalog/catalog_model.cpp
    catalog/catalog_panel.cpp
    common/batch_bar.cpp
    common/document.cpp
    common/look.cpp
    common/message_list.cpp
    common/page.cpp
    common/row_model.cpp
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
    fms_monitor/trend.cpp
    fms_monitor/watch_pane.cpp
    gsd/check_page.cpp
    gsd/device_preview.cpp
    gsd/find_bar.cpp
    gsd/gsd_edit.cpp
    gsd/gsd_page.cpp
    gsd/highlighter.cpp
    gsd/numbered_edit.cpp
    log/log_page.cpp
    online/bus_status_bar.cpp
    online/connection_bar.cpp
    online/diagnosis_page.cpp
    online/live_list_model.cpp
    online/live_list_page.cpp
    online/online_controller.cpp
    online/slave_controls.cpp
    online/standing_look.cpp
    panels/events_panel.cpp
    panels/problems_panel.cpp
    panels/project_tree.cpp
    shell/banner.cpp
    shell/editing_actions.cpp
    shell/gsd_files.cpp
    shell/main_window.cpp
    shell/main_window_menus.cpp
    shell/project_files.cpp
    shell/station_actions.cpp
    shell/workspace.cpp
    start/start_page.cpp
    station/modules_pane.cpp
    station/parameter_pane.cpp
    station/slave_settings.cpp
    station/station_page.cpp
    station/update_dialog.cpp)
set_target_properties(bw_ui PROPERTIES AUTOMOC ON)
target_link_libraries(bw_ui PUBLIC bw_database Qt6::Widgets PRIVATE Qt6::Svg)
target_precompile_headers(bw_ui PRIVATE ${BW_COMMON_HEADERS} <QAction> <QApplication> <QBoxLayout> <QLabel> <QPointer>
    <QPushButton> <QTimer> <QTreeView> <QUndoStack>)
bw_embed(bw_ui icons)
