# Each header here is implemented in posix/. In the WebAssembly build, a file in wasm/ takes the
# place of the POSIX file of the same name.
file(GLOB wasm_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} wasm/*.cpp)
set(left_out ${wasm_sources})
if(EMSCRIPTEN)
  list(TRANSFORM left_out REPLACE "^wasm/" "posix/")
endif()

polysetl_layer(platform USES Threads::Threads ${CMAKE_DL_LIBS} EXCEPT ${left_out})
if(NOT POLYSETL_SANITIZE AND NOT EMSCRIPTEN)
  target_compile_definitions(polysetl_platform PRIVATE POLYSETL_MIMALLOC)
  target_link_libraries(polysetl_platform PUBLIC mimalloc)
endif()
