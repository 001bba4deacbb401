# Writes build/lit, which runs any tests against this build, and gives ctest one test a suite.

find_program(MONC_PYTHON python3 HINTS /usr/bin)
file(GLOB llvm_roots /usr/lib/llvm-*)
list(SORT llvm_roots COMPARE NATURAL ORDER DESCENDING)
list(PREPEND llvm_roots /usr/lib/llvm-19)
find_program(MONC_LIT NAMES lit.py lit HINTS ${llvm_roots} PATH_SUFFIXES build/utils/lit)
find_program(MONC_FILECHECK FileCheck HINTS ${llvm_roots} PATH_SUFFIXES bin)

if(NOT MONC_PYTHON OR NOT MONC_LIT OR NOT MONC_FILECHECK)
  message(STATUS "No tests: they need python3, lit and FileCheck (Debian: llvm-19-tools)")
  return()
endif()

cmake_path(GET MONC_FILECHECK PARENT_PATH llvm_tools)
configure_file(tools/lit.in "${PROJECT_BINARY_DIR}/lit" @ONLY)

file(GLOB suites RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *)
list(FILTER suites EXCLUDE REGEX "\\.|^(bench|tools|Inputs|__pycache__)$")
foreach(suite IN LISTS suites)
  add_test(NAME ${suite} COMMAND "${PROJECT_BINARY_DIR}/lit" -sv "${CMAKE_CURRENT_SOURCE_DIR}/${suite}")
endforeach()
