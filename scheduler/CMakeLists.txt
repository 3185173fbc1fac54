add_folder_library(workbench input scenario world net swarm control run sweep report render)
target_include_directories(workbench SYSTEM PUBLIC ${CZMQ_INCLUDE_DIRS})
target_link_libraries(workbench PUBLIC algorithm common ${CZMQ_LINK_LIBRARIES} PkgConfig::YAML
                                       PkgConfig::JANSSON ${CSV_LIBRARY} Threads::Threads)
file(GLOB viewer CONFIGURE_DEPENDS render/viewer/*.html render/viewer/*.css render/viewer/*.js)
embed_text(workbench viewer ${viewer})

file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
add_executable(scheduler ${sources})
target_link_libraries(scheduler PRIVATE workbench)
