cmake_minimum_required(VERSION 3.18)
project(conic-swarm VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "A workbench for fault-tolerant robot swarms that form conics")

option(CONIC_TESTS "Build the unit tests and benchmarks" OFF)
option(CONIC_WERROR "Treat warnings as errors" OFF)
option(CONIC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CONIC_FUZZ "Build the libFuzzer targets; needs Clang" OFF)

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/embed.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(ZMQ REQUIRED IMPORTED_TARGET libzmq>=4.3)
pkg_check_modules(CZMQ REQUIRED libczmq>=4.2)
pkg_check_modules(PROTOBUF_C REQUIRED IMPORTED_TARGET libprotobuf-c)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.13)
find_library(CSV_LIBRARY csv REQUIRED)

# A library of every .c file in some folders, so that a new file needs no line here.
function(add_folder_library name)
  list(TRANSFORM ARGN APPEND /*.c)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} STATIC ${sources})
endfunction()

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(robotd)
add_subdirectory(scheduler)
if(CONIC_TESTS OR CONIC_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/packaging.cmake)
