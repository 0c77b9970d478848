#include "core/native/native.hpp"

// This takes the place of the whole folder on another processor, or without AsmJit.
namespace polysetl::native {

std::unique_ptr<Accelerator> make_accelerator(Machine& /*machine*/, Compilation /*compilation*/) {
  return nullptr;
}

}  // namespace polysetl::native
