# The controlled scheduler, the program that hosts it, and the tracer of `monc run --trace`.
include(CheckSymbolExists)
check_symbol_exists(__GLIBC__ "features.h" MONC_HAS_GLIBC)
if(NOT MONC_HAS_GLIBC OR NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|aarch64)$"
   OR CMAKE_SIZEOF_VOID_P LESS 8)
  message(STATUS "monc explore needs x86-64 or AArch64, and glibc, and is left out")
  return()
endif()

find_path(MONC_XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_path(MONC_LIBDW_INCLUDE_DIR elfutils/libdw.h REQUIRED)
find_library(MONC_LIBDW dw REQUIRED)

include_directories(. "${PROJECT_SOURCE_DIR}/runtime/include")
add_compile_definitions(_GNU_SOURCE)

# An object library, because the models are found by name and no symbol refers to them.
file(GLOB sources CONFIGURE_DEPENDS
     support/*.c program/*.c run/*.c model/*.c search/*.c report/*.c)
add_library(monc_explore OBJECT ${sources})
target_compile_definitions(monc_explore PUBLIC MONC_OUT_OF_LINE)
target_include_directories(monc_explore SYSTEM PRIVATE
                           "${MONC_XXHASH_INCLUDE_DIR}" "${MONC_LIBDW_INCLUDE_DIR}")
# Fortified longjmp and shadow stacks both object to a change of stack. Vector loops only slow
# down work on a few threads.
target_compile_options(monc_explore PRIVATE -UNDEBUG -U_FORTIFY_SOURCE -fcf-protection=none
                       $<$<NOT:$<CONFIG:Debug>>:-O3 -fno-tree-vectorize>)
# Each access of the program passes through several files, so it pays to optimise across them. The
# optimiser does not see what assembly refers to.
include(CheckIPOSupported)
check_ipo_supported(RESULT has_ipo)
set_source_files_properties(program/machine.c program/machine_x86_64.c program/machine_aarch64.c
                            report/trace_page.c PROPERTIES COMPILE_OPTIONS -fno-lto)
set_source_files_properties(report/trace_page.c PROPERTIES
                            OBJECT_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/report/page.html")

add_executable(monc-explore main.c verdict.c)
target_link_libraries(monc-explore PRIVATE monc_explore "${MONC_LIBDW}" m ${CMAKE_DL_LIBS})
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  find_library(MONC_LIBZYDIS Zydis REQUIRED)
  target_link_libraries(monc-explore PRIVATE "${MONC_LIBZYDIS}")
endif()
target_link_options(monc-explore PRIVATE
                    "LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/exports.list" "LINKER:-z,now")
set_target_properties(monc-explore PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>")

set_target_properties(monc_explore monc-explore PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${has_ipo})

add_library(monc_trace STATIC tracer/monitor.c tracer/parallel.c tracer/recorder.c)
set_target_properties(monc_trace PROPERTIES POSITION_INDEPENDENT_CODE ON)

install(TARGETS monc-explore RUNTIME DESTINATION libexec/monc)
install(TARGETS monc_trace ARCHIVE DESTINATION lib)
monc_ship(share/monc/explore model/clang_atomics.h program/program.ld tracer/traced.h)
monc_ship(share/monc/explore/gcc model/gcc/stdatomic.h)
