# Building the runtime, and code that uses it, with the project's own C compiler.

# Sets `result` to the options with which cancellation and C++ exceptions release a monitor, or
# to nothing where programs would not link with them.
function(_monc_unwinding_options result)
  if(NOT DEFINED MONC_CAN_UNWIND)
    try_compile(MONC_CAN_UNWIND "${CMAKE_CURRENT_BINARY_DIR}"
      "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/unwinding.c" COMPILE_DEFINITIONS -fexceptions)
  endif()
  if(MONC_CAN_UNWIND)
    set(${result} -fexceptions PARENT_SCOPE)
  else()
    set(${result} "" PARENT_SCOPE)
  endif()
endfunction()

# Adds a library of that `type`, compiled from the sources that are installed under `prefix`.
function(_monc_add_runtime name type prefix)
  set(runtime "${prefix}/share/monc/runtime")
  file(GLOB sources "${runtime}/*.c" "${runtime}/platform/*.c")
  _monc_unwinding_options(unwinding)
  add_library(${name} ${type} EXCLUDE_FROM_ALL ${sources})
  target_include_directories(${name} PRIVATE "${runtime}" PUBLIC "${prefix}/share/monc/include")
  target_compile_options(${name} PRIVATE -O2 -w PUBLIC "$<$<COMPILE_LANGUAGE:C>:${unwinding}>")
  target_link_libraries(${name} INTERFACE -pthread)
  set_target_properties(${name} PROPERTIES C_STANDARD 11 POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD OFF)
  # Before any header that the project forces in. Empty, as the sources define it.
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE=)
endfunction()
