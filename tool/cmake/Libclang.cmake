# Finds libclang 19 or later. Defines the target monc::libclang, and MONC_CLANG_RESOURCE_DIR,
# whose include/ holds clang's own stddef.h.

set(MONC_LLVM_ROOT "" CACHE PATH "The LLVM installation whose libclang is used; empty to search")

# Sets `result` to the resource directory under `root`, if it is that of clang 19 or later.
function(monc_resource_dir root result)
  set(${result} "" PARENT_SCOPE)
  file(GLOB directories "${root}/lib/clang/*" "${root}/lib64/clang/*")
  foreach(directory IN LISTS directories)
    cmake_path(GET directory FILENAME version)
    if(version VERSION_GREATER_EQUAL 19 AND EXISTS "${directory}/include/stddef.h")
      set(${result} "${directory}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

function(monc_find_libclang)
  set(roots "${MONC_LLVM_ROOT}")
  if(NOT roots)
    file(GLOB versioned /usr/lib/llvm-* /usr/lib/llvm/* /usr/lib64/llvm* /usr/local/llvm*)
    list(SORT versioned COMPARE NATURAL)
    set(roots ${CMAKE_PREFIX_PATH} ${versioned} /usr/local /usr)
  endif()
  foreach(root IN LISTS roots)
    monc_resource_dir("${root}" resources)
    if(NOT resources OR NOT EXISTS "${root}/include/clang-c/Index.h")
      continue()
    endif()
    find_library(monc_libclang clang PATHS "${root}/lib" "${root}/lib64"
                 NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE)
    if(monc_libclang)
      message(STATUS "Found libclang: ${monc_libclang}")
      add_library(monc::libclang UNKNOWN IMPORTED)
      set_target_properties(monc::libclang PROPERTIES
        IMPORTED_LOCATION "${monc_libclang}"
        INTERFACE_INCLUDE_DIRECTORIES "${root}/include")
      set(MONC_CLANG_RESOURCE_DIR "${resources}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  list(JOIN roots ", " searched)
  message(FATAL_ERROR "monc needs libclang 19 or later with its headers, and found none in: "
    "${searched}\n"
    "  On Debian:             apt-get install libclang-19-dev\n"
    "  Installed elsewhere:   -DMONC_LLVM_ROOT=DIRECTORY\n"
    "  For the runtime alone: -DMONC_RUNTIME_ONLY=ON\n")
endfunction()

monc_find_libclang()
