# The build tree mirrors an installation, so monc finds its parts the same way in both.

# The empty generator expression stops multi-configuration generators from adding a subdirectory.
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib$<0:>")

# Installs the files that match the patterns into `destination`, and links to them from the same
# place in the build tree.
function(monc_ship destination)
  file(GLOB files CONFIGURE_DEPENDS LIST_DIRECTORIES false ${ARGN})
  set(mirror "${PROJECT_BINARY_DIR}/${destination}")
  file(MAKE_DIRECTORY "${mirror}")
  file(GLOB old_links "${mirror}/*")
  foreach(link IN LISTS old_links)
    if(NOT EXISTS "${link}")
      file(REMOVE "${link}")
    endif()
  endforeach()
  foreach(file IN LISTS files)
    cmake_path(GET file FILENAME name)
    file(CREATE_LINK "${file}" "${mirror}/${name}" SYMBOLIC COPY_ON_ERROR)
  endforeach()
  if(destination MATCHES "^libexec/")
    install(PROGRAMS ${files} DESTINATION "${destination}")
  else()
    install(FILES ${files} DESTINATION "${destination}")
  endif()
endfunction()
