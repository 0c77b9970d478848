// Joins a `Notebook` to Jupyter. xeus speaks the protocol, and calls one method for each request.
//
// Jupyter interrupts a kernel with SIGINT, which would break the waits of xeus's threads. So the
// signal is blocked everywhere, and only a run in progress unblocks it, in its own thread.

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>
#include <xeus/xhelper.hpp>
#include <xeus/xinput.hpp>
#include <xeus/xkernel.hpp>
#if XEUS_VERSION_MAJOR >= 3
#include <xeus-zmq/xserver_zmq.hpp>
#else
#include <xeus/xserver_zmq.hpp>
#endif

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "platform/environment.hpp"
#include "platform/signals.hpp"
#include "services/kernel/capture.hpp"
#include "services/kernel/notebook.hpp"
#include "services/sandbox/worker.hpp"

namespace polysetl::kernel {
namespace {

using Json = nlohmann::json;

Json as_bundle(const Display& display) {
  Json bundle = Json::object();
  for (const auto& [type, bytes] : display) {
    bundle[type] = utf8::repair(bytes);
  }
  return bundle;
}

/// Jupyter counts characters where the notebook counts bytes.
std::size_t offset_of(const std::string& code, int cursor) {
  return utf8::prefix(code, std::max(cursor, 0)).size();
}

std::optional<std::string> ask_user(Capture& capture) {
  constexpr std::string_view kControlD = "\x04";
  const std::unique_lock paused = capture.pause();
  // Each of these throws if the run has been interrupted.
  require_heap_room(0);
  try {
    std::string line = xeus::blocking_input_request("", false);
    return line != kControlD ? std::optional(std::move(line)) : std::nullopt;
  } catch (const zmq::error_t& error) {
    require_heap_room(0);
    throw Fault(fmt::format("cannot ask the notebook for input: {}", error.what()));
  }
}

class Requests final : public xeus::xinterpreter {
 public:
  explicit Requests(const driver::RunOptions& options) : notebook_(options) {}

 private:
  void configure_impl() override { xeus::register_interpreter(this); }
  void shutdown_request_impl() override {}

  Json execute_request_impl(int number, const std::string& code, bool is_silent,
                            bool /*stores_history*/, Json /*expressions*/,
                            bool allows_input) override {
    // An interruption that came while nothing was running must not stop this cell.
    platform::discard_pending(platform::Signal::Interrupt);
    try {
      const Display result = run_cell(number, code, is_silent, allows_input);
      if (!result.empty() && !is_silent) {
        publish_execution_result(number, as_bundle(result), Json::object());
      }
      return xeus::create_successful_reply();
    } catch (const CellFailure& failure) {
      const std::string message = utf8::repair(failure.what());
      const std::vector<std::string> report = {utf8::repair(trim(failure.report()))};
      if (!is_silent) {
        publish_execution_error("error", message, report);
      }
      return {{"status", "error"}, {"ename", "error"}, {"evalue", message}, {"traceback", report}};
    }
  }

  Display run_cell(int number, const std::string& code, bool is_silent, bool allows_input) {
    Capture capture([&](const std::string& stream, const std::string& text) {
      if (!is_silent) {
        publish_stream(stream, text);
      }
    });
    return notebook_.run(code, number,
                         [&] { return allows_input ? ask_user(capture) : std::nullopt; });
  }

  Json complete_request_impl(const std::string& code, int cursor) override {
    const std::size_t offset = offset_of(code, cursor);
    const auto [start, words] = notebook_.complete(code, offset);
    // A word is ASCII, so it has as many characters as bytes.
    return xeus::create_complete_reply(words, cursor - static_cast<int>(offset - start), cursor);
  }

  Json inspect_request_impl(const std::string& code, int cursor, int /*detail*/) override {
    const Display help = notebook_.inspect(code, offset_of(code, cursor));
    return xeus::create_inspect_reply(!help.empty(), as_bundle(help));
  }

  Json is_complete_request_impl(const std::string& code) override {
    return xeus::create_is_complete_reply(notebook_.is_complete(code) ? "complete" : "incomplete");
  }

  Json kernel_info_request_impl() override {
    return {{"status", "ok"},
            {"implementation", "polysetl"},
            {"implementation_version", POLYSETL_VERSION},
            {"banner", "Polysetl " POLYSETL_VERSION ". Type %%help for help."},
            {"help_links", Json::array()},
            {"language_info",
             {{"name", "setl2"},
              {"version", POLYSETL_VERSION},
              {"mimetype", "text/plain"},
              {"codemirror_mode", "null"},
              {"file_extension", ".stl"}}}};
  }

  Notebook notebook_;
};

/// A server that is killed cannot stop its kernels, so each has to notice for itself.
void end_with_the_server() {
  if (std::getenv("JPY_PARENT_PID") != nullptr) {
    std::thread([server = platform::number_of(platform::Identity::Parent)] {
      while (platform::number_of(platform::Identity::Parent) == server) {
        std::this_thread::sleep_for(std::chrono::seconds(1));
      }
      std::_Exit(driver::kFailure);
    }).detach();
  }
}

void serve(const std::string& connection_file, const driver::RunOptions& options) {
  platform::block(platform::Signal::Interrupt);
  platform::survive_failed_writes();
  end_with_the_server();
  xeus::xkernel kernel(xeus::load_configuration(connection_file), xeus::get_user_name(),
                       xeus::make_context<zmq::context_t>(), std::make_unique<Requests>(options),
                       xeus::make_xserver_zmq);
  kernel.start();
#ifndef POLYSETL_SANITIZE
  // Freeing the notebook's values could take as long as making them did.
  std::_Exit(driver::kSuccess);
#endif
}

}  // namespace
}  // namespace polysetl::kernel

int main(int argc, char** argv) {
  using namespace polysetl;
  std::vector<std::string> words(argv, argv + argc);
  if (words.size() == 1 && words[0] == sandbox::kWorkerName) {
    sandbox::work();
  }
  const driver::RunOptions options{.compilation = std::erase(words, "--no-native") > 0
                                                      ? Compilation::Never
                                                      : Compilation::WhenHot};
  if (words.size() < 3 || words[1] != "-f") {
    fmt::print(
        stderr,
        "Jupyter starts this program, as: polysetl-kernel -f CONNECTION-FILE [--no-native]\n");
    return driver::kBadInput;
  }
  try {
    kernel::serve(words[2], options);
    return driver::kSuccess;
  } catch (const std::exception& error) {
    fmt::print(stderr, "polysetl-kernel: cannot serve {}: {}\n", words[2], error.what());
    return driver::kFailure;
  }
}
