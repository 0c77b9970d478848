#include "compat/source_files.hpp"
#include "platform/files.hpp"
#include "web/engine/bridge/bridge.hpp"

/// The module's one entry. Messages pass through files in memory, so worker.ts needs no pointers.
extern "C" void polysetl_serve() {
  using namespace polysetl;
  static bridge::Bridge instance;
  const std::string reply = instance.answer(compat::read_bytes("/request.json"));
  platform::write_all(platform::open_file("/reply.json", platform::kWriteAnew).number(), reply);
}
