# polysetl_stage(FOLDER [USES stages...] [SOURCES files...])
#
# Compiles one stage of the core, which sees only its own headers and those of the stages it uses.
function(polysetl_stage name)
  cmake_parse_arguments(PARSE_ARGV 1 stage "" "" "USES;SOURCES")
  if(NOT stage_SOURCES)
    file(GLOB stage_SOURCES CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${name}/*.cpp)
  endif()
  set(target polysetl_core_${name})
  add_library(${target} OBJECT ${stage_SOURCES})
  target_link_libraries(${target} PUBLIC ${libraries})
  foreach(used ${stage_USES})
    target_include_directories(
      ${target} PUBLIC $<TARGET_PROPERTY:polysetl_core_${used},INTERFACE_INCLUDE_DIRECTORIES>)
  endforeach()
  polysetl_offer_headers(${target} core_${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  polysetl_compile_by_folder(${target})
endfunction()

set(libraries polysetl::platform fmt::fmt PkgConfig::gmp PkgConfig::re2)
file(GLOB run_time CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} value/*.cpp vm/*.cpp)

# WebAssembly has a dispatch loop and a stack check of its own.
if(EMSCRIPTEN)
  list(REMOVE_ITEM run_time vm/dispatch.cpp value/stack_room.cpp)
else()
  list(REMOVE_ITEM run_time vm/sliced_dispatch.cpp value/stepped_stack_room.cpp)
endif()
set(values ${run_time})
list(FILTER values INCLUDE REGEX ^value/)

# One file stands in for the compiler to machine code where that cannot be built.
file(GLOB native CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} native/*.cpp)
list(REMOVE_ITEM native native/absent.cpp)
if(NOT POLYSETL_HAS_NATIVE)
  set(native native/absent.cpp)
endif()

polysetl_stage(source)
polysetl_stage(value USES source SOURCES ${values})
polysetl_stage(syntax USES value)
polysetl_stage(analysis USES syntax)
polysetl_stage(vm USES value SOURCES ${run_time})
polysetl_stage(ir USES vm)
polysetl_stage(compile USES ir)
polysetl_stage(native USES compile SOURCES ${native})

# The machine is compiled in one unit with the values, so that their operations can be inlined into
# it. The values are compiled alone only with the tests, to show that they need nothing above them.
set_source_files_properties(${run_time} PROPERTIES UNITY_GROUP run_time)
set_target_properties(polysetl_core_value PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(polysetl_core_value PRIVATE -O0)
set_target_properties(polysetl_core_value PROPERTIES EXCLUDE_FROM_ALL $<NOT:$<BOOL:${POLYSETL_TESTS}>>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Otherwise GCC merges the jumps that end the instructions, and dispatch is no longer threaded.
  target_compile_options(polysetl_core_vm PRIVATE -fno-gcse -fno-crossjumping)
endif()

# The library that the other layers use holds all the stages, and the interface of a dialect.
file(GLOB top CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
polysetl_layer(core USES ${libraries} SOURCES ${top})
foreach(stage source syntax analysis vm ir compile native)
  target_sources(polysetl_core PRIVATE $<TARGET_OBJECTS:polysetl_core_${stage}>)
endforeach()
if(POLYSETL_HAS_NATIVE)
  target_link_libraries(polysetl_core_native PRIVATE asmjit::asmjit)
  target_link_libraries(polysetl_core PRIVATE asmjit::asmjit)
endif()
