file(GLOB format_sources CONFIGURE_DEPENDS format/*.c)
add_library(monc_format STATIC ${format_sources})
target_compile_definitions(monc_format PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(monc_format PUBLIC monc_prescan)

# The language server is a program of its own for the same reason as monc-translate.
file(GLOB server_sources CONFIGURE_DEPENDS protocol/*.c analysis/*.c queries/*.c server/*.c)
add_executable(monc-editor ${server_sources})
target_link_libraries(monc-editor PRIVATE monc_translation monc_driver)
set_target_properties(monc-editor PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>"
  INSTALL_RPATH_USE_LINK_PATH ON)
