# Code for one operating system stands in files that are named after it.

if(WIN32)
    set(BUSWRIGHT_SYSTEM windows)
    enable_language(RC)
    add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN _WIN32_WINNT=0x0A00)
    if(MINGW)
        add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
        add_link_options(-Wl,--stack,8388608) # as on Linux, for which the parsers' limits are made
    else()
        add_link_options(/STACK:8388608 /MANIFEST:NO)
    endif()
elseif(LINUX)
    set(BUSWRIGHT_SYSTEM linux)
else()
    message(FATAL_ERROR "Buswright is written for Linux and Windows, and not for ${CMAKE_SYSTEM_NAME}.")
endif()

# bw_system_sources(target stem...) adds STEM_linux.cpp or STEM_windows.cpp. Call it after bw_compile_together, so that
# each is compiled alone, and the macros of the system's headers reach no other source.
function(bw_system_sources target)
    list(TRANSFORM ARGN APPEND _${BUSWRIGHT_SYSTEM}.cpp)
    target_sources(${target} PRIVATE ${ARGN})
    set_source_files_properties(${ARGN} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# On Windows, gives a program its icon, its version and its manifest.
function(bw_describe_program target description)
    if(WIN32)
        set(folder ${PROJECT_SOURCE_DIR}/installer/windows)
        configure_file(${folder}/program.rc.in ${target}.rc @ONLY)
        target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${target}.rc)
        set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${target}.rc PROPERTIES
            OBJECT_DEPENDS "${folder}/program.manifest;${folder}/buswright.ico")
    endif()
endfunction()
