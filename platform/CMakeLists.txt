# Each header here is implemented in posix/. In the WebAssembly build, a file in wasm/ takes the
# place of the POSIX file of the same name.
file(GLOB wasm_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} wasm/*.cpp)
set(left_out ${wasm_sources})
if(EMSCRIPTEN)
  list(TRANSFORM left_out REPLACE "^wasm/" "posix/")
endif()

list(APPEND left_out posix/line_editor.cpp wasm/line_editor.cpp)

polysetl_layer(platform USES Threads::Threads ${CMAKE_DL_LIBS} EXCEPT ${left_out})
if(NOT POLYSETL_SANITIZE AND NOT EMSCRIPTEN)
  target_compile_definitions(polysetl_platform PRIVATE POLYSETL_MIMALLOC)
  target_link_libraries(polysetl_platform PUBLIC mimalloc)
endif()

# The line editor stands apart, so that a program which embeds Polysetl needs no libedit.
if(EMSCRIPTEN)
  add_library(polysetl_line_editor STATIC wasm/line_editor.cpp)
else()
  pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)
  add_library(polysetl_line_editor STATIC posix/line_editor.cpp)
  target_link_libraries(polysetl_line_editor PRIVATE PkgConfig::libedit)
endif()
add_library(polysetl::line_editor ALIAS polysetl_line_editor)
target_link_libraries(polysetl_line_editor PUBLIC polysetl::platform)

if(EMSCRIPTEN)
  # See wasm/standard_streams.cpp for the functions that replace those of the C library.
  set(wrapped __wasi_fd_read __wasi_fd_write poll isatty _Exit clock_gettime time clock getrusage
              getentropy)
  list(TRANSFORM wrapped PREPEND LINKER:--wrap=)
  # A class has the private fields that its POSIX implementation needs.
  target_compile_options(polysetl_platform PRIVATE -Wno-unused-private-field)
  set(host_library ${CMAKE_CURRENT_SOURCE_DIR}/wasm/host.js)
  target_link_options(polysetl_platform INTERFACE ${wrapped} --js-library=${host_library})
  set_property(TARGET polysetl_platform PROPERTY INTERFACE_LINK_DEPENDS ${host_library})
endif()
