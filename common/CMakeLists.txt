add_layer(geometry LINKS m)
add_layer(common IN . LINKS geometry)
add_layer(wire LINKS common proto PkgConfig::ZMQ)
