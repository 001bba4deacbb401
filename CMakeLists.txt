cmake_minimum_required(VERSION 3.21)
project(monc VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Compiler for Monitor C: C with monitors and critical regions")

option(MONC_RUNTIME_ONLY "Build only the runtime library, which needs no libclang" OFF)
option(MONC_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wstrict-prototypes $<$<BOOL:${MONC_WERROR}>:-Werror>)
# Assertions name files from the top of the tree, wherever that is.
add_compile_options("-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/tool/cmake")
include(Layout)

add_subdirectory(runtime)
include(ShipRuntime)

if(NOT MONC_RUNTIME_ONLY)
  add_subdirectory(tool/explore)
  include(Libclang)
  add_subdirectory(tool/explore/instrument)
  include(Jansson)
  add_subdirectory(tool)
  include(ShipTools)
  if(PROJECT_IS_TOP_LEVEL)
    enable_testing()
    include(Vsix)
    add_subdirectory(test)
    include(Packages)
  endif()
endif()
