cmake_minimum_required(VERSION 3.21)
project(sum CXX)
find_package(mailbox 1 REQUIRED)
find_package(Threads REQUIRED)

add_executable(sum sum.cpp)
target_compile_features(sum PRIVATE cxx_std_11)
target_link_libraries(sum PRIVATE mailbox::mailbox Threads::Threads)
