# polysetl_layer(NAME [USES targets...] [EXCEPT files...] [SOURCES files...])
#
# Makes the library polysetl::NAME of the sources in the current folder, or of those listed. Only a
# target that links to it can include its headers, so an include against the direction of the layers
# fails the build.
function(polysetl_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;EXCEPT;SOURCES")
  set(target polysetl_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources "" ${layer_EXCEPT})
  if(layer_SOURCES)
    set(sources ${layer_SOURCES})
  endif()
  add_library(${target} STATIC ${sources})
  add_library(polysetl::${name} ALIAS ${target})
  target_link_libraries(${target} PUBLIC ${layer_USES})
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  polysetl_compile_by_folder(${target})
  polysetl_offer_headers(${target} ${name} ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(GLOBAL APPEND PROPERTY POLYSETL_LAYERS ${target})
endfunction()

# Gives the target, and those that use it, an include path that holds nothing but a link to `path`.
function(polysetl_offer_headers target name path)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${path})
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${include_root}/${parent})
  file(CREATE_LINK ${path} ${include_root}/${folder} SYMBOLIC)
  target_include_directories(
    ${target} PUBLIC $<BUILD_INTERFACE:${include_root}>
                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/polysetl>)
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

  # Editors look up each source in compile_commands.json, which would list only the units. So the
  # target has a twin that is never built, and that has the same flags for each file alone.
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  add_library(${target}_by_file OBJECT EXCLUDE_FROM_ALL ${sources})
  foreach(flags INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET ${target}_by_file PROPERTY ${flags} $<TARGET_PROPERTY:${target},${flags}>)
  endforeach()
endfunction()
