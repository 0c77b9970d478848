#include "web/engine/bridge/conversations.hpp"

#include <utility>

namespace polysetl::bridge {

Json PagePrompt::open(const Json& params) {
  options_ = options_in(params);
  return {};
}

Json PagePrompt::enter(const Json& params) {
  const prompt::Reply reply = started().enter(params.at("line").get<std::string>());
  output_.write(reply.notice + reply.text);
  const bool has_failed = std::exchange(has_failed_, false);
  Json state = describe_outcome(has_failed ? driver::Ending::Error : driver::Ending::Finished,
                                has_failed ? driver::kFailure : driver::kSuccess,
                                std::exchange(diagnostics_, Json::array()));
  state["dialect"] = started().dialect().name();
  state["needsMore"] = started().is_continuing();
  return state;
}

/// The part that is kept goes as text, since JavaScript does not count in bytes.
Json PagePrompt::complete(const Json& params) {
  const std::string text = params.at("text");
  const prompt::Completions found = started().complete(text);
  return {{"kept", text.substr(0, found.start)}, {"words", found.words}};
}

Json PagePrompt::drop(const Json& /*params*/) {
  return started().drop();
}

prompt::Prompt& PagePrompt::started() {
  if (!prompt_) {
    prompt_.emplace(options_.value(), input_, output_,
                    prompt::Listener{.show = [this](const auto& found) { hear(found); }});
  }
  return *prompt_;
}

void PagePrompt::hear(const std::vector<Diagnostic>& found) {
  for (Json& diagnostic : describe(found)) {
    has_failed_ = has_failed_ || diagnostic["severity"] == "error";
    diagnostics_.push_back(std::move(diagnostic));
  }
}

Json PageLanguageServer::receive(const Json& params) {
  return reply_with(started().receive(params.at("message")));
}

Json PageLanguageServer::catch_up(const Json& /*params*/) {
  return reply_with(started().has_work() ? started().catch_up() : lsp::Server::Messages());
}

Json PageLanguageServer::notice_files(const Json& /*params*/) {
  const Json notice = {{"jsonrpc", "2.0"},
                       {"method", "workspace/didChangeWatchedFiles"},
                       {"params", {{"changes", Json::array()}}}};
  return reply_with(started().receive(notice.dump()));
}

lsp::Server& PageLanguageServer::started() {
  if (!server_) {
    server_ = lsp::Server::make(options_in(Json::object()));
  }
  return *server_;
}

Json PageLanguageServer::reply_with(const lsp::Server::Messages& messages) {
  return {{"messages", messages}, {"hasWork", started().has_work()}};
}

}  // namespace polysetl::bridge
