# Each folder is a layer, which may include only what it links, directly or not.
add_layer(world LINKS common FOLDERS world/action)
add_layer(goal LINKS world FOLDERS goal/conic)
add_layer(input LINKS common PkgConfig::YAML PkgConfig::JANSSON ${CSV_LIBRARY})
add_layer(output LINKS common PkgConfig::JANSSON)
add_layer(scenario LINKS algorithm goal input output)
add_layer(net LINKS wire czmq)
add_layer(swarm LINKS scenario program net Threads::Threads)
add_layer(run LINKS swarm)
add_layer(trace LINKS run)
add_layer(report LINKS trace)
add_layer(sweep LINKS run)
add_layer(search LINKS run)
add_layer(render LINKS report sweep ${CMAKE_DL_LIBS})
# Only its headers: render/cairo_library.c loads Cairo when a picture needs it.
target_include_directories(render SYSTEM PRIVATE ${CAIRO_INCLUDE_DIRS})
add_layer(control LINKS trace)

file(GLOB viewer CONFIGURE_DEPENDS render/viewer/*.html render/viewer/*.css render/viewer/*.js)
embed_text(render viewer ${viewer})

add_library(workbench INTERFACE)
target_link_libraries(workbench INTERFACE sweep search render control)

file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
add_executable(scheduler ${sources})
target_link_libraries(scheduler PRIVATE workbench)
