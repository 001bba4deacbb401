include(Libclang)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/translator.cmake")
  include(translator.cmake)
  set_target_properties(monc-translate PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>")
endif()

file(GLOB driver_sources CONFIGURE_DEPENDS driver/*.c)
add_executable(monc ${driver_sources})
target_include_directories(monc PRIVATE .)
target_compile_definitions(monc PRIVATE _XOPEN_SOURCE=700 MONC_VERSION="${PROJECT_VERSION}")
set_target_properties(monc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
if(TARGET monc_prescan)
  target_link_libraries(monc PRIVATE monc_prescan)
else()
  target_sources(monc PRIVATE support/arena.c support/buffer.c)
endif()
install(TARGETS monc RUNTIME DESTINATION bin)

# For compilers of other targets: see layout_include_directory and runtime_link_arguments.
set(runtime "${PROJECT_SOURCE_DIR}/runtime")
monc_ship(share/monc/runtime "${runtime}/*.[ch]")
monc_ship(share/monc/runtime/platform "${runtime}/platform/*.[ch]")
set(private_include "${PROJECT_BINARY_DIR}/share/monc/include")
file(MAKE_DIRECTORY "${private_include}")
file(CREATE_LINK ../../../include/monc "${private_include}/monc" SYMBOLIC)
install(DIRECTORY "${private_include}" DESTINATION share/monc)
