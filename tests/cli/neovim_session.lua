-- Works on main.stl and deck.setlb as a user would, with the keys that docs/editors.md sets up, and
-- prints as JSON what Neovim then shows.
local seen = {}

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "tx", false)
end

local function await(what, condition)
  assert(vim.wait(100000, condition, 10), "waited in vain for " .. what)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

local function go_to(word)
  press("gg0")
  assert(vim.fn.search(word) > 0, word)
end

local function faults()
  return vim.tbl_map(function(fault)
    return vim.fn.getline(fault.lnum + 1):sub(fault.col + 1, fault.end_col)
  end, vim.diagnostic.get(0))
end

local function listed_after(keys)
  vim.fn.setqflist({})
  vim.fn.setloclist(0, {})
  local window, items = vim.api.nvim_get_current_win(), {}
  press(keys)
  await("a list", function()
    items = vim.list_extend(vim.fn.getqflist(), vim.fn.getloclist(window))
    return #items > 0
  end)
  vim.cmd("cclose | lclose")
  return items
end

local function hover_text()
  press("K")
  await("a hover", function() return #vim.api.nvim_list_wins() > 1 end)
  local window = vim.api.nvim_list_wins()[2]
  local text = text_of(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  return text
end

-- The words that Ctrl-X Ctrl-O would offer at the end of the line.
local function completions(prefix)
  press("$")
  local place = vim.lsp.util.make_position_params()
  place.position.character = place.position.character + 1
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", place, 100000))
  local items = vim.lsp.util.text_document_completion_list_to_complete_items(answer.result, prefix)
  return vim.tbl_map(function(item) return item.word end, items)
end

local function session()
  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.ui.input = function(_, give) give("area") end

  vim.cmd("edit main.stl")
  await("a warning", function() return #faults() > 0 end)
  seen.slips = faults()
  go_to("tota1")
  press("gra")
  await("the fix", function() return #faults() == 0 end)

  press("Goprint(\"😀\", ]);<Esc>")
  await("an error", function() return #faults() > 0 end)
  seen.errors = faults()
  press("dd")
  await("the error to go", function() return #faults() == 0 end)

  go_to("sqrt")
  seen.hover = hover_text()
  go_to("square")
  seen.references = vim.tbl_map(function(item)
    return { vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":t"), item.lnum }
  end, listed_after("grr"))
  seen.outline = vim.tbl_map(function(item) return item.text end, listed_after("gO"))

  go_to("square")
  press("grn")
  await("the rename", function() return text_of(0):find("area") ~= nil end)
  -- Neovim tells the server of the change to the other file a little later.
  go_to("area")
  await("the server to know the new name", function()
    local place = vim.lsp.util.make_position_params()
    local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/definition", place, 100000))
    return answer.result and vim.endswith(answer.result.uri, "shapes.stl")
  end)
  press("gd")
  await("the jump", function() return vim.fn.expand("%:t") == "shapes.stl" end)
  seen.definition = vim.fn.expand("<cword>")
  vim.cmd("silent wall")

  vim.cmd("edit deck.setlb")
  press("GoPRINT. TO<Esc>")
  seen.completions = completions("TO")
  press("ccPRINT. (<Esc>")
  seen.glyphs = completions("")
end

local succeeded, fault = xpcall(session, debug.traceback)
io.stdout:write(succeeded and vim.fn.json_encode(seen) or fault)
vim.cmd(succeeded and "qall!" or "cquit")
