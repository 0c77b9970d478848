polysetl_layer(judge USES polysetl::report)

if(NOT EMSCRIPTEN)
  # toml++ is used as headers, since its shared library would slow the start of every run.
  find_path(toml_headers toml++/toml.h REQUIRED)
  target_include_directories(polysetl_judge SYSTEM PRIVATE ${toml_headers})
endif()
