if(CONIC_TESTS)
  pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
  pkg_check_modules(ORACLES REQUIRED IMPORTED_TARGET gsl mpfr)
  file(GLOB sources CONFIGURE_DEPENDS unit/*.c)
  add_executable(unit_tests ${sources})
  # Check's macros end in a GNU-style comma.
  target_compile_options(unit_tests PRIVATE -Wno-pedantic)
  target_link_libraries(unit_tests PRIVATE workbench program PkgConfig::CHECK PkgConfig::ORACLES)
  add_test(NAME unit COMMAND unit_tests)

  add_executable(bench_wire bench/wire.c)
  target_link_libraries(bench_wire PRIVATE common PkgConfig::ZMQ)
  add_executable(bench_light_rule bench/light_rule.c)
  target_link_libraries(bench_light_rule PRIVATE common PkgConfig::JANSSON)
  add_executable(bench_compute bench/compute.c)
  target_link_libraries(bench_compute PRIVATE workbench)

  # Only compiled, so that warnings and lint cover them.
  file(GLOB programs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/programs/*.c
       ${PROJECT_SOURCE_DIR}/examples/library/*.c system/*.c)
  add_library(example_programs OBJECT ${programs})
  target_include_directories(example_programs PRIVATE ${PROJECT_SOURCE_DIR}/common)
  target_link_libraries(example_programs PRIVATE PkgConfig::JANSSON)
endif()

# Without CONIC_FUZZ the targets are only compiled, so that warnings and lint cover them.
foreach(reader scenario starts positions trace message answer ruling page)
  if(CONIC_FUZZ)
    add_executable(fuzz_${reader} fuzz/${reader}.c)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${reader} OBJECT fuzz/${reader}.c)
  endif()
  target_link_libraries(fuzz_${reader} PRIVATE workbench program)
endforeach()
target_sources(fuzz_message PRIVATE ../robotd/family.c ../robotd/signals.c)

# Comparisons guide the fuzzer through a reader. In numeric loops they would only take its time.
if(CONIC_FUZZ)
  foreach(layer geometry algorithm world judge render)
    target_compile_options(${layer} PRIVATE -fno-sanitize-coverage=trace-cmp)
  endforeach()
endif()
