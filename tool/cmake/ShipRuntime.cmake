# What a project needs to build generated C: the library, its headers, and ways to find them.

include(CMakePackageConfigHelpers)
include(MoncRuntime)

monc_ship(include/monc runtime/include/monc/*.h)
monc_ship(share/monc runtime/*.py)
monc_ship(lib/cmake/monc tool/cmake/MoncRuntime.cmake tool/cmake/unwinding.c)
_monc_unwinding_options(unwinding)
target_compile_options(monc_runtime PUBLIC "$<$<COMPILE_LANGUAGE:C>:${unwinding}>")
add_library(monc::runtime ALIAS monc_runtime)
install(TARGETS monc_runtime ARCHIVE DESTINATION lib)

set(package "${PROJECT_BINARY_DIR}/lib/cmake/monc")
configure_file(tool/cmake/monc-config.cmake "${package}/monc-config.cmake" COPYONLY)
write_basic_package_version_file("${package}/monc-config-version.cmake"
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES "${package}/monc-config.cmake" "${package}/monc-config-version.cmake"
  DESTINATION lib/cmake/monc)

configure_file(tool/cmake/monc.pc.in lib/pkgconfig/monc.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/lib/pkgconfig/monc.pc" DESTINATION lib/pkgconfig)
