#include "services/lsp/server.hpp"

#include <fmt/core.h>

#include <array>
#include <cassert>
#include <set>

#include "driver/dialects.hpp"
#include "services/lsp/features.hpp"
#include "services/lsp/uri.hpp"

namespace polysetl::lsp {
namespace {

struct Feature {
  std::string_view method;
  Json (*answer)(Query&, const Json&);
  /// Its answer points into files that are not open, and those may have changed without notice.
  bool needs_fresh_check = false;
};

constexpr auto kFeatures = std::to_array<Feature>({
    {"textDocument/codeAction", code_action},
    {"textDocument/hover", hover},
    {"textDocument/completion", completion},
    {"textDocument/definition", definition, true},
    {"textDocument/references", references, true},
    {"textDocument/documentHighlight", document_highlight},
    {"textDocument/prepareRename", prepare_rename},
    {"textDocument/rename", rename, true},
    {"textDocument/documentSymbol", document_symbol},
    {"textDocument/semanticTokens/full", semantic_tokens},
    {"textDocument/semanticTokens/range", semantic_tokens},
});

/// What the server offers to an editor with these abilities.
Json capabilities(const Abilities& abilities) {
  constexpr int kIncremental = 2;
  const Json legend = {{"tokenTypes", abilities.token_types},
                       {"tokenModifiers", abilities.token_modifiers}};
  Json offer = {
      {"positionEncoding", abilities.encoding},
      {"textDocumentSync", {{"openClose", true}, {"change", kIncremental}, {"save", true}}},
      {"codeActionProvider", abilities.fix_form != FixForm::None},
      {"hoverProvider", true},
      {"completionProvider", Json::object()},
      {"definitionProvider", true},
      {"referencesProvider", true},
      {"documentHighlightProvider", true},
      {"renameProvider", abilities.prepares_renames ? Json{{"prepareProvider", true}} : Json(true)},
      {"documentSymbolProvider", true},
      {"semanticTokensProvider", {{"legend", legend}, {"full", true}, {"range", true}}},
  };
  if (abilities.fix_form == FixForm::Command) {
    offer["executeCommandProvider"]["commands"].push_back(kApplyFix);
  }
  return offer;
}

/// Asks to be told when a file that a program may use changes on disk.
Json registration_of_watchers() {
  Json registration = {{"id", "sources"}, {"method", "workspace/didChangeWatchedFiles"}};
  for (const Dialect* dialect : driver::all_dialects()) {
    for (const std::string_view extension : dialect->extensions()) {
      registration["registerOptions"]["watchers"].push_back(
          {{"globPattern", fmt::format("**/*{}", extension)}});
    }
  }
  return {{"registrations", Json::array({registration})}};
}

class Session final : public Server {
 public:
  explicit Session(driver::RunOptions options) : options_(std::move(options)) {}

  Messages receive(const std::string& message) override {
    handle(parse_message(message));
    return std::exchange(outbox_, {});
  }

  Messages catch_up() override {
    if (has_work()) {
      publish_first_of(edited_.empty() ? affected_ : edited_);
    }
    return std::exchange(outbox_, {});
  }

  [[nodiscard]] bool has_work() const override { return !affected_.empty(); }
  [[nodiscard]] bool has_shut_down() const override { return has_shut_down_; }
  [[nodiscard]] bool has_exited() const override { return has_exited_; }

 private:
  using Paths = std::set<std::filesystem::path>;

  /// What the editor was last told about a document.
  struct Told {
    /// Null if the text has changed since.
    Json diagnostics;
    const Dialect* dialect = nullptr;
  };

  void send(Json message) {
    message["jsonrpc"] = "2.0";
    outbox_.push_back(message.dump(-1, ' ', false, Json::error_handler_t::replace));
  }

  void notify(std::string_view method, Json params) {
    send({{"method", method}, {"params", std::move(params)}});
  }

  /// Nothing depends on the editor's answer, so that is ignored when it comes.
  void request(std::string_view method, Json params) {
    send({{"id", fmt::format("polysetl-{}", ++requests_)},
          {"method", method},
          {"params", std::move(params)}});
  }

  void send_error(const Json& id, ErrorCode code, const std::string& message) {
    send({{"id", id}, {"error", {{"code", code}, {"message", message}}}});
  }

  /// Nothing that `work` throws ends the server. It is the answer to a request with this `id`, and
  /// without one it goes to the editor's log.
  void guarded(const Json& id, const std::function<void()>& work) {
    const auto report = [&](ErrorCode code, const std::string& message) {
      constexpr int kError = 1;
      if (id.is_null()) {
        notify("window/logMessage", {{"type", kError}, {"message", message}});
      } else {
        send_error(id, code, message);
      }
    };
    try {
      work();
    } catch (const Refusal& refusal) {
      report(refusal.code(), refusal.what());
    } catch (const Json::exception& error) {
      report(ErrorCode::InvalidParams, error.what());
    } catch (const SourceError& error) {
      report(ErrorCode::RequestFailed, error.what());
    } catch (const std::exception& error) {
      report(ErrorCode::InternalError, error.what());
    }
  }

  void handle(const Json& message) {
    if (message.is_discarded()) {
      return send_error(nullptr, ErrorCode::ParseError, "the message is not JSON");
    }
    const Json& id = optional_part(message, "/id");
    const Json& method = optional_part(message, "/method");
    const Json& params = optional_part(message, "/params");
    const bool has_id = id.is_string() || id.is_number();
    if (method.is_string() && has_id) {
      guarded(id, [&] { send({{"id", id}, {"result", answer(method, params)}}); });
    } else if (method.is_string() && id.is_null()) {
      guarded(id, [&] { take_notice(method, params); });
    } else if (!message.contains("result") && !message.contains("error")) {
      send_error(has_id ? id : Json(), ErrorCode::InvalidRequest,
                 "the message is neither a request nor a notification");
    }
  }

  Json answer(const std::string& method, const Json& params) {
    if (has_shut_down_) {
      throw Refusal(ErrorCode::InvalidRequest, "the server has been shut down");
    }
    if (method == "initialize") {
      return initialize(params);
    }
    if (project_ == nullptr) {
      throw Refusal(ErrorCode::ServerNotInitialized, "the first request must be 'initialize'");
    }
    // An answer should not overtake the diagnostics of the text that it is about.
    Paths& due = method == "shutdown" ? affected_ : edited_;
    while (!due.empty()) {
      publish_first_of(due);
    }
    if (method == "workspace/executeCommand" && params.at("command") == kApplyFix) {
      request("workspace/applyEdit", {{"edit", params.at("arguments").at(0)}});
      return nullptr;
    }
    if (method == "shutdown") {
      has_shut_down_ = true;
      return nullptr;
    }
    const auto feature = std::ranges::find(kFeatures, method, &Feature::method);
    if (feature == kFeatures.end()) {
      throw Refusal(ErrorCode::MethodNotFound, fmt::format("there is no request '{}'", method));
    }
    if (feature->needs_fresh_check) {
      project_->forget_checks();
    }
    Query query(*project_, abilities_, path_in(params));
    return feature->answer(query, params);
  }

  Json initialize(const Json& params) {
    if (project_ != nullptr) {
      throw Refusal(ErrorCode::InvalidRequest, "the server has been initialized already");
    }
    abilities_ = Abilities(optional_part(params, "/capabilities"));
    reports_dialects_ = optional_part(params, "/initializationOptions/reportDialects") == true;
    project_ = std::make_unique<Project>(options_, abilities_.code_unit);
    add_root(optional_part(params, "/rootUri"));
    for (const Json& folder : optional_part(params, "/workspaceFolders")) {
      add_root(optional_part(folder, "/uri"));
    }
    return {{"capabilities", capabilities(abilities_)},
            {"serverInfo", {{"name", "polysetl"}, {"version", POLYSETL_VERSION}}}};
  }

  void add_root(const Json& uri) {
    if (uri.is_string()) {
      project_->add_root(path_of_uri(uri.get<std::string>()));
    }
  }

  static std::filesystem::path path_in(const Json& params) {
    return path_of_uri(params.at("textDocument").at("uri").get<std::string>());
  }

  /// The protocol has a server ignore any notification that it does not know.
  void take_notice(const std::string& method, const Json& params) {
    has_exited_ = method == "exit";
    if (project_ == nullptr || has_shut_down_) {
      return;
    }
    if (method == "initialized" && abilities_.watches_files) {
      request("client/registerCapability", registration_of_watchers());
    } else if (method == "textDocument/didOpen") {
      const Json& item = params.at("textDocument");
      const std::filesystem::path path = path_in(params);
      store({item.at("uri"), path, identity_of(path), item.value("languageId", ""),
             version_in(item), EditorText(item.at("text"), project_->unit())});
    } else if (method == "textDocument/didChange") {
      change(params);
    } else if (method == "textDocument/didClose") {
      close(params);
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      project_->forget_checks();
      suspect_all();
    }
  }

  static std::int64_t version_in(const Json& item) {
    const Json& version = optional_part(item, "/version");
    return version.is_number_integer() ? version.get<std::int64_t>() : 0;
  }

  /// If any of the changes is malformed, none is made.
  void change(const Json& params) {
    const auto found = project_->documents().find(path_in(params));
    if (found == project_->documents().end()) {
      throw Refusal(ErrorCode::InvalidParams, "a document that is not open cannot be changed");
    }
    Document document = found->second;
    document.version = version_in(params.at("textDocument"));
    for (const Json& each : params.at("contentChanges")) {
      const Json& range = optional_part(each, "/range");
      const Extent whole{0, document.text.bytes().size()};
      document.text.replace(
          {{range.is_null() ? whole : extent_from(range, document.text), each.at("text")}});
    }
    store(std::move(document));
  }

  void store(Document document) {
    edited_.insert(document.path);
    told_[document.path].diagnostics = nullptr;
    project_->open(std::move(document));
    suspect_all();
  }

  void close(const Json& params) {
    const std::filesystem::path path = path_in(params);
    project_->close(path);
    edited_.erase(path);
    told_.erase(path);
    suspect_all();
    notify("textDocument/publishDiagnostics",
           {{"uri", params.at("textDocument").at("uri")}, {"diagnostics", Json::array()}});
  }

  /// A change to one file may mend or break any that uses it, or that failed to find a unit.
  void suspect_all() {
    affected_.clear();
    for (const auto& [path, document] : project_->documents()) {
      affected_.insert(path);
    }
  }

  /// Checks a document, and tells the editor whatever it does not know already.
  void publish_first_of(Paths& paths) {
    const std::filesystem::path path = *paths.begin();
    assert(affected_.contains(path) && project_->documents().contains(path));
    edited_.erase(path);
    affected_.erase(path);
    guarded(nullptr, [&] {
      const Document& document = project_->documents().at(path);
      Query query(*project_, abilities_, path);
      Told& told = told_[path];
      if (const Json list = diagnostics(query); std::exchange(told.diagnostics, list) != list) {
        notify("textDocument/publishDiagnostics",
               {{"uri", document.uri}, {"version", document.version}, {"diagnostics", list}});
      }
      const Dialect* dialect = query.check->dialect;
      if (reports_dialects_ && std::exchange(told.dialect, dialect) != dialect) {
        notify("polysetl/dialect", {{"uri", document.uri}, {"dialect", dialect->name()}});
      }
    });
  }

  driver::RunOptions options_;
  Messages outbox_;
  std::size_t requests_ = 0;
  /// Null until the server is initialized.
  std::unique_ptr<Project> project_;
  Abilities abilities_;
  bool reports_dialects_ = false;
  /// The open documents whose diagnostics may be out of date, and those of them that were edited.
  Paths affected_;
  Paths edited_;
  std::map<std::filesystem::path, Told> told_;
  bool has_shut_down_ = false;
  bool has_exited_ = false;
};

}  // namespace

std::unique_ptr<Server> Server::make(driver::RunOptions options) {
  return std::make_unique<Session>(std::move(options));
}

}  // namespace polysetl::lsp
