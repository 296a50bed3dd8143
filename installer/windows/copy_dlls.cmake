# Runs while installing. package.cmake sets `programs`, `plugins`, `folders` and `strip`.

# CMake asks for each DLL in lower case, which finds nothing on Linux. So it gets a folder of copies that are named so.
set(copies ${CMAKE_CURRENT_BINARY_DIR}/dll_copies)
file(REMOVE_RECURSE ${copies})
file(MAKE_DIRECTORY ${copies})
list(REVERSE folders) # the first one's file wins
foreach(folder IN LISTS folders)
    file(GLOB dlls ${folder}/*.dll)
    foreach(dll IN LISTS dlls)
        cmake_path(GET dll FILENAME name)
        string(TOLOWER ${name} name)
        file(CREATE_LINK ${dll} ${copies}/${name} COPY_ON_ERROR)
        set(original_of_${name} ${dll})
    endforeach()
endforeach()

set(CMAKE_GET_RUNTIME_DEPENDENCIES_PLATFORM windows+pe)
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${programs} MODULES ${plugins} DIRECTORIES ${copies}
    PRE_EXCLUDE_REGEXES "^(api|ext)-ms-" POST_INCLUDE_REGEXES "/dll_copies/" POST_EXCLUDE_REGEXES "."
    RESOLVED_DEPENDENCIES_VAR needed UNRESOLVED_DEPENDENCIES_VAR of_windows)
list(FILTER of_windows INCLUDE REGEX "^(lib|qt6|pcap|zip|zlib|fmt|sqlite)")
if(of_windows)
    message(FATAL_ERROR "These DLLs were not found in ${folders}: ${of_windows}")
endif()
foreach(dll IN LISTS needed)
    cmake_path(GET dll FILENAME name)
    file(INSTALL ${original_of_${name}} DESTINATION ${CMAKE_INSTALL_PREFIX})
    if(CMAKE_INSTALL_DO_STRIP AND strip)
        cmake_path(GET original_of_${name} FILENAME installed)
        execute_process(COMMAND ${strip} $ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/${installed})
    endif()
endforeach()
file(REMOVE_RECURSE ${copies})
