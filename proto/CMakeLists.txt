find_program(PROTOC_C protoc-c REQUIRED)
add_custom_command(
  OUTPUT swarm.pb-c.c swarm.pb-c.h
  COMMAND ${PROTOC_C} --c_out=. --proto_path=${CMAKE_CURRENT_SOURCE_DIR} swarm.proto
  DEPENDS swarm.proto
  VERBATIM)
add_library(proto STATIC swarm.pb-c.c)
target_compile_options(proto PRIVATE -w) # generated code
target_include_directories(proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(proto PUBLIC PkgConfig::PROTOBUF_C)
