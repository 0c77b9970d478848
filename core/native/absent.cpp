#include "core/native/native.hpp"

// This takes the place of the whole folder on another processor, or without AsmJit.
namespace polysetl::native {

bool accelerate(Interpreter& /*interpreter*/) {
  return false;
}

}  // namespace polysetl::native
