# What a wheel carries beside the Python source. It cannot hold links, so the library has one name.
set_property(TARGET conicswarm PROPERTY VERSION)
set_property(TARGET conicswarm PROPERTY SOVERSION)
install(TARGETS conicswarm DESTINATION lib)
install(TARGETS scheduler robotd DESTINATION bin)
install(FILES ${PROJECT_SOURCE_DIR}/common/conic_swarm.h DESTINATION include)
