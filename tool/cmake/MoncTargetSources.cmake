# monc_target_sources(TARGET FILE.mc... [EXPORT_HEADERS] [EMBED_RUNTIME] [OPTIONS OPTION...])
#
# Adds Monitor C sources to a target and links it with the runtime. With EXPORT_HEADERS, the target
# and those that link it can include FILE.h. With EMBED_RUNTIME, a static library holds the runtime
# as a shared one does. OPTIONS, such as --textbook, go to monc.
#
# The global property MONC_PREFIX names the installation, or the build tree that mirrors one.

function(monc_target_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "EXPORT_HEADERS;EMBED_RUNTIME" "" OPTIONS)
  if(NOT CMAKE_GENERATOR MATCHES "Makefiles|Ninja")
    message(FATAL_ERROR "monc_target_sources needs a Makefile or Ninja generator")
  endif()
  get_property(prefix GLOBAL PROPERTY MONC_PREFIX)
  set(tools "${prefix}/bin/monc" "${prefix}/libexec/monc/monc-translate")
  _monc_prepare_target(${target} "${prefix}")
  if(arg_EMBED_RUNTIME)
    _monc_embed_runtime(${target} "${prefix}")
  endif()
  foreach(source IN LISTS arg_UNPARSED_ARGUMENTS)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    if(NOT source MATCHES "\\.[mM][cC]$")
      message(FATAL_ERROR "monc_target_sources: ${source} is not a .mc file")
    endif()
    target_sources(${target} PRIVATE "${source}")
    set_source_files_properties("${source}" TARGET_DIRECTORY ${target}
      PROPERTIES LANGUAGE C OBJECT_DEPENDS "${tools}" SKIP_UNITY_BUILD_INCLUSION ON)
    if(arg_EXPORT_HEADERS)
      _monc_export_header(${target} "${source}" "${tools}" "${arg_OPTIONS}")
    endif()
  endforeach()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C>:${arg_OPTIONS}>")
endfunction()

# Has monc compile the target's C, through any launcher that it had, such as ccache.
function(_monc_prepare_target target prefix)
  get_property(launcher TARGET ${target} PROPERTY C_COMPILER_LAUNCHER)
  if("${prefix}/libexec/monc/launcher" IN_LIST launcher)
    return()
  endif()
  list(LENGTH launcher words)
  math(EXPR words "${words} + 1")
  set_property(TARGET ${target} PROPERTY C_COMPILER_LAUNCHER
    "${prefix}/libexec/monc/launcher" ${words} ${launcher})
  # Set directly, because one target cannot mix the two signatures of target_link_libraries.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES monc::runtime)
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES monc::runtime)
  get_property(type TARGET ${target} PROPERTY TYPE)
  if(NOT type MATCHES "^(STATIC|OBJECT)_LIBRARY$")
    _monc_keep_out_of_export(${target})
  endif()
  if(TARGET monc-translate)
    add_dependencies(${target} monc monc-translate)
  endif()
endfunction()

# Other targets of the same build may still rely on this one for monc's headers.
function(_monc_keep_out_of_export target)
  get_property(libraries TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM libraries REPLACE "^monc::runtime$"
    "$<BUILD_INTERFACE:$<TARGET_NAME_IF_EXISTS:monc::runtime>>")
  set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES "${libraries}")
endfunction()

# One object for each source, as in libmonc.a, so that a program can link both without a clash.
function(_monc_embed_runtime target prefix)
  get_property(type TARGET ${target} PROPERTY TYPE)
  if(NOT type STREQUAL STATIC_LIBRARY)
    return()
  endif()
  if(NOT TARGET monc_runtime_objects)
    _monc_add_runtime(monc_runtime_objects OBJECT "${prefix}")
  endif()
  target_sources(${target} PRIVATE "$<TARGET_OBJECTS:monc_runtime_objects>")
  _monc_keep_out_of_export(${target})
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES -pthread)
endfunction()

# The flags that decide what the target's sources declare.
function(_monc_preprocessor_flags target result)
  separate_arguments(flags UNIX_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
  foreach(configuration IN LISTS CMAKE_CONFIGURATION_TYPES CMAKE_BUILD_TYPE)
    string(TOUPPER "${configuration}" upper)
    separate_arguments(more UNIX_COMMAND "${CMAKE_C_FLAGS_${upper}}")
    list(TRANSFORM more REPLACE ".+" "$<$<CONFIG:${configuration}>:\\0>")
    list(APPEND flags ${more})
  endforeach()
  set(directories "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
  set(definitions "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
  set(options "$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>")
  list(APPEND flags
    "$<$<BOOL:${CMAKE_C_COMPILER_TARGET}>:${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}>"
    "$<$<BOOL:${CMAKE_SYSROOT}>:--sysroot=${CMAKE_SYSROOT}>"
    "$<$<BOOL:${directories}>:-I$<JOIN:${directories},$<SEMICOLON>-I>>"
    "$<$<BOOL:${definitions}>:-D$<JOIN:${definitions},$<SEMICOLON>-D>>"
    "$<FILTER:${options},INCLUDE,^-([DUIfm].|std=)>")
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()

function(_monc_export_header target source tools options)
  cmake_path(GET source STEM LAST_ONLY stem)
  set(directory "${CMAKE_CURRENT_BINARY_DIR}/${target}-headers")
  set(header "${directory}/${stem}.h")
  file(MAKE_DIRECTORY "${directory}")
  list(GET tools 0 monc)
  _monc_preprocessor_flags(${target} flags)
  add_custom_command(OUTPUT "${header}"
    COMMAND "${CMAKE_COMMAND}" -E env "MONC_CC=\"${CMAKE_C_COMPILER}\""
            "${monc}" translate "${source}" -o /dev/null --header "${header}" -w
            -MD -MF "${header}.d" -MQ "${header}" "${flags}" ${options}
    DEPENDS "${source}" ${tools}
    DEPFILE "${header}.d"
    COMMENT "Exporting ${stem}.h"
    COMMAND_EXPAND_LISTS VERBATIM)
  string(MAKE_C_IDENTIFIER "${stem}" name)
  add_custom_target(${target}-${name}-header DEPENDS "${header}")
  if(TARGET monc-translate)
    add_dependencies(${target}-${name}-header monc monc-translate)
  endif()
  add_dependencies(${target} ${target}-${name}-header)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${directory}>")
endfunction()
