#pragma once

// On Linux and macOS, the iterator of an array or a string view is a pointer, and clang-tidy wants
// it declared as `const auto*`. Emscripten's libc++ wraps it in a class unless this comes first.
#include <version>

#undef _LIBCPP_ABI_USE_WRAP_ITER_IN_STD_ARRAY
#undef _LIBCPP_ABI_USE_WRAP_ITER_IN_STD_STRING_VIEW
