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
pkg_check_modules(CAIRO REQUIRED cairo>=1.16)
pkg_check_modules(MICROHTTPD REQUIRED libmicrohttpd>=0.9.71) # loaded only for a live view
find_library(CSV_LIBRARY csv REQUIRED)

# Without the many libraries that CZMQ's own description would add.
add_library(czmq INTERFACE)
target_include_directories(czmq SYSTEM INTERFACE ${CZMQ_INCLUDE_DIRS})
target_link_libraries(czmq INTERFACE ${CZMQ_LINK_LIBRARIES})

# A library of every .c file in a folder, so that a new file needs no line here. The folder is that
# of its name, or IN; FOLDERS are more. tests/system/test_layers.py holds includes to the LINKS.
function(add_layer name)
  cmake_parse_arguments(layer "" IN "LINKS;FOLDERS" ${ARGN})
  if(NOT layer_IN)
    set(layer_IN ${name})
  endif()
  set(patterns ${layer_IN} ${layer_FOLDERS})
  list(TRANSFORM patterns APPEND /*.c)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${layer_LINKS})
endfunction()

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(robotd)
add_subdirectory(scheduler)
if(CONIC_TESTS OR CONIC_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SKBUILD) # pip is building a wheel
  add_subdirectory(python)
else()
  include(cmake/packaging.cmake)
endif()
