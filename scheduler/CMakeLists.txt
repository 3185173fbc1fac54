# Each folder is a layer, which may include only what it links, directly or not.
add_layer(world LINKS common FOLDERS world/action)
add_layer(judge LINKS world FOLDERS judge/conic judge/figure)
add_layer(input LINKS common PkgConfig::YAML PkgConfig::JANSSON ${CSV_LIBRARY})
add_layer(output LINKS common PkgConfig::JANSSON ${CSV_LIBRARY})
add_layer(scenario LINKS algorithm judge input output Threads::Threads)
add_layer(starts LINKS scenario)
add_layer(swarm LINKS scenario decider Threads::Threads)
add_layer(run LINKS swarm)
add_layer(trace LINKS run)
add_layer(sweep LINKS trace starts)
add_layer(search LINKS run starts)
add_layer(job LINKS sweep search)
# The layers above are the engine, which needs no ZeroMQ.
add_layer(net LINKS wire czmq)
add_layer(remote LINKS swarm net)
add_layer(report LINKS trace sweep net)
add_layer(render LINKS report ${CMAKE_DL_LIBS})
# Only its headers: render/shared_library.c loads Cairo when a picture needs it.
target_include_directories(render SYSTEM PRIVATE ${CAIRO_INCLUDE_DIRS})
add_layer(suite LINKS render remote)
add_layer(control LINKS trace remote)
add_layer(web LINKS render control)
target_include_directories(web SYSTEM PRIVATE ${MICROHTTPD_INCLUDE_DIRS})

file(GLOB player CONFIGURE_DEPENDS render/player/*.html render/player/*.css render/player/*.js)
embed_text(render player ${player})
file(GLOB page CONFIGURE_DEPENDS web/page/*.js)
embed_text(web page ${page})

file(GLOB sources CONFIGURE_DEPENDS library/*.c)
add_library(conicswarm SHARED ${sources})
target_link_libraries(conicswarm PRIVATE job)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/library/exports.map)
target_link_options(conicswarm PRIVATE LINKER:--version-script=${exports})
set_target_properties(conicswarm PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1
                      LINK_DEPENDS ${exports} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_library(workbench INTERFACE)
target_link_libraries(workbench INTERFACE job suite web)

file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
add_executable(scheduler ${sources})
target_link_libraries(scheduler PRIVATE workbench)
