# What `cmake --install` copies, and the Debian package that CPack makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# seamwave-bench is left out, since it reads the source tree.
set(programs "")
if(TARGET seamwave-program)
  set(programs seamwave-program seamwave-cylinder seamwave-manufactured seamwave-jumps seamwave-longtime)
  install(TARGETS ${programs})
endif()
add_custom_target(seamwave-installables)
add_dependencies(seamwave-installables seamwave-library ${programs})

install(TARGETS seamwave-library EXPORT Seamwave INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY lib/include/seamwave TYPE INCLUDE)

# A consumer has no dependency to find, so the exported target is the whole configuration file.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Seamwave)
install(EXPORT Seamwave NAMESPACE Seamwave:: FILE SeamwaveConfig.cmake DESTINATION ${package_folder})
# Code that builds with one release builds with every later one.
write_basic_package_version_file(SeamwaveConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/SeamwaveConfigVersion.cmake DESTINATION ${package_folder})

set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/seamwave)
install(FILES README.md DESTINATION ${doc_folder})
install(DIRECTORY docs DESTINATION ${doc_folder})
if(SEAMWAVE_BUILD_FILES)
  install(DIRECTORY apps/scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/seamwave)
  # The docs link to this copy. It cannot be the only one, since slim systems leave the doc folder out.
  install(DIRECTORY apps/scenes DESTINATION ${doc_folder}/apps)
endif()

# CPack has one configuration for a whole build, which belongs to the top project.
if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME seamwave)
  set(CPACK_PACKAGE_CONTACT "The Seamwave project")
  set(CPACK_PACKAGE_DESCRIPTION "Solves Maxwell's equations in two dimensions on a plain grid. This package
has the programs, the C++ library with its headers and CMake files, example
scenes and the manual.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
      OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
