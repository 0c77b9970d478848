# Gives the libraries that install.sh has made the names by which the layers know the system's.
set(prefix $ENV{POLYSETL_WASM_PREFIX} CACHE PATH "Where the libraries for WebAssembly are")

function(polysetl_import_library name)
  add_library(${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${name} INTERFACE ${prefix}/include)
  list(TRANSFORM ARGN PREPEND ${prefix}/lib/)
  target_link_libraries(${name} INTERFACE ${ARGN})
endfunction()

polysetl_import_library(fmt::fmt libfmt.a)
polysetl_import_library(PkgConfig::gmp libgmp.a)
polysetl_import_library(PkgConfig::re2 libre2.a)
polysetl_import_library(CLI11::CLI11)
polysetl_import_library(nlohmann_json::nlohmann_json)
polysetl_import_library(Threads::Threads)

# This Clang rejects the way in which fmt 9 checks formats as it compiles. The native build does it.
target_compile_definitions(fmt::fmt INTERFACE FMT_CONSTEVAL=)
