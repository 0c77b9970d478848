#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "web/engine/bridge/conversations.hpp"

namespace polysetl::bridge {

/// Turns the page's requests into calls of the driver and the services, and what they yield into
/// JSON. A request's files are in the working folder by the time that it comes here, and the
/// standard streams lead to the page.
class Bridge {
 public:
  Bridge();
  Bridge(const Bridge&) = delete;
  Bridge& operator=(const Bridge&) = delete;
  ~Bridge() = default;

  /// Takes {method, params}, and yields {result} or {error}.
  std::string answer(std::string_view request);

 private:
  Json reply_to(std::string_view request);
  Json perform(const Json& request);

  PagePrompt prompt_;
  PageLanguageServer server_;
  std::map<std::string, std::function<Json(const Json&)>> handlers_;
};

}  // namespace polysetl::bridge
