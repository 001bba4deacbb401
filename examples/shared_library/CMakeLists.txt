cmake_minimum_required(VERSION 3.21)
project(mailbox VERSION 1.0.0 LANGUAGES C)
find_package(monc REQUIRED)
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(mailbox SHARED)
monc_target_sources(mailbox mailbox.mc)
target_include_directories(mailbox PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")

set(version_script "${PROJECT_SOURCE_DIR}/mailbox.map")
target_link_options(mailbox PRIVATE "LINKER:--version-script=${version_script}" LINKER:-z,defs)
set_target_properties(mailbox PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LINK_DEPENDS "${version_script}")

set(package "${CMAKE_INSTALL_LIBDIR}/cmake/mailbox")
write_basic_package_version_file(mailbox-config-version.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS mailbox EXPORT mailbox-config)
install(FILES include/mailbox.h TYPE INCLUDE)
install(EXPORT mailbox-config NAMESPACE mailbox:: DESTINATION "${package}")
install(FILES "${PROJECT_BINARY_DIR}/mailbox-config-version.cmake" DESTINATION "${package}")
