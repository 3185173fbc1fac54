add_folder_library(geometry geometry)
target_link_libraries(geometry PUBLIC m)

add_folder_library(common . wire)
target_link_libraries(common PUBLIC geometry proto PkgConfig::ZMQ)
