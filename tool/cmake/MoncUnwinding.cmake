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
