# Finds the JSON library, and defines the target monc::jansson.

find_path(MONC_JANSSON_INCLUDE_DIR jansson.h)
find_library(MONC_JANSSON_LIBRARY jansson)
if(NOT MONC_JANSSON_INCLUDE_DIR OR NOT MONC_JANSSON_LIBRARY)
  message(FATAL_ERROR "monc needs Jansson with its header.\n"
    "  On Debian: apt-get install libjansson-dev\n")
endif()
add_library(monc::jansson UNKNOWN IMPORTED)
set_target_properties(monc::jansson PROPERTIES
  IMPORTED_LOCATION "${MONC_JANSSON_LIBRARY}"
  INTERFACE_INCLUDE_DIRECTORIES "${MONC_JANSSON_INCLUDE_DIR}")
