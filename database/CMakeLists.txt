add_library(bw_database STATIC
    catalog.cpp
    catalog_schema.cpp
    draft_folder.cpp
    fms_tables.cpp
    gsd_library.cpp
    logbook.cpp
    logbook_tables.cpp
    logbook_writer.cpp
    project_file.cpp
    project_schema.cpp
    project_tables.cpp
    sqlite.cpp)
bw_compile_together(bw_database)
bw_optimise_less(bw_database -Og)
target_link_libraries(bw_database PUBLIC bw_core Qt6::Sql)
