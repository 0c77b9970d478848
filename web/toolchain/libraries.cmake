# Gives the libraries that install.sh has made the names by which the layers know the system's.
set(prefix $ENV{POLYSETL_WASM_PREFIX} CACHE PATH "Where the libraries for WebAssembly are")

list(APPEND CMAKE_FIND_ROOT_PATH ${prefix})
include(${CMAKE_CURRENT_LIST_DIR}/flags.cmake)
set(CMAKE_CXX_FLAGS_RELEASE "-Os -DNDEBUG")
add_compile_options(--include=${CMAKE_CURRENT_LIST_DIR}/plain_iterators.hpp)

function(polysetl_import_library name)
  add_library(${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${name} INTERFACE ${prefix}/include)
  list(TRANSFORM ARGN PREPEND ${prefix}/lib/)
  target_link_libraries(${name} INTERFACE ${ARGN})
endfunction()

polysetl_import_library(fmt::fmt libfmt.a)
polysetl_import_library(PkgConfig::gmp libgmp.a)
polysetl_import_library(PkgConfig::re2 libre2.a)
polysetl_import_library(Threads::Threads)

# This Clang rejects the way in which fmt 9 checks formats as it compiles. The native build does it.
target_compile_definitions(fmt::fmt INTERFACE FMT_CONSTEVAL=)
