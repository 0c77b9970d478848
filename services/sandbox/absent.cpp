#include "services/sandbox/isolated_run.hpp"
#include "services/sandbox/system_sandbox.hpp"
#include "services/sandbox/worker.hpp"

// This takes the place of the whole folder in WebAssembly, which has neither processes nor a kernel
// to confine them. Programs can still be compared, in this process. Strangers' programs are refused
// rather than run with less protection than was asked for.
namespace polysetl::sandbox {
namespace {

[[noreturn]] void refuse(const std::string& what) {
  throw SourceError(what +
                    " needs the native program for Linux, and this is the WebAssembly build");
}

}  // namespace

void enter_sandbox(const driver::RunOptions& options, std::span<const std::string> /*names*/) {
  if (options.sandbox) {
    refuse("--sandbox");
  }
}

/// Only grading asks, before it runs anything.
std::vector<std::string> missing_protections() {
  refuse("grade");
}

platform::Patience patience_until(report::Deadline deadline) {
  return [deadline] { return report::Deadline::clock::now() < deadline; };
}

report::Runner isolated_runner() {
  return [](const report::Job& job, const report::InputSupply& input) {
    enter_sandbox(job.options, {});
    return report::run_in_this_process(job, input);
  };
}

report::RunnerSupply isolated_runners() {
  return isolated_runner;
}

void work() {
  refuse("a worker process");
}

}  // namespace polysetl::sandbox
