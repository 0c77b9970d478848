# What is installed besides the programs, and the Debian package.
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/corpus DESTINATION ${data}/polysetl)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${data}/doc/polysetl)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${data}/doc/polysetl)
install(FILES polysetl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY vim/ DESTINATION ${data}/vim/vimfiles)

# The driver and the layers below it, for find_package(Polysetl).
get_property(layers GLOBAL PROPERTY POLYSETL_LAYERS)
list(FIND layers polysetl_driver last)
math(EXPR count "${last} + 1")
list(SUBLIST layers 0 ${count} layers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Polysetl)
install(TARGETS ${layers} EXPORT PolysetlTargets)
install(EXPORT PolysetlTargets NAMESPACE polysetl:: DESTINATION ${package_folder})
foreach(folder platform core compat balm dialects driver)
  install(
    DIRECTORY ${PROJECT_SOURCE_DIR}/${folder}
    DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/polysetl
    FILES_MATCHING PATTERN "*.hpp" PATTERN include EXCLUDE)
endforeach()
install(DIRECTORY ${PROJECT_SOURCE_DIR}/compat/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
write_basic_package_version_file(PolysetlConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES PolysetlConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/PolysetlConfigVersion.cmake
              ${PROJECT_SOURCE_DIR}/cmake/dependencies.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Polysetl developers")
set(CPACK_PACKAGE_DESCRIPTION "Runs and compares programs in SETL2, SETL, SETLB, BALM and LITTLE.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The program loads this one as it runs, so it would not be found with the others.
set(CPACK_DEBIAN_PACKAGE_DEPENDS ${POLYSETL_ZIP_PACKAGE})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libgmp-dev, libmimalloc-dev, libre2-dev")
# The notebook kernel is left out, so that the package does not depend on xeus.
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};Polysetl;Unspecified;/")
set(CPACK_STRIP_FILES ON)
include(CPack)
