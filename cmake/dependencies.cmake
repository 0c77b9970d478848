# The libraries that the layers link to. An installed Polysetl reads this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  # We include fmt/core.h, which compiles quickly. It now declares fmt::format only on request.
  target_compile_definitions(fmt::fmt INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()
find_package(mimalloc REQUIRED)
find_package(asmjit QUIET)
pkg_check_modules(gmp REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)
