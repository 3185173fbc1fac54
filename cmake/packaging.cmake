# What `cmake --install` and `cpack` carry.
set(CMAKE_INSTALL_DOCDIR ${CMAKE_INSTALL_DATADIR}/doc/conic-swarm)
set(share ${PROJECT_SOURCE_DIR}/deploy/share)

add_custom_command(
  OUTPUT scheduler.1
  COMMAND scheduler manual > scheduler.1
  DEPENDS scheduler)
add_custom_target(manual ALL DEPENDS scheduler.1)

install(TARGETS scheduler robotd)
install(FILES ${PROJECT_BINARY_DIR}/scheduler.1 ${share}/robotd.1
        DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES proto/swarm.proto DESTINATION ${CMAKE_INSTALL_DATADIR}/conic-swarm)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES ${share}/robotd@.service DESTINATION lib/systemd/system)
foreach(program scheduler robotd)
  install(FILES ${share}/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Conic Swarm authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs anonymous, memoryless robots as real processes, and scripts faults against them.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
