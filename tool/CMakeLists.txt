include(translator.cmake)
set_target_properties(monc-translate PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>"
  INSTALL_RPATH_USE_LINK_PATH ON)

add_subdirectory(editor)

file(GLOB driver_sources CONFIGURE_DEPENDS driver/*.c)
list(FILTER driver_sources EXCLUDE REGEX "/main\\.c$")
add_library(monc_driver STATIC ${driver_sources})
add_executable(monc driver/main.c)
target_compile_definitions(monc_driver PUBLIC _XOPEN_SOURCE=700 MONC_VERSION="${PROJECT_VERSION}")
target_link_libraries(monc_driver PUBLIC monc_format monc_prescan monc::jansson)
target_link_libraries(monc PRIVATE monc_driver)
set_target_properties(monc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
