include(translator.cmake)
set_target_properties(monc-translate PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>"
  INSTALL_RPATH_USE_LINK_PATH ON)

add_subdirectory(editor)

file(GLOB driver_sources CONFIGURE_DEPENDS driver/*.c)
add_executable(monc ${driver_sources})
target_compile_definitions(monc PRIVATE _XOPEN_SOURCE=700 MONC_VERSION="${PROJECT_VERSION}")
target_link_libraries(monc PRIVATE monc_format monc_prescan monc::jansson)
set_target_properties(monc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
