# What `cmake --install` puts in place.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Tertium)
set(data_folder ${CMAKE_INSTALL_DATADIR}/tertium)
set(doc_folder ${CMAKE_INSTALL_DATADIR}/doc/tertium)

set_target_properties(tertium_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS tertium_library tertium_deal_ii EXPORT TertiumTargets)
if(TARGET tertium_program)
  # Relative, so that the prefix can be chosen at install time and moved afterwards.
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(tertium_program PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}"
                                                   INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS tertium_program EXPORT TertiumTargets)
endif()
install(DIRECTORY include/tertium TYPE INCLUDE)

install(EXPORT TertiumTargets NAMESPACE Tertium:: FILE TertiumConfig.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/TertiumConfigVersion.cmake
                                 COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/TertiumConfigVersion.cmake DESTINATION ${package_folder})

set(leftovers REGEX "/(__pycache__|output|build[^/.]*)$" EXCLUDE)
install(DIRECTORY prm DESTINATION ${data_folder} OPTIONAL ${leftovers})
install(DIRECTORY contrib/foundation contrib/mooney_rivlin contrib/own_mesh contrib/tutorial
                  contrib/weak_form
        DESTINATION ${data_folder}/contrib OPTIONAL ${leftovers})
install(DIRECTORY doc DESTINATION ${doc_folder} OPTIONAL PATTERN Doxyfile EXCLUDE)
install(FILES README.md DESTINATION ${doc_folder} OPTIONAL)

install(PROGRAMS contrib/tertium-plot TYPE BIN OPTIONAL)
install(DIRECTORY contrib/tertium_plot DESTINATION ${data_folder}/python OPTIONAL ${leftovers})
