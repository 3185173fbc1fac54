add_layer(algorithm LINKS common FOLDERS algorithm/conic algorithm/conic_ssync algorithm/conic_sensors)
add_layer(program LINKS common PkgConfig::JANSSON)
add_layer(decider LINKS algorithm program ${CMAKE_DL_LIBS})

# Thousands of these run at once, so it does without CZMQ and all that CZMQ would load.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(robotd ${sources})
target_link_libraries(robotd PRIVATE decider wire)
