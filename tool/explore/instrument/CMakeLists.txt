# A program of its own, so that libclang is never in the process that is explored.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(monc-instrument ${sources} ../support/numbering.c ../support/system.c)
target_include_directories(monc-instrument PRIVATE ..)
target_compile_definitions(monc-instrument PRIVATE _GNU_SOURCE)
target_link_libraries(monc-instrument PRIVATE monc::libclang)
set_target_properties(monc-instrument PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>")
install(TARGETS monc-instrument RUNTIME DESTINATION libexec/monc)
