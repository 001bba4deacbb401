# `cpack` in the build directory makes a tarball and a Debian package.

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "monc maintainers" CACHE STRING "Maintainer of the Debian package")
set(CPACK_STRIP_FILES ON)
set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/build")
set(CPACK_PACKAGE_DESCRIPTION
  "monc translates monitors, conditions and critical regions to plain C, builds
programs as gcc does, and runs them under every schedule to find their faults.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no linker sees: the programs that monc runs, and the headers that libclang reads.
cmake_path(GET MONC_CLANG_RESOURCE_DIR STEM clang_version)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "gcc | c-compiler, binutils, libc6-dev | libc-dev, libclang-common-${clang_version}-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS clang-format)
include(CPack)
