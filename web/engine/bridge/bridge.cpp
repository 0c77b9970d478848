#include "web/engine/bridge/bridge.hpp"

#include "core/value/heap.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {
namespace {

Json error_reply(std::string_view message, Json diagnostics = Json::array()) {
  return {{"error", {{"message", message}, {"diagnostics", std::move(diagnostics)}}}};
}

}  // namespace

Bridge::Bridge() {
  handlers_ = {
      {"run", run},
      {"compare", compare},
      {"grade", grade},
      {"expectations", expectations},
      {"graph", graph},
      {"words", words},
      {"dialects", dialects},
      {"topics", topics},
      {"explain", explain},
      {"reference", reference},
      {"help", help_text},
      {"decode", decode},
      {"identify", identify},
      {"convert", convert},
      {"translate", translate},
      {"signs", signs},
      {"extract", extract_listings},
      {"mend", mend_listing},
      {"prompt.open", std::bind_front(&PagePrompt::open, &prompt_)},
      {"prompt.enter", std::bind_front(&PagePrompt::enter, &prompt_)},
      {"prompt.complete", std::bind_front(&PagePrompt::complete, &prompt_)},
      {"prompt.drop", std::bind_front(&PagePrompt::drop, &prompt_)},
      {"lsp.receive", std::bind_front(&PageLanguageServer::receive, &server_)},
      {"lsp.catchUp", std::bind_front(&PageLanguageServer::catch_up, &server_)},
      {"lsp.filesChanged", std::bind_front(&PageLanguageServer::notice_files, &server_)},
  };
}

std::string Bridge::answer(std::string_view request) {
  return reply_to(request).dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json Bridge::reply_to(std::string_view request) {
  try {
    return {{"result", perform(Json::parse(request))}};
  } catch (const Failure& failure) {
    return error_reply(failure.what(), failure.diagnostics());
  } catch (const std::bad_alloc& refusal) {
    return error_reply(out_of_memory_message(refusal, kDefaultMemoryBytes));
  } catch (const std::exception& error) {
    return error_reply(error.what());
  }
}

Json Bridge::perform(const Json& request) {
  const std::string method = request.at("method");
  const auto found = handlers_.find(method);
  if (found == handlers_.end()) {
    throw SourceError("there is no request " + method);
  }
  return found->second(request.at("params"));
}

}  // namespace polysetl::bridge
