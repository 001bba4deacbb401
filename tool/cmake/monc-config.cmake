# find_package(monc): defines monc::runtime and, unless only the runtime was installed,
# monc_target_sources.

if(CMAKE_VERSION VERSION_LESS 3.21)
  message(FATAL_ERROR "monc needs CMake 3.21 or later")
endif()
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

include("${CMAKE_CURRENT_LIST_DIR}/MoncRuntime.cmake")

function(_monc_define_runtime prefix)
  cmake_path(GET CMAKE_C_COMPILER FILENAME compiler)
  set(foreign FALSE)
  if(CMAKE_CROSSCOMPILING OR compiler MATCHES "musl" OR CMAKE_C_FLAGS MATCHES "-mx?32")
    set(foreign TRUE)
  endif()
  if(foreign AND EXISTS "${prefix}/share/monc/runtime")
    # The installed library is for the machine that runs monc, so compile one for this target.
    _monc_add_runtime(monc_runtime STATIC "${prefix}")
    add_library(monc::runtime ALIAS monc_runtime)
  else()
    set(unwinding -fexceptions)
    if(foreign AND CMAKE_C_COMPILER_LOADED)
      _monc_unwinding_options(unwinding)
    endif()
    add_library(monc::runtime STATIC IMPORTED GLOBAL)
    set_target_properties(monc::runtime PROPERTIES
      IMPORTED_LOCATION "${prefix}/lib/libmonc.a"
      INTERFACE_INCLUDE_DIRECTORIES "${prefix}/include"
      INTERFACE_COMPILE_OPTIONS "$<$<COMPILE_LANGUAGE:C>:${unwinding}>"
      INTERFACE_LINK_LIBRARIES -pthread)
  endif()
endfunction()

get_filename_component(_monc_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_monc_prefix "${_monc_prefix}/../../.." ABSOLUTE)
if(NOT TARGET monc::runtime)
  _monc_define_runtime("${_monc_prefix}")
endif()
set_property(GLOBAL PROPERTY MONC_PREFIX "${_monc_prefix}")
unset(_monc_prefix)
include("${CMAKE_CURRENT_LIST_DIR}/MoncTargetSources.cmake" OPTIONAL)

cmake_policy(POP)
