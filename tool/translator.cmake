# monc-translate is a program of its own, so that monc loads libclang only when it has to.

add_library(monc_prescan STATIC
  support/arena.c support/buffer.c support/source.c support/table.c
  model/token.c front/lexer.c front/prescan.c)
target_include_directories(monc_prescan PUBLIC .)
target_compile_definitions(monc_prescan PRIVATE _GNU_SOURCE)

set(template "${CMAKE_CURRENT_SOURCE_DIR}/lower/textbook.tpl")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${template}")
file(READ "${template}" template_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," template_bytes "${template_bytes}")
file(CONFIGURE OUTPUT generated/textbook.inc CONTENT "${template_bytes}0\n")

file(GLOB translator_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
  support/*.c model/*.c front/*.c check/*.c plan/*.c lower/*.c)
get_target_property(prescan_sources monc_prescan SOURCES)
list(REMOVE_ITEM translator_sources ${prescan_sources})

find_package(Threads REQUIRED)
add_library(monc_translation STATIC ${translator_sources})
target_include_directories(monc_translation PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_compile_definitions(monc_translation PUBLIC
  _GNU_SOURCE MONC_CLANG_RESOURCE_DIR="${MONC_CLANG_RESOURCE_DIR}")
target_link_libraries(monc_translation PUBLIC monc_prescan monc::libclang Threads::Threads)
add_executable(monc-translate translator.c)
target_link_libraries(monc-translate PRIVATE monc_translation)

# A translator that stops on a broken assumption is better than one that writes wrong code.
target_compile_options(monc_prescan PRIVATE -UNDEBUG)
target_compile_options(monc_translation PUBLIC -UNDEBUG)
