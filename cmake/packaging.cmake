# What `cmake --install` and `cpack` carry.
set(CMAKE_INSTALL_DOCDIR ${CMAKE_INSTALL_DATADIR}/doc/conic-swarm)
set(share ${PROJECT_SOURCE_DIR}/deploy/share)

set(CONIC_MAINTAINER "Conic Swarm <conic-swarm@example.org>"
    CACHE STRING "Who answers for the package; the default address is a placeholder")

add_custom_command(
  OUTPUT scheduler.1
  COMMAND scheduler manual > scheduler.1
  DEPENDS scheduler)

# Debian wants a changelog, and wants it and the manual pages compressed.
string(TIMESTAMP today "%a, %d %b %Y 00:00:00 +0000" UTC)
file(CONFIGURE OUTPUT changelog CONTENT "conic-swarm (${PROJECT_VERSION}) unstable; urgency=low

  * Built from the source tree, whose git log lists the changes.

 -- ${CONIC_MAINTAINER}  ${today}
")
foreach(plain ${PROJECT_BINARY_DIR}/scheduler.1 ${share}/robotd.1 ${PROJECT_BINARY_DIR}/changelog)
  get_filename_component(name ${plain} NAME)
  add_custom_command(OUTPUT ${name}.gz COMMAND gzip -9n < ${plain} > ${name}.gz DEPENDS ${plain} VERBATIM)
  list(APPEND compressed ${name}.gz)
endforeach()
add_custom_target(manual ALL DEPENDS ${compressed})

install(TARGETS scheduler robotd conicswarm)
install(FILES common/conic_swarm.h TYPE INCLUDE)
# It finds the prefix from its own place, so that `cmake --install --prefix` and cpack may choose it.
file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(${share}/conic-swarm.pc.in conic-swarm.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/conic-swarm.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${share}/lintian-overrides RENAME conic-swarm
        DESTINATION ${CMAKE_INSTALL_DATADIR}/lintian/overrides)
install(FILES ${PROJECT_BINARY_DIR}/scheduler.1.gz ${PROJECT_BINARY_DIR}/robotd.1.gz
        DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES proto/swarm.proto DESTINATION ${CMAKE_INSTALL_DATADIR}/conic-swarm)
install(FILES README.md ${PROJECT_BINARY_DIR}/changelog.gz DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY deploy/slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/conic-swarm USE_SOURCE_PERMISSIONS)
install(FILES ${share}/robotd@.service DESTINATION lib/systemd/system)
foreach(program scheduler robotd)
  install(FILES ${share}/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT ${CONIC_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench for fault-tolerant robot swarms")
set(CPACK_PACKAGE_DESCRIPTION "Runs anonymous, memoryless robots as real processes, on one machine or many,
and scripts faults against them. The scheduler publishes their looks, applies
their moves, judges the result and writes a trace that can be replayed.")
# Loaded on demand, for PDF and PNG files and the live view. A host of robots needs none of them.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libcairo2, fonts-liberation, libmicrohttpd12 | libmicrohttpd12t64")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(CONFIGURE OUTPUT shlibs CONTENT "libconicswarm 1 conic-swarm (>= ${PROJECT_VERSION})\n")
file(CONFIGURE OUTPUT triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/shlibs ${PROJECT_BINARY_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
