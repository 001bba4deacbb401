include(Libclang)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/translator.cmake")
  include(translator.cmake)
  set_target_properties(monc-translate PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/libexec/monc$<0:>")
endif()
