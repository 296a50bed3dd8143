add_library(bw_gsd STATIC
    checks/lines.cpp
    checks/modules.cpp
    checks/parameters.cpp
    checks/safety.cpp
    checks/statement.cpp
    checks/station.cpp
    checks/structure.cpp
    code_page.cpp
    device.cpp
    encoding.cpp
    foreign.cpp
    grammar.cpp
    help.cpp
    keyword_table.cpp
    keywords.cpp
    lines.cpp
    parameter_bytes.cpp
    parser.cpp
    profisafe.cpp
    reader.cpp
    report.cpp
    rules.cpp
    statement.cpp
    validator.cpp)
bw_compile_together(bw_gsd)
bw_system_sources(bw_gsd code_page)
target_link_libraries(bw_gsd PUBLIC bw_protocol fmt::fmt PRIVATE Boost::headers)
# Spirit is quick only when its rules are inlined into each other.
target_compile_options(bw_gsd PRIVATE "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3;-finline-limit=2000>")
