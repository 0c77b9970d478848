#pragma once

#include <memory>
#include <optional>

#include "services/lsp/server.hpp"
#include "services/prompt/prompt.hpp"
#include "web/engine/bridge/messages.hpp"

// The requests that remember something from one to the next.
namespace polysetl::bridge {

class PagePrompt {
 public:
  Json open(const Json& params);
  Json enter(const Json& params);
  Json complete(const Json& params);
  Json drop(const Json& params);

 private:
  /// It is made on first use, so that a dialect with no prompt is an error which the page sees.
  prompt::Prompt& started();
  void hear(const std::vector<Diagnostic>& found);

  std::optional<driver::RunOptions> options_;
  Input input_ = page_input();
  PageOutput output_;
  /// What the prompt has said about the current line.
  Json diagnostics_ = Json::array();
  bool has_failed_ = false;
  std::optional<prompt::Prompt> prompt_;
};

class PageLanguageServer {
 public:
  Json receive(const Json& params);
  Json catch_up(const Json& params);
  Json notice_files(const Json& params);

 private:
  lsp::Server& started();
  Json reply_with(const lsp::Server::Messages& messages);

  std::unique_ptr<lsp::Server> server_;
};

}  // namespace polysetl::bridge
