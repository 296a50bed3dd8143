add_library(bw_gsd STATIC
    device.cpp
    encoding.cpp
    grammar.cpp
    keyword_table.cpp
    keywords.cpp
    parameter_bytes.cpp
    parser.cpp
    reader.cpp
    statement.cpp)
target_link_libraries(bw_gsd PUBLIC bw_protocol PRIVATE Boost::headers fmt::fmt)
