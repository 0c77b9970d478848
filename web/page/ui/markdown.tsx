// Markdown becomes elements by way of its tokens, never by way of HTML. So a name or a comment that
// the language server quotes from a program stays text, whatever it holds.
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { h, type ComponentChildren, type JSX } from "preact";

/** Ways to show what plain Markdown leaves as text. */
export interface MarkdownParts {
  link?: (target: string, children: ComponentChildren) => ComponentChildren;
  heading?: (token: Tokens.Heading, children: ComponentChildren) => ComponentChildren;
  code?: (token: Tokens.Code) => ComponentChildren;
}

/** In the manual and in help, a block of `text` is what the example before it prints. */
export function CodeBlock({ text, lang }: Tokens.Code): JSX.Element {
  return (
    <pre class={lang === "text" ? "printed" : undefined} tabIndex={0}>
      {text}
    </pre>
  );
}

function renderTable(table: Tokens.Table, parts: MarkdownParts): JSX.Element {
  const row = (cells: Tokens.TableCell[], tag: "th" | "td"): JSX.Element => (
    <tr>
      {cells.map((cell) =>
        h(cell.text === "" ? "td" : tag, { class: cell.align }, renderTokens(cell.tokens, parts)),
      )}
    </tr>
  );
  return (
    <div class="table" tabIndex={0}>
      <table>
        <thead>{row(table.header, "th")}</thead>
        <tbody>{table.rows.map((cells) => row(cells, "td"))}</tbody>
      </table>
    </div>
  );
}

function renderToken(token: MarkedToken, parts: MarkdownParts): ComponentChildren {
  const children = "tokens" in token && token.tokens && renderTokens(token.tokens, parts);
  switch (token.type) {
    case "paragraph":
      return <p>{children}</p>;
    case "heading":
      return (
        parts.heading?.(token, children) ?? (
          <p>
            <strong>{children}</strong>
          </p>
        )
      );
    case "code":
      return parts.code ? parts.code(token) : <CodeBlock {...token} />;
    case "codespan":
      return <code>{token.text}</code>;
    case "strong":
    case "em":
    case "blockquote":
    case "br":
    case "hr":
      return h(token.type, null, children);
    case "list":
      return h(token.ordered ? "ol" : "ul", null, renderTokens(token.items, parts));
    case "list_item":
      return <li>{children}</li>;
    case "table":
      return renderTable(token, parts);
    case "link":
      return parts.link?.(token.href, children) ?? children;
    case "text":
    case "escape":
      return children || token.text;
    case "space":
    case "def":
    case "image":
      return null;
    default:
      return token.raw;
  }
}

export function renderTokens(tokens: readonly Token[], parts: MarkdownParts): ComponentChildren {
  return tokens.map((token) => renderToken(token as MarkedToken, parts));
}

export function Markdown({ text }: { text: string }): JSX.Element {
  return <>{renderTokens(Lexer.lex(text), {})}</>;
}
