# libmonc. This directory also builds on its own: cmake -S runtime -B build
cmake_minimum_required(VERSION 3.21)
if(NOT PROJECT_NAME)
  project(monc_runtime LANGUAGES C)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE RelWithDebInfo)
  endif()
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  set(monc_runtime_alone ON)
endif()

set(MONC_BACKEND futex CACHE STRING "How threads sleep on Linux: futex or posix")
set_property(CACHE MONC_BACKEND PROPERTY STRINGS futex posix)
if(NOT MONC_BACKEND MATCHES "^(futex|posix)$")
  message(FATAL_ERROR "MONC_BACKEND is '${MONC_BACKEND}'; it must be futex or posix")
endif()

add_library(monc_runtime STATIC
  check.c deadlock.c entrance.c guards.c latch.c lot.c misuse.c monitor.c parallel.c park.c
  patience.c process.c queue.c report.c sanitizer.c semaphore.c succession.c textbook.c thread.c
  wait.c waiters.c
  platform/census.c platform/futex.c platform/modules.c platform/posix.c platform/system.c)
set_target_properties(monc_runtime PROPERTIES
  OUTPUT_NAME monc C_STANDARD 11 POSITION_INDEPENDENT_CODE ON)
target_include_directories(monc_runtime PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
# The gdb script reads the runtime's types, so every build has them.
target_compile_options(monc_runtime PRIVATE -g -fno-semantic-interposition)
# One object without the marks of CET or BTI would take them from the whole program.
include(CheckCCompilerFlag)
foreach(flag -fcf-protection -mbranch-protection=standard)
  string(MAKE_C_IDENTIFIER "MONC_HAS${flag}" has_flag)
  check_c_compiler_flag("-Werror ${flag}" ${has_flag})
  if(${has_flag})
    target_compile_options(monc_runtime PRIVATE ${flag})
  endif()
endforeach()
target_link_options(monc_runtime INTERFACE -pthread)
if(MONC_BACKEND STREQUAL posix)
  target_compile_definitions(monc_runtime PRIVATE MONC_PLATFORM_POSIX)
endif()

if(monc_runtime_alone)
  # Unwinding has to run the library's cleanups. musl-gcc cannot link code that has any.
  include(CheckCSourceCompiles)
  set(CMAKE_REQUIRED_FLAGS -fexceptions)
  check_c_source_compiles("
    void (*volatile call)(int *);
    void end(int *status) { call(status); }
    int main(void) { int status __attribute__((cleanup(end))) = 0; call(&status); return 0; }"
    MONC_CAN_UNWIND)
  target_compile_options(monc_runtime PRIVATE $<$<BOOL:${MONC_CAN_UNWIND}>:-fexceptions>)
  install(TARGETS monc_runtime)
  install(DIRECTORY include/monc TYPE INCLUDE)
endif()
