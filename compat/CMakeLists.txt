polysetl_layer(compat USES polysetl::core)

# A call-out library finds these two in the program that loads it.
if(NOT EMSCRIPTEN)
  target_link_options(polysetl_compat INTERFACE LINKER:--export-dynamic-symbol=setl2_callback
                      LINKER:--export-dynamic-symbol=abend)
endif()
