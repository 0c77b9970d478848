polysetl_layer(little USES polysetl::balm)
# The rooms are small, so they build fastest as one unit.
set_target_properties(polysetl_little PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 0)

# The run-time library is built into the program as text, in the order in which it is read. The
# files of macros come before a deck, and the files of routines after it.
set(macros_files macros flow stack fields)
set(routines_files storage collector roots generators equality set_tables sets tuples support)
foreach(part macros routines)
  set(entries "")
  foreach(name ${${part}_files})
    file(READ library/${name}.little text)
    string(APPEND entries "{\"${name}.little\", R\"embedded(${text})embedded\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS library/${name}.little)
  endforeach()
  file(CONFIGURE OUTPUT embedded/${part}.inc CONTENT "@entries@" @ONLY)
endforeach()
target_include_directories(polysetl_little PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)

install(DIRECTORY library/ DESTINATION ${CMAKE_INSTALL_DATADIR}/polysetl/srtl)
