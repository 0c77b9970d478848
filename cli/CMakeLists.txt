find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(libseccomp REQUIRED IMPORTED_TARGET libseccomp)

file(GLOB kernel_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} kernel/*.cpp)
get_property(layers GLOBAL PROPERTY POLYSETL_LAYERS)
polysetl_layer(
  cli
  USES ${layers} CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::libedit
       PkgConfig::libseccomp
  EXCEPT main.cpp ${kernel_sources})
target_compile_definitions(polysetl_cli PRIVATE POLYSETL_VERSION="${PROJECT_VERSION}")

add_executable(polysetl main.cpp)
target_link_libraries(polysetl PRIVATE polysetl::cli)
if(POLYSETL_QUICK_START AND NOT POLYSETL_SANITIZE)
  polysetl_start_quickly(polysetl)
endif()

# Each becomes a string literal that a source includes.
foreach(file compare/page.css explain/topics.txt)
  file(READ ${file} text)
  cmake_path(GET file FILENAME name)
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endforeach()
include(reference/embed.cmake)
target_include_directories(polysetl_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)

# The original system's commands are the same program under other names.
set(original_commands stll stlc stlx)
foreach(name ${original_commands})
  file(MAKE_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  file(CREATE_LINK polysetl ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} SYMBOLIC)
  install(FILES ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} DESTINATION ${CMAKE_INSTALL_BINDIR})
endforeach()
install(TARGETS polysetl)

option(POLYSETL_KERNEL "Build the Jupyter kernel, which needs xeus" OFF)
if(POLYSETL_KERNEL)
  add_subdirectory(kernel)
endif()
