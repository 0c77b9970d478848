# One file stands in for the compiler to machine code where that cannot be built.
file(GLOB native_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} native/*.cpp)
if(POLYSETL_NATIVE AND asmjit_FOUND AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(left_out native/absent.cpp)
  set(assembler asmjit::asmjit)
else()
  list(REMOVE_ITEM native_sources native/absent.cpp)
  set(left_out ${native_sources})
endif()

polysetl_layer(
  core
  USES polysetl::platform fmt::fmt PkgConfig::gmp PkgConfig::re2
  EXCEPT ${left_out})
target_link_libraries(polysetl_core PRIVATE ${assembler})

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
