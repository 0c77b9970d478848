# polysetl_layer(NAME [USES targets...] [EXCEPT files...])
#
# Makes the library polysetl::NAME of the sources in the current folder. Only a target that links to
# it can include its headers, so an include against the direction of the layers fails the build.
function(polysetl_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;EXCEPT")
  set(target polysetl_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources "" ${layer_EXCEPT})
  add_library(${target} STATIC ${sources})
  add_library(polysetl::${name} ALIAS ${target})
  target_link_libraries(${target} PUBLIC ${layer_USES})
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  polysetl_compile_by_folder(${target})

  # The layer's include path holds nothing but a link to its own folder.
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${include_root}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${folder} SYMBOLIC)
  target_include_directories(
    ${target} PUBLIC $<BUILD_INTERFACE:${include_root}>
                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/polysetl>)
  set_property(GLOBAL APPEND PROPERTY POLYSETL_LAYERS ${target})
endfunction()

# Compiles the sources of each folder as one unit. That builds several times faster than file by
# file, and lets the compiler inline across them.
function(polysetl_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "all_${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
