if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/translator.cmake")
  include(translator.cmake)
  set_target_properties(monc-translate PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>"
    INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS monc-translate RUNTIME DESTINATION libexec/monc)
endif()

file(GLOB driver_sources CONFIGURE_DEPENDS driver/*.c)
add_executable(monc ${driver_sources})
target_include_directories(monc PRIVATE .)
target_compile_definitions(monc PRIVATE _XOPEN_SOURCE=700 MONC_VERSION="${PROJECT_VERSION}")
set_target_properties(monc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
if(TARGET monc_prescan)
  target_link_libraries(monc PRIVATE monc_prescan)
else()
  target_sources(monc PRIVATE support/arena.c support/buffer.c support/source.c)
endif()
