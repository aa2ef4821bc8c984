-- Plays one scene with Neovim's own client, and prints what it saw as JSON.
-- Neovim sends the edits, converts all positions and applies what the server answers.

local PATIENCE = 120000
local seen, publications, client = {}, 0, nil

local function wait_for(what, is_done)
  assert(vim.wait(PATIENCE, is_done, 10), "waited in vain for " .. what)
end

local function open(file, arguments)
  vim.cmd("edit " .. file)
  client = vim.lsp.start_client({
    cmd = vim.list_extend({ vim.env.LL1, "lsp" }, arguments),
    flags = { debounce_text_changes = 0 },
    on_exit = function(status) seen.exit = status end,
    handlers = {
      ["textDocument/publishDiagnostics"] = function(failure, result, ...)
        vim.lsp.diagnostic.on_publish_diagnostics(failure, result, ...)
        local latest = vim.lsp.util.buf_versions[vim.api.nvim_get_current_buf()]
        if result.version == latest then publications = publications + 1 end
      end,
    },
  })
  vim.lsp.buf_attach_client(0, client)
end

-- Notes the diagnostics that follow an action, with the text that Neovim underlines.
local function after(name, action)
  local before = publications
  action()
  wait_for(name, function() return publications > before end)
  seen[name] = vim.tbl_map(function(it)
    return { code = it.code, text = vim.fn.getline(it.lnum + 1):sub(it.col + 1, it.end_col) }
  end, vim.diagnostic.get(0))
end

local function move_after(text)
  assert(vim.fn.search("\\V" .. text .. "\\zs", "cw") > 0, text)
end

local function type_after(text, typed)
  move_after(text)
  vim.cmd("normal! i" .. typed)
  move_after(text .. typed)
end

-- A request about the place of the cursor.
local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local answer = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))[client]
  return assert(answer.result, vim.inspect(answer))
end

local function apply(edits)
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
end

local function complete(label)
  local items = ask("completion")
  seen.offered = vim.tbl_map(function(item) return item.label end, items)
  table.sort(seen.offered)
  apply({ vim.tbl_filter(function(item) return item.label == label end, items)[1].textEdit })
end

local scenes = {}

function scenes.grammar()
  after("opened", function() open("g.ll1", {}) end)
  after("fixed", function()
    local conflict = vim.diagnostic.get(0)[1]
    vim.api.nvim_win_set_cursor(0, { conflict.lnum + 1, conflict.col })
    local range = vim.lsp.util.make_range_params(0, "utf-16").range
    local actions = ask("codeAction", { range = range, context = { diagnostics = {} } })
    vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  end)
  after("mistyped", function() type_after('"😀"', " wo") end)
  after("completed", function() complete("word") end)
  after("renamed", function()
    move_after('"if" st')
    vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "𝒮" }), "utf-16")
  end)
  apply(ask("formatting", { options = { tabSize = 8, insertSpaces = false } }))
end

function scenes.language()
  after("opened", function() open("text.lua", { "--grammar", "lua.ll1" }) end)
  after("begun", function() type_after("== name", " th") end)
  after("completed", function() complete("then") end)
  seen.outline = vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol"))
  after("reloaded", function()
    local grammar = table.concat(vim.fn.readfile("lua.ll1"), "\n"):gsub('"if" condition:exp "then"', '"if" condition:exp')
    vim.fn.writefile(vim.split(grammar, "\n"), "lua.ll1")
  end)
end

scenes[vim.env.SCENE]()
vim.cmd("silent write")
vim.lsp.stop_client(client)
wait_for("the server to exit", function() return seen.exit ~= nil end)
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd("quitall!")
