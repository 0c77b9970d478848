# Everything in the WebAssembly build is compiled and linked with these.
#
# MEMORY64=2 keeps pointers and `long` at eight bytes, as values and GMP's limbs need in order to
# behave as they do natively. It still yields a 32-bit module, which any browser runs.
set(wasm_flags -fwasm-exceptions -sMEMORY64=2)
add_compile_options(${wasm_flags})
add_link_options(${wasm_flags})
