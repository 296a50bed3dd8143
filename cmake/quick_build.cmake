# What keeps a build short. docs/dev/architecture.md gives the reasons and the figures.

option(BUSWRIGHT_UNITY "Compile many sources as one: quick from scratch, but slow after a small edit" ON)
option(BUSWRIGHT_OPTIMISE_ALL "Optimise every layer as much as the engine, as for a package" OFF)

# bw_compile_together(target [GROUPS "folder folder"...] [HEADERS header...])
#
# Compiles the target's sources as one, or as one for each group of folders, so that they pay once for their headers
# and templates. Names in unnamed namespaces must therefore differ within a group. Without BUSWRIGHT_UNITY, the
# HEADERS are precompiled instead.
function(bw_compile_together target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "GROUPS;HEADERS")
    if(NOT BUSWRIGHT_UNITY)
        if(arg_HEADERS)
            target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <coroutine> <deque> <expected> <functional>
                <map> <memory> <stop_token> <variant> ${arg_HEADERS})
        endif()
        return()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP rest)
    foreach(group IN LISTS arg_GROUPS)
        string(REGEX MATCH "[^ ]+" name ${group})
        string(REPLACE " " "|" folders ${group})
        set(members ${sources})
        list(FILTER members INCLUDE REGEX "^(${folders})[/.]")
        if(members)
            set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${name})
        endif()
    endforeach()
endfunction()

# For code that spends its time in Qt or waits for the user, where optimising costs more than it gains.
function(bw_optimise_less target level)
    if(NOT BUSWRIGHT_OPTIMISE_ALL AND NOT MSVC)
        # At these levels GCC 12 takes every std::stop_source for uninitialised.
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>
            $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
    endif()
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    add_compile_options(-pipe -fno-semantic-interposition
        -Wno-subobject-linkage) # it takes the sources of a unity build for headers, where coroutines may hold no lambdas
endif()
# Otherwise moc, and with it a whole library, waits until the libraries below have been linked.
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
