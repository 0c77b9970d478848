#include "services/lsp/server.hpp"

#include <fmt/core.h>

#include <array>
#include <set>

#include "services/lsp/channel.hpp"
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

struct NamedUnit {
  std::string_view name;
  CodeUnit unit;
};

/// The first is the one that every editor must know.
constexpr auto kCodeUnits = std::to_array<NamedUnit>(
    {{"utf-16", CodeUnit::Utf16}, {"utf-8", CodeUnit::Utf8}, {"utf-32", CodeUnit::Utf32}});

/// The part of `json` at a pointer such as "/a/b", or null. Editors leave out what they lack.
const Json& optional_part(const Json& json, const std::string& pointer) {
  static const Json nothing;
  const Json::json_pointer path(pointer);
  return json.contains(path) ? json.at(path) : nothing;
}

NamedUnit choose_code_unit(const Json& offered) {
  for (const Json& name : offered) {
    for (const NamedUnit& known : kCodeUnits) {
      if (name == known.name) {
        return known;
      }
    }
  }
  return kCodeUnits.front();
}

Json capabilities(std::string_view encoding, bool prepares_renames) {
  constexpr int kIncremental = 2;
  return {
      {"positionEncoding", encoding},
      {"textDocumentSync", {{"openClose", true}, {"change", kIncremental}, {"save", true}}},
      {"codeActionProvider", true},
      {"hoverProvider", true},
      {"completionProvider", Json::object()},
      {"definitionProvider", true},
      {"referencesProvider", true},
      {"documentHighlightProvider", true},
      {"renameProvider", prepares_renames ? Json{{"prepareProvider", true}} : Json(true)},
      {"documentSymbolProvider", true},
      {"semanticTokensProvider",
       {{"legend", semantic_tokens_legend()}, {"full", true}, {"range", true}}},
  };
}

class Server {
 public:
  explicit Server(driver::RunOptions options) : options_(std::move(options)) {}

  driver::ExitStatus run() {
    while (!has_exited_) {
      publish_edited(/*yields_to_input=*/true);
      publish_affected(/*yields_to_input=*/true);
      const std::optional<std::string> body = channel_.receive();
      if (!body) {
        break;
      }
      handle(parse_message(*body));
    }
    return has_shut_down_ ? driver::kSuccess : driver::kFailure;
  }

 private:
  void send(Json message) {
    message["jsonrpc"] = "2.0";
    channel_.send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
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
        send({{"method", "window/logMessage"},
              {"params", {{"type", kError}, {"message", message}}}});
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
    publish_edited(/*yields_to_input=*/false);
    if (method == "shutdown") {
      publish_affected(/*yields_to_input=*/false);
      has_shut_down_ = true;
      return nullptr;
    }
    const auto* feature = std::ranges::find(kFeatures, method, &Feature::method);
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
    const auto ability = [&](const std::string& pointer) -> const Json& {
      return optional_part(params, "/capabilities" + pointer);
    };
    const Json& formats = ability("/textDocument/hover/contentFormat");
    abilities_ = {
        .nests_symbols =
            ability("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
        .shows_markdown = std::find(formats.begin(), formats.end(), "markdown") != formats.end(),
        .shows_related_places =
            ability("/textDocument/publishDiagnostics/relatedInformation") == true};
    const NamedUnit encoding = choose_code_unit(ability("/general/positionEncodings"));
    project_ = std::make_unique<Project>(options_, encoding.unit);
    add_root(optional_part(params, "/rootUri"));
    for (const Json& folder : optional_part(params, "/workspaceFolders")) {
      add_root(optional_part(folder, "/uri"));
    }
    const bool prepares_renames = ability("/textDocument/rename/prepareSupport") == true;
    return {{"capabilities", capabilities(encoding.name, prepares_renames)},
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
    if (method == "textDocument/didOpen") {
      const Json& item = params.at("textDocument");
      store({item.at("uri"), path_in(params), item.value("languageId", ""), version_in(item),
             EditorText(item.at("text"), project_->unit())});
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
    project_->open(std::move(document));
    suspect_all();
  }

  void close(const Json& params) {
    const std::filesystem::path path = path_in(params);
    project_->close(path);
    edited_.erase(path);
    published_.erase(path);
    suspect_all();
    send({{"method", "textDocument/publishDiagnostics"},
          {"params",
           {{"uri", params.at("textDocument").at("uri")}, {"diagnostics", Json::array()}}}});
  }

  /// A change to one file may mend or break any that uses it, or that failed to find a unit.
  void suspect_all() {
    affected_.clear();
    for (const auto& [path, document] : project_->documents()) {
      affected_.insert(path);
    }
  }

  void publish_edited(bool yields_to_input) {
    while (!edited_.empty() && !(yields_to_input && channel_.has_input())) {
      const std::filesystem::path path = edited_.extract(edited_.begin()).value();
      affected_.erase(path);
      published_.erase(path);
      publish(path);
    }
  }

  void publish_affected(bool yields_to_input) {
    while (!affected_.empty() && !(yields_to_input && channel_.has_input())) {
      publish(affected_.extract(affected_.begin()).value());
    }
  }

  /// Sends a document's diagnostics, unless the editor has those already.
  void publish(const std::filesystem::path& path) {
    guarded(nullptr, [&] {
      Query query(*project_, abilities_, path);
      Json list = diagnostics(query);
      if (std::exchange(published_[path], list) != list) {
        const Document& document = project_->documents().at(path);
        send({{"method", "textDocument/publishDiagnostics"},
              {"params",
               {{"uri", document.uri}, {"version", document.version}, {"diagnostics", list}}}});
      }
    });
  }

  driver::RunOptions options_;
  Channel channel_;
  /// Null until the server is initialized.
  std::unique_ptr<Project> project_;
  Abilities abilities_;
  /// The open documents whose diagnostics are out of date, and those whose diagnostics may be.
  std::set<std::filesystem::path> edited_;
  std::set<std::filesystem::path> affected_;
  /// What was last sent for the current version of each.
  std::map<std::filesystem::path, Json> published_;
  bool has_shut_down_ = false;
  bool has_exited_ = false;
};

}  // namespace

driver::ExitStatus serve(driver::RunOptions options) {
  return Server(std::move(options)).run();
}

}  // namespace polysetl::lsp
