file(GLOB format_sources CONFIGURE_DEPENDS format/*.c)
add_library(monc_format STATIC ${format_sources})
target_compile_definitions(monc_format PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(monc_format PUBLIC monc_prescan)
