cmake_minimum_required(VERSION 3.21)
project(tank C)

if(MONC_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(monc GIT_REPOSITORY "${MONC_REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(monc)
else()
  find_package(monc 0.1 REQUIRED)
endif()

add_library(tank STATIC)
monc_target_sources(tank tank.mc EXPORT_HEADERS)
monc_target_sources(tank other.mc)
target_include_directories(tank PRIVATE include)
target_compile_definitions(tank PRIVATE "STEP=(1 + 2)")

add_executable(app main.c)
target_link_libraries(app tank)
