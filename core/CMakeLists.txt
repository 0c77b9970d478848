polysetl_layer(core USES fmt::fmt PkgConfig::gmp PkgConfig::re2 Threads::Threads)

# The machine is compiled with the values, so that their operations can be inlined into it.
file(GLOB run_time value/*.cpp vm/*.cpp)
set_source_files_properties(${run_time} PROPERTIES UNITY_GROUP run_time)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Otherwise GCC merges the jumps that end the instructions, and dispatch is no longer threaded.
  target_compile_options(polysetl_core PRIVATE -fno-gcse -fno-crossjumping)
endif()

if(NOT POLYSETL_SANITIZE)
  target_compile_definitions(polysetl_core PRIVATE POLYSETL_MIMALLOC)
  target_link_libraries(polysetl_core PUBLIC mimalloc)
endif()
