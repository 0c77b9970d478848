polysetl_layer(judge USES polysetl::report)

# toml++ is used as headers, since its shared library would slow the start of every run. It reads
# one small file, so the time to optimise it would be wasted.
if(NOT EMSCRIPTEN)
  find_path(toml_headers toml++/toml.h REQUIRED)
  target_include_directories(polysetl_judge SYSTEM PRIVATE ${toml_headers})
  set_source_files_properties(settings.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
