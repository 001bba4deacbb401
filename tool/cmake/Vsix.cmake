# Packs the extension for VS Code. It needs a library from npm; without it, all else still builds.

find_program(MONC_NPM npm)
option(MONC_VSIX "Build the extension for VS Code, which fetches a library with npm" ON)
if(NOT MONC_VSIX OR NOT MONC_NPM)
  message(STATUS "No extension for VS Code: it needs npm and MONC_VSIX")
  return()
endif()

set(vsix "${PROJECT_BINARY_DIR}/share/monc/monitor-c.vsix")
set(stage "${PROJECT_BINARY_DIR}/vsix")
file(GLOB extension_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/lang/vscode/*")
add_custom_command(OUTPUT "${stage}/tried"
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}/lang/vscode" "-DSTAGE=${stage}"
    "-DNPM=${MONC_NPM}" "-DVSIX=${vsix}" -P "${CMAKE_CURRENT_LIST_DIR}/pack_vsix.cmake"
  DEPENDS ${extension_files} "${CMAKE_CURRENT_LIST_DIR}/pack_vsix.cmake"
  COMMENT "Packing the extension for VS Code" VERBATIM)
add_custom_target(monc-vsix ALL DEPENDS "${stage}/tried")
install(FILES "${vsix}" DESTINATION share/monc OPTIONAL)
