# How every target is compiled.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-DNDEBUG" "" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}") # asserts are cheap here

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON) # the same objects make the programs and the library
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE PROJECT_VERSION="${PROJECT_VERSION}")
add_compile_options(
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wformat=2 -Wvla
  -Wno-missing-field-initializers -Wno-overlength-strings
  -ffp-contract=off # fused multiply-adds would make traces depend on the processor
  -fno-math-errno -fno-trapping-math -fopenmp-simd # these allow vectors, and change no result
  -fstack-protector-strong -fno-semantic-interposition
  -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
# Clang warns of a loop that it did not vectorise, which under sanitizers is every one.
add_compile_options($<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
# An enum is how C names a whole number, and such a number is exact as a double.
add_compile_options($<$<C_COMPILER_ID:Clang>:-Wno-enum-float-conversion>)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  add_compile_definitions(_FILE_OFFSET_BITS=64)
  # The x87 unit rounds only when it stores, so equal numbers could compare unequal.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "86")
    add_compile_options(-msse2 -mfpmath=sse)
  endif()
endif()
add_link_options(LINKER:--as-needed LINKER:-z,relro,-z,now)

if(CONIC_WERROR)
  add_compile_options(-Werror)
endif()
if(CONIC_SANITIZE OR CONIC_FUZZ)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -O1 -g -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()
if(CONIC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
